import { sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import { type Fields, prepareProjection } from '../../platform/database/projection.ts';
import { cursorPart } from '../../platform/graphql/connections.ts';
import { byCompany } from '../../platform/graphql/loaders.ts';
import { endsBefore, type Instant, type TimeRange } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Cause, Change } from '../ledger/model/history.ts';

/** An adopted database has entries from before callers and versions were recorded. */
export interface StoredEntry extends Omit<Change, 'payload'>, Pick<Cause, 'source' | 'reason'> {
  companyId: Uuid;
  createdAt: Instant;
  payload: unknown;
  id: Uuid;
  seq: number;
  caller: string | null;
  changedBy: string | null;
  entitlementVersion: number | null;
}

export const historyPosition = z.tuple([cursorPart.instant, cursorPart.serial]);

export interface HistorySlice extends TimeRange {
  limit: number;
  offset?: number;
  fields: Fields;
  after?: z.output<typeof historyPosition>;
}

type SliceParams = Params<{
  ids: readonly Uuid[];
  from: string;
  before: string;
  seq: number;
  limit: number;
  offset: number;
}>;

const DETAILS = [
  'id',
  'changeType',
  'entityType',
  'entityKey',
  'previousStatus',
  'newStatus',
  'payloadJson as payload',
  'source',
  'changedBy',
  'caller',
  'reason',
  'entitlementVersion',
] as const;

// Parameters are wrapped in subqueries for the same reason as in `anyOf`.
const selectEntries = prepareProjection((param: SliceParams, db, only) => {
  const entries = db
    .selectFrom('entitlementHistory')
    .select(['companyId', 'createdAt', 'seq', ...only(DETAILS)])
    .where('companyId', '=', sql<Uuid>`company.id`)
    .where('createdAt', '>=', sql<Instant>`(select ${param('from')}::timestamptz)`)
    .where(
      sql`(created_at, seq)`,
      '<',
      sql`((select ${param('before')}::timestamptz), (select ${param('seq')}::bigint))`,
    )
    .orderBy('createdAt', 'desc')
    .orderBy('seq', 'desc')
    .limit(sql<number>`(select ${param('limit')}::int)`)
    .offset(sql<number>`(select ${param('offset')}::int)`);
  return db
    .selectFrom(sql`unnest((select ${param('ids')}::uuid[]))`.as<'company'>(sql`company (id)`))
    .crossJoinLateral(entries.as('entry'))
    .selectAll('entry');
});

/** The same slice of each company's history, newest first. */
export function readHistory(
  db: Db,
  ids: readonly Uuid[],
  { limit, offset = 0, after, fields, from, to }: HistorySlice,
): Promise<StoredEntry[]> {
  // An index scan begins at one bound, so it is given only the nearer of the cursor and the end of the range.
  const [before, seq] = after && endsBefore(after[0], to ?? null) ? after : [to ?? 'infinity', 0];
  return selectEntries(db, { ids, from: from ?? '-infinity', before, seq, limit, offset }, fields);
}

const selectCounts = prepare((param: Params<{ ids: readonly Uuid[]; from: string; to: string }>, db) =>
  db
    .selectFrom('entitlementHistory')
    .select((eb) => ['companyId', eb.fn.countAll<number>().as('total')])
    .where('companyId', '=', param.anyOf('ids'))
    .where('createdAt', '>=', sql<Instant>`(select ${param('from')}::timestamptz)`)
    .where('createdAt', '<', sql<Instant>`(select ${param('to')}::timestamptz)`)
    .groupBy('companyId'),
);

export async function countHistory(db: Db, ids: readonly Uuid[], { from, to }: TimeRange): Promise<number[]> {
  const rows = await selectCounts(db, { ids, from: from ?? '-infinity', to: to ?? 'infinity' });
  return byCompany(ids, rows).map(([row]) => row?.total ?? 0);
}
