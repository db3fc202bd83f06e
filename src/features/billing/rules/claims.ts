import { compareText } from '../../../platform/values/objects.ts';
import { addDays, compareInstants, earlierEnd, hasPassed, type Instant } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { BILLING_SYNC } from '../../ledger/model/owner.ts';
import { type ProductTerm, withPaidEnd } from '../../ledger/model/term.ts';
import type { Item, Subscription } from '../provider.ts';

/** What one item of a subscription asks of one slot. */
export interface Claim {
  subscription: Subscription;
  item: Item;
  product: Product;
  status: 'active' | 'trial' | 'paused';
  paidUntil: Instant;
  graceDays: number;
}

const STATUS_OF_STATE: Partial<Record<Subscription['state'], Claim['status']>> = {
  trial: 'trial',
  active: 'active',
  overdue: 'active',
  paused: 'paused',
};

/** The status of a subscription's terms. Undefined if the subscription gives no terms. */
export function statusGiven({ state }: Subscription): Claim['status'] | undefined {
  return STATUS_OF_STATE[state];
}

/** The term with all that the claim says of it, apart from its state. */
export function asClaimed(term: ProductTerm, claim: Claim): ProductTerm {
  const { subscription, item, status, paidUntil, graceDays } = claim;
  return {
    ...withPaidEnd(term, paidUntil, graceDays),
    isTrial: status === 'trial',
    activeFrom: null,
    quantity: item.quantity,
    price: item.price,
    source: BILLING_SYNC,
    externalReference: subscription.id,
    owner: 'provider',
    subscriptionId: subscription.id,
  };
}

/** Whether the claim's grace is over, or its cancellation has come, whatever the provider still says. */
export function hasLapsed({ subscription, status, paidUntil, graceDays }: Claim, now: Instant): boolean {
  return hasPassed(earlierEnd(status === 'paused' ? null : addDays(paidUntil, graceDays), subscription.cancelsAt), now);
}

/** The claim that counts comes last: paid before overdue before paused, then the newer, then the larger. */
export function strongestLast(a: Claim, b: Claim): number {
  const strength = ({ subscription: { state } }: Claim) => (state === 'paused' ? 0 : state === 'overdue' ? 1 : 2);
  return (
    strength(a) - strength(b) ||
    compareInstants(a.subscription.createdAt, b.subscription.createdAt) ||
    compareText(a.subscription.id, b.subscription.id) ||
    a.item.quantity - b.item.quantity
  );
}
