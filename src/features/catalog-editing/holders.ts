import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { allProducts, type Catalog, type Product, TABLES } from '../catalog/model.ts';
import { HELD_STATUSES } from '../ledger/terms.ts';
import type { Edited } from './edit.ts';

// Each selects `company_id`. Holders include the scheduled and the paused: locking them keeps a
// start from being settled under the old catalog while the new one is on its way.

export type Companies = RawBuilder<unknown>;

const IS_HELD = sql`status = any(${HELD_STATUSES})`;

export function holdersOf({ kind, id }: Pick<Product, 'kind' | 'id'>): Companies {
  const { terms, productId } = TABLES[kind];
  return sql`select company_id from ${sql.table(terms)} term where ${sql.ref(productId)} = ${id} and ${IS_HELD}`;
}

/** Those who have a module by a list of their own, rather than by a product's current mapping. */
export function keepersOfModule(key: string): Companies {
  return unionOf(
    Object.values(TABLES).map(
      ({ terms }) =>
        sql`select company_id from ${sql.table(terms)} where ${key} = any(pinned_module_keys) and ${IS_HELD}`,
    ),
  );
}

/** Everyone for whom an edit may change something, or undefined for nobody. */
export function companiesReached(before: Catalog, after: Catalog, { repin }: Edited): Companies | undefined {
  const changedProducts = allProducts(before).filter((product) => {
    const edited = after[product.kind].get(product.key);
    return edited && !isDeepStrictEqual(offerOf(product, before), offerOf(edited, after));
  });
  const switchedModules = [...before.module.values()].filter(
    ({ key, isActive }) => after.module.get(key)?.isActive === !isActive,
  );
  const groups = [
    ...changedProducts.map(holdersOf),
    ...switchedModules.map(({ key }) => keepersOfModule(key)),
    ...(repin ? [repin.companies] : []),
  ];
  return groups.length > 0 ? unionOf(groups) : undefined;
}

export async function isAnyone(db: Db, companies: Companies): Promise<boolean> {
  return (await sql`select from (${companies}) chosen limit 1`.execute(db)).rows.length > 0;
}

function offerOf(product: Product, catalog: Catalog): unknown {
  return product.moduleKeys.filter((key) => catalog.module.get(key)?.isActive);
}

function unionOf(groups: Companies[]): Companies {
  return sql.join(groups, sql` union all `);
}
