import { amount, currencyCode, input, text } from '../../platform/input/fields.ts';
import { type BillingInterval, billingInterval, type ListPrice, type Price, type Product } from './model.ts';

export const regionName = text().overwrite((region) => (region.length === 2 ? region.toUpperCase() : region));

export const priceFields = {
  priceMinor: amount.describe('A decimal amount for one unit, such as 129.00.'),
  currency: currencyCode.describe('A three-letter currency code.'),
  billingInterval: billingInterval.describe('How often it is charged.'),
};

export const priceInput = input('PriceInput', 'A price that was agreed with one company.', priceFields);

export type Priced = Pick<Product, 'priceMinor' | 'currency' | 'billingInterval' | 'regionPricing' | 'prices'>;

/** The product's own price, then its `regionPricing`, then its `prices`. */
export function priceListOf({ priceMinor, currency, billingInterval, regionPricing, prices }: Priced): ListPrice[] {
  const own = priceMinor === null ? [] : [{ priceMinor, currency, billingInterval, region: null }];
  return [...own, ...regionPricing.map((entry) => ({ ...entry, billingInterval })), ...prices];
}

/** The place in `prices` of the first entry with the interval, currency and region of another entry, or -1. */
export function indexOfRepeatedPrice(product: Priced): number {
  const list = priceListOf(product);
  const firstOwn = list.length - product.prices.length;
  return product.prices.findIndex((price, index) =>
    list
      .slice(0, firstOwn + index)
      .some(
        ({ billingInterval, currency, region }) =>
          billingInterval === price.billingInterval &&
          currency === price.currency &&
          isSameRegion(region, price.region),
      ),
  );
}

/** Which price is wanted. A field that is null or missing is left open. */
export interface PriceChoice {
  region?: string | null;
  billingInterval?: BillingInterval | null;
  currency?: string | null;
}

/**
 * The list price that fits `wanted`, or null. Among several that fit, `usual` decides before the product's own price
 * does: a customer who pays yearly in euros stays so, if the product has such a price.
 */
export function choosePrice(
  product: Priced,
  wanted: PriceChoice,
  usual: Omit<PriceChoice, 'region'> = {},
): Price | null {
  const fitting = priceListOf(product).filter(
    ({ region, billingInterval, currency }) =>
      (region === null || isSameRegion(region, wanted.region)) &&
      billingInterval === (wanted.billingInterval ?? billingInterval) &&
      currency === (wanted.currency ?? currency),
  );
  const preferences: ((price: ListPrice) => boolean)[] = [
    ({ billingInterval }) => billingInterval !== null && billingInterval === usual.billingInterval,
    ({ billingInterval }) => billingInterval === product.billingInterval,
    ({ currency }) => currency === usual.currency,
    ({ region }) => region !== null,
    ({ currency }) => currency === product.currency,
  ];
  const [chosen] = preferences.reduce(
    (left, isPreferred) => (left.some(isPreferred) ? left.filter(isPreferred) : left),
    fitting,
  );
  if (!chosen) return null;
  return { priceMinor: chosen.priceMinor, currency: chosen.currency, billingInterval: chosen.billingInterval };
}

function isSameRegion(a: string | null, b: string | null | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

/** Such as `15 GBP monthly in GB`. */
export function describePrice({ priceMinor, currency, billingInterval, region }: ListPrice): string {
  return [String(priceMinor), currency, billingInterval, region && `in ${region}`].filter(Boolean).join(' ');
}
