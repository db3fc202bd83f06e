import { z } from 'zod';
import { type Instant, instantFromMs } from '../../../platform/values/time.ts';
import { toUuid } from '../../../platform/values/uuid.ts';
import type { BillingInterval, Price } from '../../catalog/model.ts';
import type { Checkout, Item, Subscription } from '../provider.ts';

// Only these fields leave Stripe's objects, so nothing personal can reach a log or a table.

export const token = z.string().regex(/^[\x21-\x7e]{1,255}$/);
/** Stripe gives a related object as its id, or expanded. */
export const reference = z.union([token, z.object({ id: token }).transform(({ id }) => id)]);
const time = z.number().transform((seconds) => instantFromMs(seconds * 1000));
const companyId = z
  .string()
  .nullish()
  .transform((text) => toUuid(text?.trim() ?? '') ?? null);

/** On the item since the API version of 2025-03-31, and on the subscription before. */
const period = { current_period_start: time.nullish(), current_period_end: time.nullish() };

export const stripeItem = z.object({
  id: token,
  quantity: z.int32().min(0).nullish(),
  ...period,
  price: z.object({
    id: token,
    product: reference,
    currency: token.nullish(),
    unit_amount: z.number().nullish(),
    unit_amount_decimal: z.coerce.string().nullish(),
    recurring: z.object({ interval: z.string(), interval_count: z.number().default(1) }).nullish(),
  }),
});

export const stripeSubscription = z.object({
  id: token,
  customer: reference,
  created: time,
  status: token,
  currency: token.nullish(),
  metadata: z.object({ companyId }).nullish(),
  trial_end: time.nullish(),
  cancel_at: time.nullish(),
  cancel_at_period_end: z.boolean().nullish(),
  ...period,
  items: z.object({ data: z.array(stripeItem), has_more: z.boolean().default(false) }),
});

export const stripeCheckout = z.object({
  id: token,
  status: z.string().nullish(),
  customer: reference.nullish(),
  subscription: reference.nullish(),
  client_reference_id: companyId,
});

type StripeItem = z.output<typeof stripeItem>;
export type StripeSubscription = z.output<typeof stripeSubscription>;

const STATES = new Map<string, Subscription['state']>([
  ['trialing', 'trial'],
  ['active', 'active'],
  ['past_due', 'overdue'],
  ['paused', 'paused'],
  ['incomplete', 'pending'],
  ['incomplete_expired', 'ended'],
  ['canceled', 'ended'],
  ['unpaid', 'ended'],
]);

export function toSubscription(subscription: StripeSubscription, stripeItems: StripeItem[]): Subscription {
  const { id, customer: customerId, created: createdAt, status, metadata, cancel_at } = subscription;
  const items = stripeItems.flatMap((item) => toItem(item, subscription) ?? []);
  const state = STATES.get(status) ?? 'unknown';
  const lacksPeriod = items.length < stripeItems.length && state !== 'ended' && state !== 'pending';
  return {
    id,
    customerId,
    createdAt,
    state: lacksPeriod ? 'unknown' : state,
    status: lacksPeriod ? `${status} with no period` : status,
    companyId: metadata?.companyId ?? null,
    cancelsAt: cancel_at ?? (subscription.cancel_at_period_end ? firstEnd(items) : null),
    items,
  };
}

function firstEnd(items: Item[]): Instant | null {
  return items.map(({ periodEnd }) => periodEnd).sort()[0] ?? null;
}

function toItem(item: StripeItem, subscription: StripeSubscription): Item | undefined {
  const periodStart = item.current_period_start ?? subscription.current_period_start;
  const trialEnd = subscription.status === 'trialing' ? subscription.trial_end : null;
  const periodEnd = trialEnd ?? item.current_period_end ?? subscription.current_period_end;
  if (!periodStart || !periodEnd) return undefined;
  const { id: priceId, product: productId } = item.price;
  // A metered item has no quantity.
  return {
    priceId,
    productId,
    quantity: item.quantity ?? 1,
    price: toPrice(item, subscription),
    periodStart,
    periodEnd,
  };
}

// As Stripe counts them, which for ISK and UGX is not as ISO 4217 does.
const WITHOUT_DECIMALS = 'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf'.split(' ');
const WITH_THREE_DECIMALS = 'bhd jod kwd omr tnd'.split(' ');

const INTERVALS: Record<string, BillingInterval> = {
  '1 month': 'monthly',
  '3 month': 'quarterly',
  '12 month': 'yearly',
  '1 year': 'yearly',
};

/** Null for a tiered price, and for one that is charged in another of its currencies. */
function toPrice({ price }: StripeItem, subscription: StripeSubscription): Price | null {
  const { currency, recurring } = price;
  const minorUnits = price.unit_amount ?? price.unit_amount_decimal;
  if (minorUnits === null || minorUnits === undefined || !currency) return null;
  if (currency !== (subscription.currency ?? currency)) return null;
  const decimals = WITHOUT_DECIMALS.includes(currency) ? 0 : WITH_THREE_DECIMALS.includes(currency) ? 3 : 2;
  return {
    priceMinor: Number((Number(minorUnits) / 10 ** decimals).toPrecision(15)),
    currency: currency.toUpperCase(),
    billingInterval: INTERVALS[`${recurring?.interval_count} ${recurring?.interval}`] ?? null,
  };
}

export function toCheckouts(sessions: z.output<typeof stripeCheckout>[]): Checkout[] {
  return sessions.flatMap(({ id, status, customer, subscription = null, client_reference_id: companyId }) =>
    status === 'complete' && customer && companyId
      ? { id, customerId: customer, subscriptionId: subscription, companyId }
      : [],
  );
}
