import { memoised } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { allProducts, type BillingProduct, type Catalog, type Product } from './model.ts';

/** Packages' before add-ons', each by key. */
export const allBillingProducts: (catalog: Catalog) => BillingProduct[] = memoised((catalog) =>
  allProducts(catalog).flatMap((product) => product.billingProducts),
);

export function billingProductById(catalog: Catalog, id: Uuid): BillingProduct | undefined {
  return allBillingProducts(catalog).find((mapping) => mapping.id === id);
}

/** What a billing product maps: its price, or without one every price of its product. No two may map the same. */
export function targetOf(mapping: Pick<BillingProduct, 'provider' | 'providerProductId' | 'providerPriceId'>): string {
  const { provider, providerPriceId, providerProductId } = mapping;
  return `${provider} ${providerPriceId ? `price ${providerPriceId}` : `product ${providerProductId}`}`;
}

const byTarget = memoised(
  (catalog: Catalog) => new Map(allBillingProducts(catalog).map((mapping) => [targetOf(mapping), mapping])),
);

/** A price beats a product. */
export function productPaidBy(
  catalog: Catalog,
  provider: string,
  { priceId, productId }: { priceId: string; productId: string },
): Product | undefined {
  const mappingOf = (providerPriceId: string | null) =>
    byTarget(catalog).get(targetOf({ provider, providerPriceId, providerProductId: productId }));
  const mapping = mappingOf(priceId) ?? mappingOf(null);
  return mapping && catalog[mapping.entityType].get(mapping.entityKey);
}
