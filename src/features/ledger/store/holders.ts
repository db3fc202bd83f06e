import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import { NOW } from '../../../platform/database/expressions.ts';
import { EARLIEST } from '../../../platform/values/time.ts';
import { allProducts, type Catalog, fallbackOf, type Product } from '../../catalog/model.ts';
import type { CatalogChange, Repin } from '../model/catalog-change.ts';
import type { ProductKey } from '../model/holdings.ts';
import { LATE_RENEWAL_DAYS } from '../model/late-renewal.ts';
import type { Pins } from '../model/term.ts';

// Whom a catalog change may concern. Stored terms show neither the time that has passed nor the backlog,
// so each of these may select too many companies, and never too few. They expect every company to be converted.

/** Selects `company_id`, perhaps more than once. */
export type Companies = RawBuilder<unknown>;
export type Backlog = readonly CatalogChange[];

const HELD_TERMS = sql`select company_id from company_terms where state <> 'ended'`;
const HAS_PIN = sql`(pinned_module_keys is not null or pinned_rules is not null)`;

/** A company whose next start or end has passed may have lost its package by then. */
const FALLBACK_TAKERS = sql`
  select company_id from company_entitlement_versions where takes_fallback
  union all select company_id from company_entitlement_versions where next_change_at <= ${NOW}`;

export function holdersOf({ kind, key }: ProductKey): Companies {
  return sql`${HELD_TERMS} and kind = ${kind} and key = ${key}`;
}

/** The same, with the companies whose term expired lately enough to be renewed. */
export function holdersOrLapsedOf({ kind, key }: ProductKey): Companies {
  return sql`
    select company_id from company_terms where kind = ${kind} and key = ${key} and not is_archived
      and (state <> 'ended' or end_reason = 'expired' and expires_at > ${NOW} - ${sql.lit(LATE_RENEWAL_DAYS)} * interval '1 day')`;
}

/** The companies that were moved from a product to another. */
export function formerHoldersOf({ kind, key }: ProductKey): Companies {
  return sql`select company_id from company_terms where former_keys is not null and kind = ${kind} and ${key} = any(former_keys)`;
}

/** The companies whose booked term of a product was displaced by a cancellation that can still be undone. */
function displacedHoldersOf({ kind, key }: ProductKey): Companies {
  const terms = sql`details #> '{displaced, terms}'`;
  return sql`
    select company_id from company_bookings
    where state = 'pending' and ${terms} <> '[]' and ${terms} @> ${JSON.stringify([{ kind, key }])}::jsonb`;
}

/** The companies that have a module by a pin or a grant, rather than by a product's current mapping. */
export function keepersOfModule(key: string, backlog: Backlog): Companies {
  return unionOf([
    pinned(backlog, 'pinnedModuleKeys', sql`${key} = any(pinned_module_keys)`),
    ...soonPinned(backlog, 'pinnedModuleKeys', ({ moduleKeys }) => moduleKeys.includes(key)),
    granted(sql`${key} = any(module_keys)`),
  ]);
}

export function keepersOfResource(resourceKey: string, backlog: Backlog): Companies {
  const rules = JSON.stringify([{ resourceKey }]);
  return unionOf([
    pinned(backlog, 'pinnedRules', sql`pinned_rules @> ${rules}::jsonb`),
    ...soonPinned(backlog, 'pinnedRules', (old) => old.rules.some((rule) => rule.resourceKey === resourceKey)),
    granted(sql`rules @> ${rules}::jsonb`),
  ]);
}

export function granted(condition: RawBuilder<unknown>): Companies {
  return sql`select company_id from company_grants where status = 'active' and ${condition}`;
}

/** The last change that takes a pin from every holder of a product. */
function lastUnpinning(backlog: Backlog, pin: keyof Pins, { kind, key }: ProductKey): CatalogChange | undefined {
  const unpinsAll = (repin: Repin) =>
    repin.action === 'move' && !repin.companyId && repin.pin === pin && repin.kind === kind && repin.key === key;
  return backlog.findLast(({ repins }) => repins.some(unpinsAll));
}

