import { sql } from 'kysely';
import type { z } from 'zod';
import type { Db } from '../../../platform/database/database.ts';
import type { Fields } from '../../../platform/database/projection.ts';
import type { Tx } from '../../../platform/database/tx.ts';
import type { Timestamps } from '../../../platform/graphql/common-fields.ts';
import { distinctBy, list, uuid } from '../../../platform/input/fields.ts';
import type { EntityType } from '../../../platform/requests/audit-entry.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';

export interface Place {
  id: Uuid;
  companyId: Uuid;
  position: number;
}

export type Row<Values> = Values & Place & Timestamps;

/** A row to update if it has an id, or else to insert. */
export type Draft<Values> = Partial<Values> & { id?: Uuid | null };

/** An ordered list that belongs to a company. Addresses, social links and documents differ only in this. */
export interface Collection<Values> {
  /** As in `socialLinks[0]`. */
  field: string;
  /** As in `social link not found`. */
  noun: string;
  entityType: EntityType;
  /** The fields that cannot hold personal data, whose values the audit log keeps. */
  impersonal: string[];
  table: 'companyAddresses' | 'companySocialLinks' | 'companyDocuments';
  input: z.ZodType<Partial<Values>>;
  listInput: z.ZodOptional<z.ZodType<Draft<Values>[] | null>>;
  /** The values of a new row. `missing` refuses it for lack of a field. */
  complete(draft: Partial<Values>, missing: (field: string) => never): Values;
  /** Applies any rule that spans the rows of a list. */
  reconcile?(drafts: Draft<Values>[]): Draft<Values>[];
  select(db: Db, args: { ids: readonly Uuid[] }, fields?: Fields): Promise<Row<Values>[]>;
  save(tx: Tx, rows: (Values & Place)[]): Promise<unknown>;
}

export const ROW_COLUMNS = ['position', 'createdAt', 'updatedAt'] as const;
export const ROW_ORDER = sql`position, created_at, id`;

export const rowId = uuid
  .nullish()
  .describe('The row to update; its omitted fields keep their values. Omit it to insert.');

export function wholeList<Item extends { id?: Uuid | null }>(
  item: z.ZodType<Item>,
): z.ZodOptional<z.ZodType<Item[] | null>> {
  return list(item)
    .superRefine(distinctBy('id', (row: Item) => row.id))
    .nullish()
    .describe('The whole list, in order. Rows that it leaves out are deleted. Omit it to change nothing.');
}
