import { conflict } from '../../../platform/errors.ts';
import { patched } from '../../../platform/values/objects.ts';
import type { Product } from '../../catalog/model.ts';
import { choosePrice, describePrice, priceListOf } from '../../catalog/prices.ts';
import { ownIntervalOf, type ProductTerm } from '../../ledger/model/term.ts';
import type { SaleInput } from './model.ts';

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
    // `periods` with no interval means the default's interval, so that it never buys a year by surprise.
    billingInterval: input.periods ? null : replaced && ownIntervalOf(replaced),
    currency: input.region === undefined ? replaced?.price?.currency : null,
  };
  const price = choosePrice(product, { region, billingInterval, currency }, usual);
  if (price || !(billingInterval || currency)) return { price, region };

  const wanted = [billingInterval, 'price', currency && `in ${currency}`, region && `for region ${region}`].filter(
    Boolean,
  );
  const listed = priceListOf(product).map(describePrice).join(', ') || 'none';
  const isRegional = !region && priceListOf(product).some((each) => each.region);
  throw conflict(
    'no_such_price',
    `${product.kind} ${product.key} has no ${wanted.join(' ')}${isRegional ? ' without a region' : ''}; its prices are ${listed}`,
  );
}
