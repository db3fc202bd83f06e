import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { countRows, isAnyOf } from '../../platform/database/expressions.ts';
import { cursorPart, type PageRequest } from '../../platform/graphql/connections.ts';
import type { AuditEntry, Intent } from '../../platform/requests/audit-entry.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

export interface StoredAuditEntry extends Omit<AuditEntry, 'intent'>, Omit<Intent, 'serial'> {
  at: Instant;
  seq: number;
}

export const auditPosition = z.tuple([cursorPart.instant, cursorPart.serial]);

export interface AuditFilter {
  /** By column, the values of which it must have one. */
  anyOf: Record<string, string[] | undefined>;
  from?: Instant | null;
  to?: Instant | null;
}

export type AuditSlice = AuditFilter & PageRequest<z.output<typeof auditPosition>>;

function matching({ anyOf, from, to }: AuditFilter): RawBuilder<unknown> {
  const tests = Object.entries(anyOf).flatMap(([column, values]) => (values ? isAnyOf(sql.ref(column), values) : []));
  return sql`from audit_logs where ${sql.join([sql`at >= ${from ?? '-infinity'} and at < ${to ?? 'infinity'}`, ...tests], sql` and `)}`;
}

function pageTail({ after: [at, seq] = ['infinity', 0], limit }: AuditSlice): RawBuilder<unknown> {
  return sql`and (at, seq) < (${at}::timestamptz, ${seq}::bigint) order by at desc, seq desc limit ${limit}`;
}

export async function listEntries(db: Db, slice: AuditSlice): Promise<StoredAuditEntry[]> {
  return (await sql<StoredAuditEntry>`select * ${matching(slice)} ${pageTail(slice)}`.execute(db)).rows;
}

export function countEntries(db: Db, filter: AuditFilter): Promise<number> {
  return countRows(db, matching(filter));
}

/** The same slice of each company's entries. */
export async function listEntriesOf(
  db: Db,
  ids: readonly Uuid[],
  slice: AuditSlice,
): Promise<(StoredAuditEntry & { companyId: Uuid })[]> {
  const { rows } = await sql<StoredAuditEntry & { companyId: Uuid }>`
    select entry.* from unnest(${ids}::uuid[]) as company (id),
      lateral (select * ${matching(slice)} and company_id = company.id ${pageTail(slice)}) entry`.execute(db);
  return rows;
}

export async function countEntriesOf(db: Db, ids: readonly Uuid[], filter: AuditFilter): Promise<number[]> {
  const { rows } = await sql<{ count: number }>`
    select (select count(*) ${matching(filter)} and company_id = company.id)
    from unnest(${ids}::uuid[]) with ordinality as company (id, place) order by place`.execute(db);
  return rows.map(({ count }) => count);
}
