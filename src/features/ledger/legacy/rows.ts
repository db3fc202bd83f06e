import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { keysOf } from '../../../platform/values/objects.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Product, type ProductKind, TABLES } from '../../catalog/model.ts';
import type { Account } from '../model/account.ts';
import { type ProductTerm, productOf, statusOf, type TermStatus } from '../model/term.ts';
import { JsonRows } from '../store/json-rows.ts';
import type { ReleasedDetails, ReleasedSchedule } from './released.ts';

// The specified tables have one row for each product of a company. They are a projection of the terms: each row
// shows the term that the company holds, else its next, else its latest.

export const ROW_TABLES = { package: 'companySubscriptions', addon: 'companyAddons' } as const;

const TIMES = ['startsAt', 'endsAt', 'inForceSince', 'createdAt', 'updatedAt'] as const;
const VALUES = ['quantity', 'source', 'externalReference', 'pinnedModuleKeys', 'pinnedRules'] as const;
/** The columns that a row and its term have in common. */
const COPIED = [...TIMES, ...VALUES];

export interface Row extends Pick<ProductTerm, 'rowId' | 'companyId' | 'kind' | 'key' | (typeof COPIED)[number]> {
  status: TermStatus;
}

/** A row with what earlier releases kept in it. Those columns are read only until the company is converted. */
export interface StoredRow extends Row {
  details: ReleasedDetails | null;
  dropsAddonKeys: string[] | null;
}

/** All that a company has outside the ledger's own tables. */
export interface Legacy {
  rows: StoredRow[];
  schedule: ReleasedSchedule | null;
}

const storedRows = new JsonRows<(typeof TIMES)[number], StoredRow>(
  ['rowId', 'companyId', 'kind', 'key', 'status', 'details', 'dropsAddonKeys', ...VALUES],
  TIMES,
);

/** `head` is the company's version row. */
export function selectLegacy(head: RawBuilder<unknown>): RawBuilder<Legacy> {
  const sources = keysOf(ROW_TABLES).map((kind) => {
    const { products, productId } = TABLES[kind];
    return sql`
      select own.id as row_id, company_id, ${sql.lit(kind)} as kind, key, status, details,
        ${kind === 'package' ? sql`unconverted_drops_addon_keys` : sql`null`} as drops_addon_keys,
        ${sql.join(COPIED.map((column) => sql.ref(`own.${column}`)))}
      from ${sql.table(ROW_TABLES[kind])} own join ${sql.table(products)} product on product.id = ${sql.ref(productId)}
      where company_id = ${head}.company_id`;
  });
  const rows = storedRows.select(sql`(${sql.join(sources, sql` union all `)}) own order by key`);
  return sql`json_build_object('rows', coalesce(${rows}, '[]'), 'schedule', ${head}.unconverted_schedule)`;
}

export function parseLegacy({ rows, schedule }: Legacy): Legacy {
  return { rows: storedRows.parse(rows), schedule };
}

export function shows(row: Row, term: ProductTerm): boolean {
  const isSameProduct = row.rowId === term.rowId && row.key === term.key;
  return (
    isSameProduct &&
    row.status === statusOf(term) &&
    COPIED.every((field) => isDeepStrictEqual(row[field], term[field]))
  );
}

/** What a row has beyond the term that it shows. */
export interface Projection {
  productId: Uuid | undefined;
  /** Undefined keeps the stored author, for a row that only gained bookkeeping. */
  updatedBy: string | undefined;
  entitlementVersion: number;
}

export function projectionOf(term: ProductTerm, { catalog, bumps, head }: Account): Projection {
  const bump = bumps.findLast(({ rowChanges }) => rowChanges.some((row) => row.isShownAnew && row.term.id === term.id));
  const { entitlementVersion } = head;
  return { productId: productOf(term, catalog)?.id, updatedBy: bump?.cause.changedBy, entitlementVersion };
}

/** Writes the rows for those of `terms` that have a `projection`. */
export function writeRows(kind: ProductKind, terms: RawBuilder<unknown>): RawBuilder<unknown> {
  const copied = ['status', ...COPIED].map(sql.ref);
  const version = kind === 'package' ? [sql`entitlement_version`] : [];
  const overwritten = [...copied, ...version].map((column) => sql`${column} = excluded.${column}`);
  return sql`
    insert into ${sql.table(ROW_TABLES[kind])} as stored (
      id, company_id, ${sql.ref(TABLES[kind].productId)}, created_by, updated_by, ${sql.join([...copied, ...version])})
    select row_id, company_id, (projection ->> 'productId')::uuid, projection ->> 'updatedBy', projection ->> 'updatedBy',
      ${sql.join([...copied, ...version.map(() => sql`(projection ->> 'entitlementVersion')::int`)])}
    from ${terms} where kind = ${sql.lit(kind)} and projection is not null
    on conflict (id) do update set updated_by = coalesce(excluded.updated_by, stored.updated_by), ${sql.join(overwritten)}`;
}

export const deletePackageRows = prepare(
  (param: ByIds) => sql`delete from company_subscriptions where id = ${param.anyOf('ids')}`,
);

/** Selects `company_id`. A row stays until its holder is moved to another package. */
export function companiesWithRow({ kind, id }: Pick<Product, 'kind' | 'id'>): RawBuilder<unknown> {
  return sql`select company_id from ${sql.table(ROW_TABLES[kind])} where ${sql.ref(TABLES[kind].productId)} = ${id}`;
}
