import { refuseIf } from './outcomes.ts';

const PRICE_FIELDS = ['billingInterval', 'currency'];

/** The default, then its regional entries, then `prices`. */
function priceListOf({ priceMinor, currency, billingInterval, regionPricing = [], prices = [] }) {
  const own = priceMinor === undefined ? [] : [{ priceMinor, currency }];
  return [...own, ...regionPricing, ...prices].map((entry) => ({ billingInterval, ...entry }));
}

/**
 * The list price for what was sent, or null. Each preference only narrows a list, so the winner is the first entry whose
 * marks, read in order, are best.
 */
export function listPrice(product, sent = {}, { region = sent.region, replaced } = {}) {
  const isForRegion = (entry) => Boolean(region) && entry.region?.toUpperCase() === region.toUpperCase();
  const marksOf = (entry) =>
    [
      !sent.periods && entry.billingInterval === replaced?.billingInterval,
      entry.billingInterval === product.billingInterval,
      !('region' in sent) && entry.currency === replaced?.currency,
      isForRegion(entry),
      entry.currency === product.currency,
    ].reduce((marks, isMet) => marks * 2 + isMet, 0);
  const [best] = priceListOf(product)
    .filter((entry) => !entry.region || isForRegion(entry))
    .filter((entry) => PRICE_FIELDS.every((field) => !sent[field] || sent[field] === entry[field]))
    .sort((a, b) => marksOf(b) - marksOf(a));
  return best ? { priceMinor: best.priceMinor, currency: best.currency, billingInterval: best.billingInterval } : null;
}

export const asksForPrice = (input) => [...PRICE_FIELDS, 'region', 'price'].some((field) => input[field]);

/** The price and region of the term that a `start` or a `change` sells. */
export function pricingOf(product, input, replaced) {
  const region = ('region' in input ? input.region?.toUpperCase() : replaced?.region) ?? null;
  refuseIf(input.price && input.source === 'self_service', 409, 'a negotiated price by self-service');
  const price =
    input.price ??
    listPrice(product, input, { region, replaced: { billingInterval: replaced?.interval, ...replaced?.price } });
  refuseIf(!price && PRICE_FIELDS.some((field) => input[field]), 409, 'no such price');
  return { price, region };
}