/** A pin that the backlog will take away does not count. A term that was written since may have been renewed late, with its pin. */
function pinned(backlog: Backlog, pin: keyof Pins, condition: RawBuilder<unknown>): Companies {
  const terms = sql`${HELD_TERMS} and ${HAS_PIN} and ${condition}`;
  const catalog = backlog.at(-1)?.after;
  if (!catalog) return terms;
  const products = allProducts(catalog).map(({ kind, key }) => {
    return { kind, key, since: lastUnpinning(backlog, pin, { kind, key })?.at ?? EARLIEST };
  });
  return sql`
    select company_id from json_to_recordset(${JSON.stringify(products)}) as product (kind text, key text, since timestamptz),
      lateral (${terms} and kind = product.kind and key = product.key and updated_at >= since offset 0) own`;
}

/** The holders whom the backlog will pin to a product as it was, and leave so. */
function soonPinned(backlog: Backlog, pin: keyof Pins, isWanted: (old: Product) => boolean): Companies[] {
  return backlog.flatMap(({ repins, before }, index) =>
    repins.flatMap((repin) => {
      const old = repin.action === 'keep' && repin.pin === pin && before[repin.kind].get(repin.key);
      return old && isWanted(old) && !lastUnpinning(backlog.slice(index + 1), pin, old) ? [holdersOf(old)] : [];
    }),
  );
}

function reachedBy(repin: Repin, backlog: Backlog): Companies {
  const holders = holdersOf(repin);
  if (repin.action === 'keep') return holders;
  if (repin.action === 'spareAddons') return sql`${holders} and state = 'booked'`;
  const withPin = unionOf([
    sql`${holders} and ${HAS_PIN} and ${sql.ref(repin.pin)} is not null`,
    ...soonPinned(backlog, repin.pin, ({ kind, key }) => kind === repin.kind && key === repin.key),
  ]);
  return repin.companyId ? sql`select company_id from (${withPin}) own where company_id = ${repin.companyId}` : withPin;
}

/** Everyone for whom a change may change something once they have followed `backlog`. Undefined is nobody. */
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
  const otherRepins = repins.filter(
    ({ kind, key }) => before[kind].has(key) && !changedProducts.some((own) => own.kind === kind && own.key === key),
  );
  const groups = [
    ...changedProducts.map(holdersOf),
    ...(isDeepStrictEqual(fallbackOfferOf(before), fallbackOfferOf(after)) ? [] : [FALLBACK_TAKERS]),
    ...restacked.map(({ key }) => keepersOfResource(key, backlog)),
    ...switchedModules.map(({ key }) => keepersOfModule(key, backlog)),
    ...otherRepins.map((repin) => reachedBy(repin, backlog)),
    ...repins.filter(({ kind, key }) => before[kind].has(key)).map(displacedHoldersOf),
  ];
  return groups.length > 0 ? unionOf(groups) : undefined;
}

/** The companies that have yet to follow a change of the backlog. */
export function companiesToFollow(change: CatalogChange, earlier: Backlog = []): Companies {
  return sql`
    select company_id from (${companiesReached(change, earlier) ?? sql`select null::uuid as company_id where false`}) reached
    left join company_entitlement_versions using (company_id) where coalesce(catalog_seq, 0) < ${change.seq}`;
}

function offerOf(product: Product, catalog: Catalog): unknown {
  return {
    modules: product.moduleKeys.filter((key) => catalog.module.get(key)?.isActive),
    rules: product.rules.map((rule) => ({ ...rule, stacking: catalog.resource.get(rule.resourceKey)?.stacking })),
  };
}

function fallbackOfferOf(catalog: Catalog): unknown {
  const fallback = fallbackOf(catalog);
  return fallback && offerOf(fallback, catalog);
}

export function distinct(companies: Companies): Companies {
  return sql`select distinct company_id from (${companies}) each`;
}

export function unionOf(groups: Companies[]): Companies {
  return sql.join(groups, sql` union all `);
}
