import { type RawBuilder, sql } from 'kysely';
import { type Context, perService } from '../../platform/context.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import type { Timestamps } from '../../platform/graphql/common-fields.ts';
import { compareText } from '../../platform/values/objects.ts';
import { parseInstant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CatalogEntry } from './entry.ts';
import { type Catalog, type Module, type Product, type ProductKind, TABLES } from './model.ts';
import type { Resource } from './resources.ts';

/** The catalog as JSON. */
export interface Contents {
  stamp: Uuid;
  modules: Module[];
  packages: Product[];
  addons: Product[];
  resources: Resource[];
}

const ENTRY = sql`id, key, name, description, revision, created_at as "createdAt", updated_at as "updatedAt"`;

const PACKAGE_COLUMNS_OF = {
  // is_active decides, because it is the column that an edit by hand would change.
  package: sql`
    case when is_active then 'active' else coalesce(nullif(lifecycle_status, 'active'), 'inactive') end as "lifecycleStatus",
    commercial_type as "commercialType", visibility, allowed_addons as "allowedAddons",
    upgrade_targets as "upgradeTargets", downgrade_targets as "downgradeTargets", is_fallback as "isFallback",
    fallback_since as "fallbackSince"`,
  addon: sql`
    case when is_active then 'active' else 'inactive' end as "lifecycleStatus", 'base' as "commercialType",
    'public' as visibility, null as "allowedAddons", null as "upgradeTargets", null as "downgradeTargets",
    false as "isFallback", null as "fallbackSince"`,
};

function jsonRows(query: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`(select coalesce(json_agg(entry), '[]') from (${query}) entry)`;
}

function products(kind: ProductKind): RawBuilder<unknown> {
  const tables = TABLES[kind];
  return jsonRows(sql`
    select ${ENTRY}, ${sql.lit(kind)} as kind, is_active as "isActive", price_minor as "priceMinor", currency,
      billing_interval as "billingInterval", tax_code as "taxCode", tax_inclusive as "taxInclusive",
      trial_days as "trialDays", grace_days as "graceDays", coalesce(region_pricing, '[]') as "regionPricing", prices,
      requires_base_package as "requiresBasePackage", ${PACKAGE_COLUMNS_OF[kind]},
      array(
        select modules.key from ${sql.table(tables.mappings)} join modules on modules.id = module_id
        where ${sql.ref(tables.productId)} = product.id order by modules.key collate "C"
      ) as "moduleKeys",
      ${jsonRows(sql`
        select key as "resourceKey", value, per_unit as "perUnit" from ${sql.table(tables.rules)}
        join resources on resources.id = resource_id where ${sql.ref(tables.productId)} = product.id order by key collate "C"`)} as rules,
      ${jsonRows(sql`
        select id, revision, entity_type as "entityType", product.key as "entityKey", provider, provider_product_id as "providerProductId",
          provider_price_id as "providerPriceId", created_at as "createdAt", updated_at as "updatedAt"
        from billing_products where entity_type = ${sql.lit(kind)} and entity_id = product.id order by id`)} as "billingProducts"
    from ${sql.table(tables.products)} product`);
}

// One statement whether or not our copy is current, so the contents always match their stamp.
const selectIfChanged = prepare(
  (param: Params<{ known: Uuid | null }>) => sql<{ stamp: Uuid; contents: Contents | null }>`
    select stamp, case when stamp is distinct from ${param('known')}::uuid then json_build_object(
      'stamp', stamp,
      'modules', ${jsonRows(sql`select ${ENTRY}, type, is_active as "isActive" from modules`)},
      'packages', ${products('package')},
      'addons', ${products('addon')},
      'resources', ${jsonRows(sql`select ${ENTRY}, unit, type, stacking, reset_period as "resetPeriod" from resources`)}
    ) end as contents from catalog_stamp`,
  { isShared: true },
);

const lastSeen = perService((): { catalog?: Catalog } => ({}));

/**
 * The catalog as the context's connection sees it now. A caller that has just read the stamp
 * passes it, which saves the statement that checks our copy.
 */
export async function readCatalog({ db, services }: Pick<Context, 'db' | 'services'>, stamp?: Uuid): Promise<Catalog> {
  const cache = lastSeen(services);
  const known = cache.catalog;
  if (known && known.stamp === stamp) return known;

  const [row] = await selectIfChanged(db, { known: known?.stamp ?? null });
  if (known && known.stamp === row?.stamp) return known;
  if (!row?.contents) throw new Error('catalog_stamp has lost its row');
  cache.catalog = catalogOf(row.contents);
  return cache.catalog;
}

export function catalogOf({ stamp, modules, packages, addons, resources }: Contents): Catalog {
  return {
    stamp,
    module: byKey(modules),
    package: byKey(packages.map(withProductTimes)),
    addon: byKey(addons.map(withProductTimes)),
    resource: byKey(resources),
  };
}

export function contentsOf(catalog: Catalog): Contents {
  return {
    stamp: catalog.stamp,
    modules: [...catalog.module.values()],
    packages: [...catalog.package.values()],
    addons: [...catalog.addon.values()],
    resources: [...catalog.resource.values()],
  };
}

function byKey<Entry extends CatalogEntry>(entries: Entry[]): Map<string, Entry> {
  return new Map(entries.sort((a, b) => compareText(a.key, b.key)).map((entry) => [entry.key, withTimes(entry)]));
}

function withProductTimes(product: Product): Product {
  const fallbackSince = product.fallbackSince && parseInstant(product.fallbackSince);
  return { ...product, fallbackSince, billingProducts: product.billingProducts.map(withTimes) };
}

/** JSON spells times otherwise than we do. */
function withTimes<Row extends Timestamps>(row: Row): Row {
  return { ...row, createdAt: parseInstant(row.createdAt), updatedAt: parseInstant(row.updatedAt) };
}
