import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { allProducts, type Catalog, type Product, TABLES } from '../../catalog/model.ts';
import type { Rule } from '../../catalog/resources.ts';
import type { CatalogChange, Repin } from '../rules/catalog-change.ts';
import { HELD_STATUSES, type Pins } from '../rules/terms.ts';

// Holders include the scheduled and the paused. Rows show neither the time that has passed nor the
// backlog, so each of these may select too many, and never too few.

/** Selects `company_id`, perhaps more than once. */
export type Companies = RawBuilder<unknown>;
type Backlog = readonly CatalogChange[];

const BATCH = 200;
const IS_HELD = sql`status = any(${HELD_STATUSES})`;
const FURTHER_TERMS = sql`select company_id from company_entitlement_versions where schedule ? 'terms'`;

export function holdersOf({ kind, id }: Pick<Product, 'kind' | 'id'>): Companies {
  const { terms, productId } = TABLES[kind];
  return sql`select company_id from ${sql.table(terms)} term where ${sql.ref(productId)} = ${id} and ${IS_HELD}`;
}

/** Those who have a module by a pin or a grant, rather than by a product's current mapping. */
export function keepersOfModule(key: string, backlog: Backlog): Companies {
  return unionOf([
    ...keepers(sql`${key} = any(pinned_module_keys)`, sql`${key} = any(module_keys)`, { pinnedModuleKeys: [key] }),
    ...soonPinned(backlog, 'pinnedModuleKeys', ({ moduleKeys }) => moduleKeys.includes(key)),
  ]);
}

export function keepersOfResource(resourceKey: string, backlog: Backlog, more: Partial<Rule> = {}): Companies {
  const pinnedRules = [{ resourceKey, ...more }];
  const rules = JSON.stringify(pinnedRules);
  return unionOf([
    ...keepers(sql`pinned_rules @> ${rules}::jsonb`, sql`rules @> ${rules}::jsonb`, { pinnedRules }),
    ...soonPinned(backlog, 'pinnedRules', (old) => old.rules.some((rule) => rule.resourceKey === resourceKey)),
  ]);
}

function keepers(isPinned: RawBuilder<unknown>, isGranted: RawBuilder<unknown>, pins: object): Companies[] {
  const furtherTerms = HELD_STATUSES.map((status) => JSON.stringify([{ ...pins, status }]));
  const hasPin = sql`(pinned_module_keys is not null or pinned_rules is not null)`;
  return [
    ...Object.values(TABLES).map(
      ({ terms }) => sql`select company_id from ${sql.table(terms)} where ${hasPin} and ${isPinned} and ${IS_HELD}`,
    ),
    sql`${FURTHER_TERMS} and schedule -> 'terms' @> any(${furtherTerms}::jsonb[])`,
    sql`select company_id from company_grants where ${isGranted} and ${IS_HELD}`,
  ];
}

/** The holders whom the backlog will pin to a product as it was. */
function soonPinned(backlog: Backlog, pin: keyof Pins, isWanted: (old: Product) => boolean): Companies[] {
  return backlog.flatMap(({ repins, before }) =>
    repins.flatMap((repin) => {
      const old = repin.action === 'keep' && repin.pin === pin && before[repin.kind].get(repin.key);
      return old && isWanted(old) ? [holdersOf(old)] : [];
    }),
  );
}

function reachedBy(repin: Repin, product: Product, backlog: Backlog): Companies {
  const holders = holdersOf(product);
  if (repin.action === 'keep') return holders;
  if (repin.action === 'spareAddons')
    return sql`${holders} and (in_force_since is null or company_id in (${FURTHER_TERMS}))`;
  const furtherPin = `$[*] ? (@.key == $key && @.${repin.pin}.type() == "array")`;
  const pinned = unionOf([
    sql`${holders} and ${sql.ref(repin.pin)} is not null`,
    sql`${FURTHER_TERMS} and jsonb_path_exists(schedule -> 'terms', ${furtherPin}::jsonpath, ${JSON.stringify({ key: product.key })})`,
    ...soonPinned(backlog, repin.pin, ({ id }) => id === product.id),
  ]);
  return repin.companyId
    ? sql`select company_id from (${pinned}) pinned where company_id = ${repin.companyId}`
    : pinned;
}

/** Everyone for whom a change may change something once they have followed `backlog`, or undefined for nobody. */
export function companiesReached(
  { before, after, repins }: Pick<CatalogChange, 'before' | 'after' | 'repins'>,
  backlog: Backlog,
): Companies | undefined {
  const changedProducts = allProducts(before).filter((product) => {
    const edited = after[product.kind].get(product.key);
    return edited && !isDeepStrictEqual(offerOf(product, before), offerOf(edited, after));
  });
  const switchedModules = [...before.module.values()].filter(
    ({ key, isActive }) => after.module.get(key)?.isActive === !isActive,
  );
  const restacked = [...before.resource.values()].filter(
    ({ key, stacking }) => (after.resource.get(key)?.stacking ?? stacking) !== stacking,
  );
  const groups = [
    ...changedProducts.map(holdersOf),
    ...restacked.map(({ key }) => keepersOfResource(key, backlog)),
    ...switchedModules.map(({ key }) => keepersOfModule(key, backlog)),
    ...repins.flatMap((repin) => {
      const product = before[repin.kind].get(repin.key);
      return product && !changedProducts.includes(product) ? [reachedBy(repin, product, backlog)] : [];
    }),
  ];
  return groups.length > 0 ? unionOf(groups) : undefined;
}

/** Those who have yet to follow a change of the backlog. */
export function companiesBehind(change: CatalogChange, earlier: Backlog = []): Companies {
  return sql`
    select company_id from (${companiesReached(change, earlier) ?? sql`select null::uuid as company_id where false`}) reached
    left join company_entitlement_versions using (company_id) where coalesce(catalog_seq, 0) < ${change.seq}`;
}

export async function isAnyone(db: Db, companies: Companies): Promise<boolean> {
  return (await sql`select from (${companies}) chosen limit 1`.execute(db)).rows.length > 0;
}

/** The ids of any number of companies, a batch at a time so that memory stays flat. One that stops early must roll back. */
export async function* batchesOf({ db }: TxContext, companies: Companies): AsyncGenerator<Uuid[]> {
  await sql`declare batches no scroll cursor for ${companies}`.execute(db);
  for (;;) {
    const { rows } = await sql<{ companyId: Uuid }>`fetch ${sql.lit(BATCH)} from batches`.execute(db);
    if (rows.length === 0) break;
    yield rows.map(({ companyId }) => companyId);
  }
  await sql`close batches`.execute(db);
}

function offerOf(product: Product, catalog: Catalog): unknown {
  return {
    modules: product.moduleKeys.filter((key) => catalog.module.get(key)?.isActive),
    rules: product.rules.map((rule) => ({ ...rule, stacking: catalog.resource.get(rule.resourceKey)?.stacking })),
  };
}

export function distinct(companies: Companies): Companies {
  return sql`select distinct company_id from (${companies}) each`;
}

export function unionOf(groups: Companies[]): Companies {
  return sql.join(groups, sql` union all `);
}
