import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import { type Context, perRequest, type Services, systemContext } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { countRows, isAnyOf, isAnyRow } from '../../platform/database/expressions.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Product, ProductKind } from '../catalog/model.ts';
import { companiesWithRow } from './legacy/rows.ts';
import type { Moment } from './model/head.ts';
import { ensureSettled } from './read.ts';
import { readMoment } from './store/backlog.ts';
import { hasModule } from './store/has-module.ts';
import { companiesToFollow, distinct, formerHoldersOf, granted, holdersOrLapsedOf, unionOf } from './store/holders.ts';
import { listedTerms } from './store/listed-terms.ts';
import { convertAll, measureSweepLag, sweep } from './upkeep/sweep.ts';

// The way in for every question across companies.

/** A condition is about a row of `companies`. A relation is what comes after `from`. */
export interface CompaniesWhere {
  hasInForce(kind: ProductKind, keys: string[]): Expression<SqlBool>;
  hasModule(keys: string[]): Promise<Expression<SqlBool>>;
  /** Has an add-on in force that its package does not allow, or that needs a package which the company lacks. */
  breaksRule: Expression<SqlBool>;
  /** A relation with `company_id`, `kind`, `key`, `status`, `quantity` and `price`. */
  termsInForce: RawBuilder<unknown>;
  /** A relation of all terms, ended ones included. */
  terms(): Promise<RawBuilder<unknown>>;
  /** Relations of the terms and the grants that run to their end. Each also has `id`, `starts_at` and `ends_at`. */
  runningToEnd: RawBuilder<unknown>[];
}

const IN_FORCE = sql`(
  select company_id, kind, key, status, quantity, price from company_terms where state = 'in_force' and not is_archived)`;

const BREAKS_RULE = sql<SqlBool>`id in (
  select addon.company_id from ${IN_FORCE} addon
  join addons on addon.kind = 'addon' and addons.key = addon.key
  left join ${IN_FORCE} base on base.company_id = addon.company_id and base.kind = 'package'
  left join packages on packages.key = base.key
  where case when base.key is null then addons.requires_base_package else addons.key <> all(packages.allowed_addons) end)`;

const RUNNING_TO_END = [
  sql`(
    select id, company_id, kind, key, status, starts_at, ends_at from company_terms
    where not is_archived and not is_replaced_early and (end_reason is null or end_reason = 'expired')) term`,
  sql`(
    select id, company_id, 'grant' as kind, id::text as key, status, starts_at, ends_at from company_grants
    where status <> 'revoked') term`,
];

/** SQL about what companies own. It is handed out only once every start and end up to now has been applied. */
export const companiesWhere = perRequest(async (context): Promise<CompaniesWhere> => {
  await sweep(context);
  return {
    hasInForce: (kind, keys) => sql`exists (
      select from ${IN_FORCE} term where company_id = companies.id and kind = ${kind} and ${isAnyOf(sql`key`, keys)})`,
    hasModule: async (keys) => hasModule(await readMoment(context), keys),
    breaksRule: BREAKS_RULE,
    termsInForce: sql`${IN_FORCE} term`,
    terms: () => listedTerms(context.db),
    runningToEnd: RUNNING_TO_END,
  };
});

/** The relation `terms`, for a statement that reads only these companies. It waits for no other company. */
export async function termsOfCompanies(context: Context, ids: readonly Uuid[]): Promise<RawBuilder<unknown>> {
  await ensureSettled(context, ids);
  return listedTerms(context.db);
}

/** Whether any company has or had the product, in whatever status. */
export function wasEverAssigned(db: Db, product: Pick<Product, 'kind' | 'id' | 'key'>): Promise<boolean> {
  return isAnyRow(db, unionOf([companiesWithRow(product), formerHoldersOf(product)]));
}

/** For each of some add-ons, how many companies have it in force beside a package. */
export async function countHoldingTogether(
  context: Context,
  packageKey: string,
  addonKeys: string[],
): Promise<{ addonKey: string; companies: number }[]> {
  // This applies the starts and ends that are due, at most once in a request.
  await companiesWhere(context);
  const { rows } = await sql<{ addonKey: string; companies: number }>`
    select addon.key as addon_key, count(*) as companies from ${IN_FORCE} addon join ${IN_FORCE} base using (company_id)
    where addon.kind = 'addon' and addon.key = any(${addonKeys}) and base.kind = 'package' and base.key = ${packageKey}
    group by 1 order by 1`.execute(context.db);
  return rows;
}

/** Selects each `company_id` that may hold a product or be able to renew it late. Only its account can tell for sure. */
export async function possibleHoldersOf(
  context: Context,
  product: Pick<Product, 'kind' | 'key'>,
): Promise<RawBuilder<unknown>> {
  await convertAll(context);
  return distinct(holdersOrLapsedOf(product));
}

export function isToppedUp(db: Db, resourceKey: string): Promise<boolean> {
  return isAnyRow(db, granted(sql`rules @> ${JSON.stringify([{ resourceKey, oneTime: true }])}::jsonb`));
}

/** The catalog changes that some company has yet to follow. */
export interface BacklogStatus extends Omit<Moment, 'catalog'> {
  countCompanies(): Promise<number>;
}

export async function readBacklog(context: Context): Promise<BacklogStatus> {
  const { now, backlog } = await readMoment(context);
  async function countCompanies(): Promise<number> {
    await convertAll(context);
    return countToFollow(context.db, backlog);
  }
  return { now, backlog, countCompanies };
}

async function countToFollow(db: Db, backlog: Moment['backlog']): Promise<number> {
  if (backlog.length === 0) return 0;
  const groups = backlog.map((change, index) => companiesToFollow(change, backlog.slice(0, index)));
  return countRows(db, sql`from (${distinct(unionOf(groups))}) stale`);
}

/** Adds the metrics that say how far upkeep lags. They wait for nothing. */
export function measureLag(services: Services): void {
  const context = systemContext(services);
  const { metrics } = services;
  measureSweepLag(services);
  metrics.gauge('catalog_backlog_companies', 'Companies that have yet to follow a catalog change.', [], async (gauge) =>
    gauge.set(await countToFollow(context.db, (await readMoment(context)).backlog)),
  );
  metrics.gauge(
    'catalog_backlog_seconds',
    'The age of the oldest change that some have yet to follow.',
    [],
    async (gauge) => {
      const { now, backlog } = await readMoment(context);
      gauge.set((Date.parse(now) - Date.parse(backlog[0]?.at ?? now)) / 1000);
    },
  );
}
