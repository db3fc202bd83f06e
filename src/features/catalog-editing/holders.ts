import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { allProducts, type Catalog, type Product, TABLES } from '../catalog/model.ts';
import type { Rule } from '../catalog/resources.ts';
import { HELD_STATUSES } from '../ledger/rules/terms.ts';
import type { Edited } from './edit.ts';

// Each selects `company_id`. Holders include the scheduled and the paused: locking them keeps a
// start from being settled under the old catalog while the new one is on its way.

export type Companies = RawBuilder<unknown>;

const IS_HELD = sql`status = any(${HELD_STATUSES})`;

const FURTHER_TERMS = sql`select company_id from company_entitlement_versions where schedule ? 'terms'`;

/** The company has terms that no row shows. */
export const HAS_FURTHER_TERMS = sql`company_id in (${FURTHER_TERMS})`;

export function holdersOf({ kind, id }: Pick<Product, 'kind' | 'id'>): Companies {
  const { terms, productId } = TABLES[kind];
  return sql`select company_id from ${sql.table(terms)} term where ${sql.ref(productId)} = ${id} and ${IS_HELD}`;
}

/** Those who have a module by a pin or a grant, rather than by a product's current mapping. */
export function keepersOfModule(key: string): Companies {
  return keepers(sql`${key} = any(pinned_module_keys)`, sql`${key} = any(module_keys)`, { pinnedModuleKeys: [key] });
}

export function keepersOfResource(resourceKey: string, more: Partial<Rule> = {}): Companies {
  const pinnedRules = [{ resourceKey, ...more }];
  const rules = JSON.stringify(pinnedRules);
  return keepers(sql`pinned_rules @> ${rules}::jsonb`, sql`rules @> ${rules}::jsonb`, { pinnedRules });
}

function keepers(isPinned: RawBuilder<unknown>, isGranted: RawBuilder<unknown>, pins: object): Companies {
  const furtherTerms = HELD_STATUSES.map((status) => JSON.stringify([{ ...pins, status }]));
  return unionOf([
    ...Object.values(TABLES).map(
      ({ terms }) => sql`select company_id from ${sql.table(terms)} where ${isPinned} and ${IS_HELD}`,
    ),
    sql`${FURTHER_TERMS} and schedule -> 'terms' @> any(${furtherTerms}::jsonb[])`,
    sql`select company_id from company_grants where ${isGranted} and ${IS_HELD}`,
  ]);
}

/** Everyone for whom an edit may change something, or undefined for nobody. */
export function companiesReached(before: Catalog, after: Catalog, { repins = [] }: Edited): Companies | undefined {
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
    ...restacked.map(({ key }) => keepersOfResource(key)),
    ...changedProducts.map(holdersOf),
    ...switchedModules.map(({ key }) => keepersOfModule(key)),
    ...repins.map(({ companies }) => companies),
  ];
  return groups.length > 0 ? unionOf(groups) : undefined;
}

export async function isAnyone(db: Db, companies: Companies): Promise<boolean> {
  return (await sql`select from (${companies}) chosen limit 1`.execute(db)).rows.length > 0;
}

function offerOf(product: Product, catalog: Catalog): unknown {
  return {
    modules: product.moduleKeys.filter((key) => catalog.module.get(key)?.isActive),
    rules: product.rules.map((rule) => ({ ...rule, stacking: catalog.resource.get(rule.resourceKey)?.stacking })),
  };
}

function unionOf(groups: Companies[]): Companies {
  return sql.join(groups, sql` union all `);
}
