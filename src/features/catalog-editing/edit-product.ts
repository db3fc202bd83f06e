import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import { json, NOW } from '../../platform/database/expressions.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { conflict, invalid, mistake, mistakes } from '../../platform/errors.ts';
import { patched, pick, sortedSet, without } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type Catalog, givableModule, type Module, type Product, type ProductKind, TABLES } from '../catalog/model.ts';
import { indexOfRepeatedPrice, type Priced } from '../catalog/prices.ts';
import { type Rule, toRules } from '../catalog/resources.ts';
import { wasEverAssigned } from '../ledger/companies-where.ts';
import type { Repin } from '../ledger/model/catalog-change.ts';
import { type Edit, entryToEdit, refuseTakenKey } from './edit.ts';
import { forgetInPackageRules, objectionsToArchiving, patchPackageRules } from './edit-package-rules.ts';
import type { CreateProductInput, ProductPatch } from './model.ts';
import { repinFor } from './pins.ts';

type Target = Pick<Product, 'kind' | 'id' | 'key' | 'lifecycleStatus' | 'moduleKeys'> & Priced;

const UNPRICED: Priced = { priceMinor: null, currency: null, billingInterval: null, regionPricing: [], prices: [] };

const SHARED_COLUMNS = [
  'name',
  'description',
  'isActive',
  'priceMinor',
  'currency',
  'billingInterval',
  'taxCode',
  'taxInclusive',
  'trialDays',
  'requiresBasePackage',
] as const;

export function createProduct(kind: ProductKind, input: CreateProductInput): Edit {
  const { key, name } = input;
  return async (tx, catalog) => {
    refuseTakenKey(catalog[kind], kind, key);
    const { id } = await tx
      .insertInto(TABLES[kind].products)
      .values({ key, name })
      .returning('id')
      .executeTakeFirstOrThrow();
    await applyPatch(tx, catalog, { kind, id, key, lifecycleStatus: 'active', moduleKeys: [], ...UNPRICED }, input);
    return { id, key };
  };
}

export function updateProduct(kind: ProductKind, id: Uuid, patch: ProductPatch): Edit {
  return async (tx, catalog) => {
    const product = entryToEdit(catalog[kind], kind, id, patch);
    await applyPatch(tx, catalog, product, patch);
    const { moduleKeys, rules, allowedAddons, applyTo } = patch;
    const { key } = product;
    const allowsOthers =
      allowedAddons !== undefined &&
      !isDeepStrictEqual(allowedAddons && sortedSet(allowedAddons), product.allowedAddons);
    const repins: (Repin | null | undefined)[] = [
      moduleKeys && repinFor(product, 'pinnedModuleKeys', sortedSet(moduleKeys), applyTo),
      rules && repinFor(product, 'pinnedRules', toRules(rules, catalog.resource), applyTo),
      allowsOthers ? { kind, key, action: 'spareAddons' } : undefined,
    ];
    return {
      id,
      key,
      repins: repins.flatMap((repin) => repin ?? []),
      objections: objectionsToArchiving(product, patch),
    };
  };
}

export function deleteProduct(kind: ProductKind, id: Uuid): Edit {
  const { products } = TABLES[kind];
  return async (tx, catalog) => {
    const { key } = entryToEdit(catalog[kind], kind, id);
    if (await wasEverAssigned(tx, { kind, id, key }))
      throw conflict(
        'in_use',
        `${kind} ${key} cannot be deleted, because it is assigned to companies, or once was; make it inactive instead`,
      );
    await tx.deleteFrom(products).where('id', '=', id).execute();
    await tx.deleteFrom('billingProducts').where('entityType', '=', kind).where('entityId', '=', id).execute();
    await forgetInPackageRules(tx, kind, key);
    return { id, key };
  };
}

async function applyPatch(tx: Tx, catalog: Catalog, product: Target, patch: ProductPatch): Promise<void> {
  const { moduleKeys } = patch;
  const { regionPricing, prices } = pricesAfter(product, patch);
  await tx
    .updateTable(TABLES[product.kind].products)
    .set({
      ...pick(patch, SHARED_COLUMNS),
      graceDays: patch.graceDays === null ? 0 : patch.graceDays,
      regionPricing: json(regionPricing),
      prices: json(prices),
      updatedAt: NOW,
    })
    .where('id', '=', product.id)
    .execute();
  if (product.kind === 'package') await patchPackageRules(tx, catalog, product, patch);
  if (moduleKeys) await replaceMapping(tx, catalog, product, sortedSet(moduleKeys));
  if (patch.rules) await replaceRules(tx, product, toRules(patch.rules, catalog.resource));
}

/** The product's prices with the patch applied, if they make sense together. */
function pricesAfter(product: Priced, patch: ProductPatch): Priced {
  const sentPrices =
    patch.prices === null ? [] : patch.prices?.map(({ region = null, ...price }) => ({ ...price, region }));
  const after = {
    priceMinor: patched(patch.priceMinor, product.priceMinor),
    currency: patched(patch.currency, product.currency),
    billingInterval: patched(patch.billingInterval, product.billingInterval),
    regionPricing: patched(patch.regionPricing, product.regionPricing) ?? [],
    prices: patched(sentPrices, product.prices),
  };
  if (after.priceMinor !== null && !after.currency)
    throw mistakes([mistake('currency', 'is required with priceMinor')]);
  const repeated = indexOfRepeatedPrice(after);
  if (repeated < 0) return after;
  throw mistakes([mistake(`prices[${repeated}]`, 'repeats the billingInterval, currency and region of another price')]);
}

async function replaceMapping(tx: Tx, catalog: Catalog, product: Target, keys: string[]): Promise<void> {
  const { mappings, productId } = TABLES[product.kind];
  const added = without(keys, product.moduleKeys).map((key) => mappableModule(catalog, product.kind, key).id);
  await sql`
    delete from ${sql.table(mappings)}
    where ${sql.ref(productId)} = ${product.id} and module_id not in (select id from modules where key = any(${keys}))`.execute(
    tx,
  );
  await sql`
    insert into ${sql.table(mappings)} (${sql.ref(productId)}, module_id, created_at)
    select ${product.id}, unnest(${added}::uuid[]), ${NOW}`.execute(tx);
}

async function replaceRules(tx: Tx, { kind, id }: Target, rules: Rule[]): Promise<void> {
  const { rules: table, productId } = TABLES[kind];
  await sql`delete from ${sql.table(table)} where ${sql.ref(productId)} = ${id}`.execute(tx);
  await sql`
    insert into ${sql.table(table)} (${sql.ref(productId)}, resource_id, value, per_unit)
    select ${id}, resources.id, value, "perUnit"
    from json_to_recordset(${json(rules)}) as rule ("resourceKey" text, value bigint, "perUnit" boolean)
    join resources on key = "resourceKey"`.execute(tx);
}

function mappableModule(catalog: Catalog, kind: ProductKind, key: string): Module {
  const module = givableModule(catalog, key);
  if (kind === 'addon' && module.type !== 'addon') {
    throw invalid(`moduleKeys has the base module ${key}, and an add-on maps only addon modules`);
  }
  return module;
}
