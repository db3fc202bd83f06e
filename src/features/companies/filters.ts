import { type Expression, type SqlBool, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { isAnyOf, isWithin } from '../../platform/database/expressions.ts';
import { type Filter, valuesOf } from '../../platform/graphql/filters.ts';
import { clearable, countryCode, keyReference } from '../../platform/input/fields.ts';
import { checkPeriod, type Instant } from '../../platform/values/time.ts';
import type { ProductKind } from '../catalog/model.ts';
import { companiesWhere } from '../ledger/companies-where.ts';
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
    condition: async (keys, context) => (await companiesWhere(context)).hasInForce(kind, keys),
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
  countryIso2: exact('countryIso2', 'countryIso2s', clearable(countryCode)),
  packageKey: inForce('package', 'package'),
  addonKey: inForce('addon', 'add-on'),
  moduleKey: {
    plural: 'moduleKeys',
    value: clearable(keyReference),
    description: 'Only companies with this module enabled.',
    condition: async (keys, context) => (await companiesWhere(context)).hasModule(keys),
  },
} satisfies Record<string, CompanyFilter>;

/** The filters that take one value, and so have no plural. */
export interface SingleFilters {
  breaksRule?: boolean | null;
  legalHold?: boolean | null;
  createdFrom?: Instant | null;
  createdTo?: Instant | null;
}

export async function conditionsOf(context: Context, args: SingleFilters): Promise<Conditions> {
  const created = { from: args.createdFrom, to: args.createdTo };
  checkPeriod(created, ['createdFrom', 'createdTo']);
  const conditions = await Promise.all(
    Object.entries<CompanyFilter>(FILTERS).flatMap(([name, filter]) => {
      const values = valuesOf(args, name, filter);
      return values ? [filter.condition(values, context)] : [];
    }),
  );
  conditions.push(...isWithin(sql`created_at`, created));
  if (typeof args.legalHold === 'boolean') conditions.push(sql`legal_hold = ${args.legalHold}`);
  return args.breaksRule ? [...conditions, (await companiesWhere(context)).breaksRule] : conditions;
}
