import { type Expression, type SqlBool, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { isAnyOf } from '../../platform/database/expressions.ts';
import { type Filter, valuesOf } from '../../platform/graphql/filters.ts';
import { clearable, keyReference } from '../../platform/input/fields.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import { type ProductKind, TABLES } from '../catalog/model.ts';
import { hasModule } from '../ledger/reading/has-module.ts';
import { sweepOnce } from '../ledger/sweep.ts';
import { companyStatus } from './model.ts';
import { matchesSearch } from './search.ts';

/** What a company must satisfy to be in a list. */
export type Conditions = Expression<SqlBool>[];

interface CompanyFilter extends Filter<string> {
  condition(values: string[], context: Context): Expression<SqlBool> | Promise<Expression<SqlBool>>;
}

function exact(column: string, plural: string, value: CompanyFilter['value'] = clearable()): CompanyFilter {
  const description = `Only companies with exactly this \`${column}\`.`;
  return { plural, value, description, condition: (values) => isAnyOf(sql.ref(column), values) };
}

function inForce(kind: ProductKind, noun: string): CompanyFilter {
  return {
    plural: `${kind}Keys`,
    value: clearable(keyReference),
    description: `Only companies with this ${noun} in force.`,
    async condition(keys, context) {
      await sweepOnce(context);
      return hasInForce(
        kind,
        await fromCatalog(context, (catalog) => keys.flatMap((key) => catalog[kind].get(key)?.id ?? [])),
      );
    },
  };
}

export const FILTERS = {
  search: {
    plural: 'searches',
    value: clearable(),
    description: 'Words that are all in its names, slug, emails or ids, in any order, case, accents or punctuation.',
    condition: (searches) => sql`(${sql.join([sql`false`, ...searches.map(matchesSearch)], sql` or `)})`,
  },
  status: exact('status', 'statuses', companyStatus),
  slug: exact('slug', 'slugs'),
  oldId: exact('oldId', 'oldIds'),
  stripeCustomerId: exact('stripeCustomerId', 'stripeCustomerIds'),
  packageKey: inForce('package', 'package'),
  addonKey: inForce('addon', 'add-on'),
  moduleKey: {
    plural: 'moduleKeys',
    value: clearable(keyReference),
    description: 'Only companies with this module enabled.',
    async condition(keys, context) {
      await sweepOnce(context);
      return hasModule(context, keys);
    },
  },
} satisfies Record<string, CompanyFilter>;

interface Flags {
  breaksRule?: boolean | null;
  legalHold?: boolean | null;
}

export async function conditionsOf(context: Context, args: Flags): Promise<Conditions> {
  const conditions = await Promise.all(
    Object.entries<CompanyFilter>(FILTERS).flatMap(([name, filter]) => {
      const values = valuesOf(args, name, filter);
      return values ? [filter.condition(values, context)] : [];
    }),
  );
  if (typeof args.legalHold === 'boolean') conditions.push(sql`legal_hold = ${args.legalHold}`);
  if (!args.breaksRule) return conditions;
  await sweepOnce(context);
  return [...conditions, BREAKS_RULE];
}

export function hasInForce(kind: ProductKind, productIds: Uuid[]): Expression<SqlBool> {
  const tables = TABLES[kind];
  return sql`exists (
    select from ${sql.table(tables.terms)}
    where company_id = companies.id and ${isAnyOf(sql.ref(tables.productId), productIds)} and in_force_since is not null)`;
}

/** Has an add-on in force that its package does not allow, or that needs a package that it lacks. */
const BREAKS_RULE = sql<SqlBool>`id in (
  select held.company_id from company_addons held
  join addons on addons.id = held.addon_id
  left join company_subscriptions base on base.company_id = held.company_id and base.in_force_since is not null
  left join packages on packages.id = base.package_id
  where held.in_force_since is not null
    and case when base.id is null then addons.requires_base_package else addons.key <> all(packages.allowed_addons) end)`;
