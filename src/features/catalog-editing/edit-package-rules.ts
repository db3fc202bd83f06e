import { sql } from 'kysely';
import { NOW } from '../../platform/database/expressions.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { found, invalid } from '../../platform/errors.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import type { Catalog, LifecycleStatus, Product, ProductKind } from '../catalog/model.ts';
import type { Objection } from '../ledger/model/catalog-change.ts';
import type { ProductPatch } from './model.ts';

type Package = Pick<Product, 'kind' | 'id' | 'key' | 'lifecycleStatus'>;

/** Writes the fields that only a package has. */
export async function patchPackageRules(tx: Tx, catalog: Catalog, stored: Package, patch: ProductPatch): Promise<void> {
  const lifecycleStatus = nextLifecycleStatus(stored.lifecycleStatus, patch);
  const existing = (kind: ProductKind, keys: string[] | null | undefined) =>
    keys && sortedSet(keys).map((key) => found(catalog[kind].get(key), kind, key).key);
  for (const field of ['upgradeTargets', 'downgradeTargets'] as const) {
    if (patch[field]?.includes(stored.key)) throw invalid(`${field} must not include the package itself`);
  }
  await tx
    .updateTable('packages')
    .set({
      lifecycleStatus,
      isActive: lifecycleStatus === 'active',
      isFallback: patch.isFallback,
      fallbackSince: patch.isFallback
        ? sql`coalesce(fallback_since, ${NOW})`
        : patch.isFallback === false
          ? null
          : undefined,
      commercialType: patch.commercialType,
      visibility: patch.visibility,
      allowedAddons: existing('addon', patch.allowedAddons),
      upgradeTargets: existing('package', patch.upgradeTargets),
      downgradeTargets: existing('package', patch.downgradeTargets),
    })
    .where('id', '=', stored.id)
    .execute();
}

export function objectionsToArchiving(stored: Package, patch: ProductPatch): Objection[] {
  if (patch.lifecycleStatus !== 'archived' || stored.lifecycleStatus === 'archived') return [];
  const { key } = stored;
  const message = `package ${key} cannot be archived while companies hold it; move them first, or make it deprecated`;
  return [{ ifKept: 'package', key, message }];
}

/** A patch made from a GET has both fields, so the one that changed wins. */
function nextLifecycleStatus(
  stored: LifecycleStatus,
  { lifecycleStatus = stored, isActive }: ProductPatch,
): LifecycleStatus {
  const switches = isActive !== undefined && isActive !== (stored === 'active');
  if (lifecycleStatus === stored) return switches ? (isActive ? 'active' : 'inactive') : stored;
  if (switches && isActive !== (lifecycleStatus === 'active')) {
    throw invalid(`isActive ${isActive} contradicts lifecycleStatus ${lifecycleStatus}; send one of them`);
  }
  return lifecycleStatus;
}

/** Takes a deleted product off every package's lists, so that a later one with its key inherits nothing. */
export async function forgetInPackageRules(tx: Tx, kind: ProductKind, key: string): Promise<void> {
  for (const column of kind === 'addon' ? ['allowedAddons'] : ['upgradeTargets', 'downgradeTargets']) {
    const list = sql.ref(column);
    await sql`update packages set ${list} = array_remove(${list}, ${key}), updated_at = ${NOW} where ${key} = any(${list})`.execute(
      tx,
    );
  }
}
