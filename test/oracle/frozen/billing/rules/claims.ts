import type { Product } from '../../../../../src/features/catalog/model.ts';
import { compareText } from '../../../../../src/platform/values/objects.ts';
import { addDays, compareInstants, earlierEnd, type Instant } from '../../../../../src/platform/values/time.ts';
import { hasPassed, type ProductTerm } from '../../ledger/rules/terms.ts';
import { endingAt } from '../../subscriptions/rules/renewal.ts';
import type { Item, Subscription } from '../provider.ts';

export const SYNCED = 'billing_sync';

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

/** What a subscription's terms are, if it gives any. */
export function statusGiven({ state }: Subscription): Claim['status'] | undefined {
  return STATUS_OF_STATE[state];
}

/** The term with all that the claim says of it. */
export function asClaimed(term: ProductTerm, claim: Claim): ProductTerm {
  const { subscription, item, status, paidUntil, graceDays } = claim;
  return {
    ...endingAt(term, paidUntil, graceDays),
    status,
    isTrial: status === 'trial',
    activeFrom: null,
    expiresPaused: false,
    quantity: item.quantity,
    price: item.price,
    source: SYNCED,
    externalReference: subscription.id,
  };
}

/** Whether its grace is over, or its cancellation has come, whatever the provider still says. */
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
