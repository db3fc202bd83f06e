import { type Expression, type RawBuilder, type SelectQueryBuilder, type SqlBool, sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { type Fields, only } from '../../platform/database/projection.ts';
import type { DB } from '../../platform/database/tables.generated.ts';
import { cursorPart } from '../../platform/graphql/connections.ts';
import { choice } from '../../platform/input/fields.ts';
import { groupBy } from '../../platform/values/objects.ts';
import { toUuid, type Uuid } from '../../platform/values/uuid.ts';
import { type ProductKind, TABLES } from '../catalog/model.ts';
import type { Company, CompanyStatus } from './model.ts';
import { DETAIL_COLUMNS, ESSENTIAL_COLUMNS } from './store.ts';

export const companyOrder = choice('CompanyOrder', 'How to sort companies.', {
  created_at_desc: 'Newest first.',
  created_at_asc: 'Oldest first.',
  name_asc: 'By display name, ignoring letter case.',
  name_desc: 'By display name, in reverse.',
});

export type CompanyOrder = z.output<typeof companyOrder>;

/** A cursor names its order, so that it cannot be used with another. */
export type Position = [order: string, value: string, id: Uuid];

export interface Slice {
  order: CompanyOrder;
  limit: number;
  offset?: number;
  after?: Position;
  fields: Fields;
}

/** What a company must satisfy to be in a list. */
export type Conditions = Expression<SqlBool>[];

const NAME_PREFIX = 200;

function sortsByName(order: CompanyOrder): boolean {
  return order.startsWith('name');
}

export function positionSchema(order: CompanyOrder): z.ZodType<Position> {
  return z.tuple([z.literal(order), sortsByName(order) ? cursorPart.text : cursorPart.instant, cursorPart.id]);
}

export function positionOf(order: CompanyOrder, { displayName, createdAt, id }: Company): Position {
  return [order, sortsByName(order) ? displayName : createdAt, id];
}

export function matchesSearch(search: string): Expression<SqlBool> {
  const pattern = `%${search.replace(/[\\%_]/g, '\\$&')}%`;
  const matchesText = sql<SqlBool>`company_search_text(name, legal_name, slug, business_id, email) like lower(${pattern})`;
  const id = toUuid(search);
  return id ? sql`(id = ${id} or ${matchesText})` : matchesText;
}

export function hasStatus(status: CompanyStatus): Expression<SqlBool> {
  return sql`status = ${status}`;
}

export function hasInForce(kind: ProductKind, productId: Uuid | undefined): Expression<SqlBool> {
  const tables = TABLES[kind];
  return sql`exists (
    select from ${sql.table(tables.terms)}
    where company_id = companies.id and ${sql.ref(tables.productId)} = ${productId ?? null} and in_force_since is not null)`;
}

export function hasModule(key: string): Expression<SqlBool> {
  return sql`exists (select from company_entitlement_versions where company_id = companies.id and (state -> 'modules')::jsonb ? ${key})`;
}

/** Has an add-on in force that its package does not allow, or that needs a package that it lacks. */
export const BREAKS_RULE = sql<SqlBool>`id in (
  select held.company_id from company_addons held
  join addons on addons.id = held.addon_id
  left join company_subscriptions base on base.company_id = held.company_id and base.in_force_since is not null
  left join packages on packages.id = base.package_id
  where held.in_force_since is not null
    and case when base.id is null then addons.requires_base_package else addons.key <> all(packages.allowed_addons) end)`;

function matching(db: Db, conditions: Conditions): SelectQueryBuilder<DB, 'companies', object> {
  return db.selectFrom('companies').where((eb) => eb.and(conditions));
}

function sliceOf(
  db: Db,
  conditions: Conditions,
  { order, limit, offset, after, fields }: Slice,
): SelectQueryBuilder<DB, 'companies', Company> {
  const direction = order.endsWith('desc') ? 'desc' : 'asc';
  const byName = (name: RawBuilder<unknown>) => sql`lower(left(${name}, ${sql.lit(NAME_PREFIX)}))`;
  const key = sortsByName(order) ? byName(sql`name`) : sql`created_at`;
  const query = matching(db, conditions)
    .select([...ESSENTIAL_COLUMNS, ...only(fields)(DETAIL_COLUMNS)])
    .orderBy(key, direction)
    .orderBy('id', direction)
    .limit(limit);
  if (!after) return offset ? query.offset(offset) : query;

  const [, value, id] = after;
  const start = sortsByName(order) ? byName(sql`${value}`) : sql`${value}::timestamptz`;
  return query.where(sql`(${key}, id)`, direction === 'desc' ? '<' : '>', sql`(${start}, ${id}::uuid)`);
}

/** The same slice of several lists, in one statement in which each list has its own plan. */
export async function sliceEach(db: Db, lists: Conditions[], slice: Slice): Promise<Company[][]> {
  const parts = lists.map(
    (conditions, index) => sql`${sliceOf(db, conditions, slice).select(sql.lit(index).as('list'))}`,
  );
  const { rows } = await sql<Company & { list: number }>`${sql.join(parts, sql` union all `)}`.execute(db);
  const groups = groupBy(rows, (row) => row.list);
  return lists.map((_, index) => groups.get(index) ?? []);
}

export async function countEach(db: Db, lists: Conditions[]): Promise<number[]> {
  const counts = lists.map((conditions) => matching(db, conditions).select(sql<number>`count(*)::int`.as('total')));
  const { rows } = await sql<{ totals: number[] }>`select array[${sql.join(counts)}] as totals`.execute(db);
  return rows.flatMap((row) => row.totals);
}
