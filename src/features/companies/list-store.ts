import { type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { type Fields, only } from '../../platform/database/projection.ts';
import type { DB } from '../../platform/database/tables.generated.ts';
import { cursorPart } from '../../platform/graphql/connections.ts';
import { choice } from '../../platform/input/fields.ts';
import { groupBy } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Conditions } from './filters.ts';
import type { Company } from './model.ts';
import { NAME_KEY, nameKeyOf, rankFor } from './search.ts';
import { DETAIL_COLUMNS, ESSENTIAL_COLUMNS } from './store.ts';

export const companyOrder = choice('CompanyOrder', 'How to sort companies.', {
  created_at_desc: 'Newest first.',
  created_at_asc: 'Oldest first.',
  name_asc: 'By display name, ignoring letter case, accents and punctuation.',
  name_desc: 'By display name, in reverse.',
  best_match: 'The closest to `search` first, and then by display name.',
});

export type CompanyOrder = z.output<typeof companyOrder>;

/** A cursor names its order, so that it cannot be used with another. */
export type Position = [order: string, value: string, id: Uuid, rank?: number];

export interface Slice {
  order: CompanyOrder;
  /** What `best_match` measures against. */
  search?: string;
  limit: number;
  offset?: number;
  after?: Position;
  fields: Fields;
}

export type Listed = Company & { rank?: number };

function sortsByName(order: CompanyOrder): boolean {
  return !order.startsWith('created');
}

export function positionSchema(order: CompanyOrder): z.ZodType<Position> {
  const parts = [z.literal(order), sortsByName(order) ? cursorPart.text : cursorPart.instant, cursorPart.id] as const;
  return order === 'best_match' ? z.tuple([...parts, z.int32()]) : z.tuple(parts);
}

export function positionOf(order: CompanyOrder, { displayName, createdAt, id, rank }: Listed): Position {
  const value = sortsByName(order) ? displayName : createdAt;
  return rank === undefined ? [order, value, id] : [order, value, id, rank];
}

function matching(db: Db, conditions: Conditions): SelectQueryBuilder<DB, 'companies', object> {
  return db.selectFrom('companies').where((eb) => eb.and(conditions));
}

function sliceOf(
  db: Db,
  conditions: Conditions,
  { order, search = '', limit, offset, after, fields }: Slice,
): SelectQueryBuilder<DB, 'companies', Listed> {
  const direction = order.endsWith('desc') ? 'desc' : 'asc';
  const ranks = order === 'best_match' ? [rankFor(search)] : [];
  const keys: RawBuilder<unknown>[] = [...ranks, sortsByName(order) ? NAME_KEY : sql`created_at`, sql`id`];
  const query = keys
    .reduce((sorted, key) => sorted.orderBy(key, direction), matching(db, conditions))
    .select([...ESSENTIAL_COLUMNS, ...only(fields)(DETAIL_COLUMNS), ...ranks.map((rank) => rank.as('rank'))])
    .limit(limit);
  if (!after) return offset ? query.offset(offset) : query;

  const [, value, id, rank] = after;
  const start = [
    ...ranks.map(() => sql`${rank}::int`),
    sortsByName(order) ? nameKeyOf(value) : sql`${value}::timestamptz`,
    sql`${id}::uuid`,
  ];
  return query.where(sql`(${sql.join(keys)})`, direction === 'desc' ? '<' : '>', sql`(${sql.join(start)})`);
}

/** The same slice of several lists, in one statement in which each list has its own plan. */
export async function sliceEach(db: Db, lists: Conditions[], slice: Slice): Promise<Listed[][]> {
  const parts = lists.map(
    (conditions, index) => sql`${sliceOf(db, conditions, slice).select(sql.lit(index).as('list'))}`,
  );
  const { rows } = await sql<Listed & { list: number }>`${sql.join(parts, sql` union all `)}`.execute(db);
  const groups = groupBy(rows, (row) => row.list);
  return lists.map((_, index) => groups.get(index) ?? []);
}

export async function countEach(db: Db, lists: Conditions[]): Promise<number[]> {
  const counts = lists.map((conditions) => matching(db, conditions).select(sql<number>`count(*)::int`.as('total')));
  const { rows } = await sql<{ totals: number[] }>`select array[${sql.join(counts)}] as totals`.execute(db);
  return rows.flatMap((row) => row.totals);
}
