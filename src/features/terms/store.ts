import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { countRows, isAnyOf, isWithin } from '../../platform/database/expressions.ts';
import { cursorPart, type PageRequest } from '../../platform/graphql/connections.ts';
import { EARLIEST, type Instant, isBefore, type TimeRange } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { companiesWhere, termsOfCompanies } from '../ledger/companies-where.ts';
import type { ListedTerm } from './model.ts';

export interface TermFilter {
  /** By column, the values of which a term must have one. */
  anyOf: Record<string, string[] | undefined>;
  /** By column, what a term's flag must be. */
  flags: Record<string, boolean | null | undefined>;
  paidUntil: TimeRange;
  endedAt: TimeRange;
}

/** Terms are sorted by this field and then by id. With `startsAt`, the company's id comes before both. */
type Order = 'startsAt' | 'paidUntil' | 'endedAt';

/** A cursor names its order, so that it cannot be used with another. */
type Position = [order: Order, companyId: Uuid, time: Instant, id: Uuid];

export interface TermSlice extends PageRequest<Position> {
  filter: TermFilter;
}

/** A list with a range is in the order of that range, so that one index both finds and sorts its terms. */
function orderOf(filter: TermFilter): Order {
  const ranges = ['endedAt', 'paidUntil'] as const;
  return ranges.find((field) => filter[field].from || filter[field].to) ?? 'startsAt';
}

export function positionSchema(filter: TermFilter): z.ZodType<Position> {
  return z.tuple([z.literal(orderOf(filter)), cursorPart.id, cursorPart.instant, cursorPart.id]);
}

export function positionOf(filter: TermFilter, term: ListedTerm): Position {
  const order = orderOf(filter);
  return [order, term.companyId, term[order] ?? EARLIEST, term.id];
}

function matching({ anyOf, flags, paidUntil, endedAt }: TermFilter): RawBuilder<unknown> {
  const conditions = [
    ...Object.entries(anyOf).flatMap(([column, values]) => (values ? isAnyOf(sql.ref(column), values) : [])),
    ...Object.entries(flags).flatMap(([column, flag]) => (flag == null ? [] : sql`${sql.ref(column)} = ${flag}`)),
    ...isWithin(sql`paid_until`, paidUntil),
    ...isWithin(sql`ended_at`, endedAt),
  ];
  return sql.join([sql`true`, ...conditions], sql` and `);
}

/** All of a page's statement that comes after `where`. */
function pageClauses({ filter, after, limit }: TermSlice): RawBuilder<unknown> {
  const order = orderOf(filter);
  const keys =
    order === 'startsAt' ? sql`company_id, coalesce(starts_at, ${sql.lit(EARLIEST)}), id` : sql`${sql.ref(order)}, id`;
  const tail = sql`order by ${keys} limit ${limit}`;
  if (!after) return sql`${matching(filter)} ${tail}`;

  const [, companyId, time, id] = after;
  if (order === 'startsAt') return sql`${matching(filter)} and (${keys}) > (${companyId}, ${time}, ${id}) ${tail}`;
  // An index scan begins at one bound, so it is given only the later of the cursor and the start of the range.
  const { from, to } = filter[order];
  if (from && isBefore(time, from)) return sql`${matching(filter)} ${tail}`;
  return sql`${matching({ ...filter, [order]: { to } })} and (${keys}) > (${time}, ${id}) ${tail}`;
}

export async function listTerms(context: Context, slice: TermSlice): Promise<ListedTerm[]> {
  const terms = await (await companiesWhere(context)).terms();
  return (await sql<ListedTerm>`select * from ${terms} where ${pageClauses(slice)}`.execute(context.db)).rows;
}

export async function countTerms(context: Context, filter: TermFilter): Promise<number> {
  const terms = await (await companiesWhere(context)).terms();
  return countRows(context.db, sql`from ${terms} where ${matching(filter)}`);
}

/** The same slice of each company's terms. */
export async function listTermsOf(context: Context, ids: readonly Uuid[], slice: TermSlice): Promise<ListedTerm[]> {
  const terms = await termsOfCompanies(context, ids);
  const { rows } = await sql<ListedTerm>`
    select page.* from unnest(${ids}::uuid[]) as company (id),
      lateral (select * from ${terms} where company_id = company.id and ${pageClauses(slice)}) page`.execute(
    context.db,
  );
  return rows;
}

export async function countTermsOf(context: Context, ids: readonly Uuid[], filter: TermFilter): Promise<number[]> {
  const terms = await termsOfCompanies(context, ids);
  const { rows } = await sql<{ count: number }>`
    select (select count(*) from ${terms} where company_id = company.id and ${matching(filter)})
    from unnest(${ids}::uuid[]) with ordinality as company (id, place) order by place`.execute(context.db);
  return rows.map(({ count }) => count);
}
