import { NOW } from '../../platform/database/expressions.ts';
import { checkRevision, conflict, found, invalid } from '../../platform/errors.ts';
import { changesBetween } from '../../platform/requests/audit-entry.ts';
import { patched } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { allBillingProducts, billingProductById, targetOf } from '../catalog/billing-products.ts';
import { type BillingProduct, type Catalog, productByKey } from '../catalog/model.ts';
import type { Edit } from './edit.ts';
import type { BillingProductPatch, CreateBillingProductInput } from './model.ts';

type Mapping = Omit<BillingProduct, 'id' | 'revision' | 'createdAt' | 'updatedAt'>;
type Columns = Omit<Mapping, 'entityKey'> & { entityId: Uuid };

export function createBillingProduct(input: CreateBillingProductInput): Edit {
  const { entityKey, provider = 'stripe', providerProductId = null, providerPriceId = null } = input;
  return async (tx, catalog) => {
    const columns = columnsOf(catalog, { ...input, provider, providerProductId, providerPriceId });
    const { id } = await tx.insertInto('billingProducts').values(columns).returning('id').executeTakeFirstOrThrow();
    return { id, key: entityKey };
  };
}

export function updateBillingProduct(id: Uuid, patch: BillingProductPatch): Edit {
  return async (tx, catalog) => {
    const stored = found(billingProductById(catalog, id), 'billing product');
    checkRevision('billing product', stored.revision, patch.expectedRevision);
    const mapping: Mapping = {
      entityType: patch.entityType ?? stored.entityType,
      entityKey: patch.entityKey ?? stored.entityKey,
      provider: patch.provider ?? stored.provider,
      providerProductId: patched(patch.providerProductId, stored.providerProductId),
      providerPriceId: patched(patch.providerPriceId, stored.providerPriceId),
    };
    await tx
      .updateTable('billingProducts')
      .set({
        ...columnsOf(catalog, mapping, id),
        updatedAt: NOW,
        revision: stored.revision + Math.sign(changesBetween(stored, mapping, []).length),
      })
      .where('id', '=', id)
      .execute();
    return { id, key: mapping.entityKey };
  };
}

export function deleteBillingProduct(id: Uuid): Edit {
  return async (tx, catalog) => {
    const { entityKey } = found(billingProductById(catalog, id), 'billing product');
    await tx.deleteFrom('billingProducts').where('id', '=', id).execute();
    return { id, key: entityKey };
  };
}

function columnsOf(catalog: Catalog, { entityKey, ...mapping }: Mapping, ownId?: Uuid): Columns {
  if (!mapping.providerProductId && !mapping.providerPriceId) {
    throw invalid('providerProductId or providerPriceId is required');
  }
  const entityId = productByKey(catalog, mapping.entityType, entityKey).id;
  const target = targetOf(mapping);
  const rival = allBillingProducts(catalog).find((other) => other.id !== ownId && targetOf(other) === target);
  if (rival) throw conflict('already_exists', `the ${target} already sells ${rival.entityType} ${rival.entityKey}`);
  return { ...mapping, entityId };
}
