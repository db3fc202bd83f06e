import { conflict } from '../../../platform/errors.ts';
import { patched } from '../../../platform/values/objects.ts';
import type { Product } from '../../catalog/model.ts';
import { choosePrice, describePrice, priceListOf } from '../../catalog/prices.ts';
import type { ProductTerm } from '../../ledger/model/term.ts';
import type { SaleInput } from './model.ts';

/** Whether a sale says anything about its price. A form sends `region: null` beside a new quantity, and means nothing by it. */
export function choosesPrice({ price, billingInterval, currency, region, quantity }: SaleInput): boolean {
  return Boolean(price || billingInterval || currency || region) || (region === null && !quantity);
}

/** An add-on is always named, so `region` alone cannot tell a new price for it from a new purchase. It means the purchase. */
export function changesOnlyPrice(input: SaleInput): boolean {
  return !input.packageKey && choosesPrice(input.addonKey ? { ...input, region: undefined } : input);
}

/** The price and region of a new term. What the sale leaves open stays as the replaced term had it, as far as the product allows. */
export function pricingOf(
  product: Product,
  input: SaleInput,
  replaced?: ProductTerm,
): Pick<ProductTerm, 'price' | 'region'> {
  const { billingInterval, currency } = input;
  const region = patched(input.region, replaced?.region ?? null);
  if (input.price) return { price: input.price, region };

  const usual = {
    // One period of a customer who paid yearly must not turn out to be a year, when the caller meant the usual month.
    billingInterval: input.periods ? null : replaced?.price?.billingInterval,
    currency: input.region === undefined ? replaced?.price?.currency : null,
  };
  const price = choosePrice(product, { region, billingInterval, currency }, usual);
  if (price || !(billingInterval || currency)) return { price, region };

  const wanted = [billingInterval, 'price', currency && `in ${currency}`, region && `for region ${region}`].filter(
    Boolean,
  );
  const listed = priceListOf(product).map(describePrice).join(', ') || 'none';
  throw conflict(
    'no_such_price',
    `${product.kind} ${product.key} has no ${wanted.join(' ')}; its prices are ${listed}`,
  );
}
