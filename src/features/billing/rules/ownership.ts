import { hasId } from '../../../platform/values/objects.ts';
import { isBefore } from '../../../platform/values/time.ts';
import { type Draft, holderNow } from '../../ledger/model/draft.ts';
import { occupantsOf } from '../../ledger/model/holdings.ts';
import { isBareTrial, type ProductTerm } from '../../ledger/model/term.ts';
import type { Billing, Subscription } from '../provider.ts';
import type { Claim } from './claims.ts';
import type { Memory } from './memory.ts';
import type { SlotScope } from './write-slot.ts';

/** What one company pays for. */
export interface Payments {
  billing: Billing;
  subscriptions: Subscription[];
  memory: Memory;
}

/**
 * The sync also takes over a term of staff's that has a subscription's id as its reference, such as a term sold before
 * the sync was set up. A term that staff switch on after that subscription has ended stays theirs.
 */
export function isOwn(term: ProductTerm, { billing, subscriptions, memory }: Payments): boolean {
  const isListed = (id: string) => hasId(subscriptions, id);
  const { subscriptionId, externalReference } = term;
  if (subscriptionId) return isListed(subscriptionId) || billing.provider.isSubscriptionId(subscriptionId);
  return externalReference !== null && isListed(externalReference) && !memory.ended.includes(externalReference);
}

/** If Core cannot read a subscription in full, its terms may still be paid for. They stay, unless a newer subscription claims the slot. */
export function isSpared(own: ProductTerm[], claim: Claim | undefined, inDoubt: Subscription[]): boolean {
  return inDoubt.some(
    ({ id, createdAt }) =>
      own.some(({ externalReference }) => externalReference === id) &&
      (!claim || isBefore(claim.subscription.createdAt, createdAt)),
  );
}

/** A term of staff's that the claim may not replace. A trial gives way, unless the claim is paused and would give nothing. */
export function staffsTerm(draft: Draft, { own, isForced }: SlotScope, claim: Claim): ProductTerm | undefined {
  const holder = holderNow(draft);
  if (isForced || !holder || hasId(own, holder.id)) return undefined;
  const trialGivesWay = claim.status !== 'paused' || own.length > 0;
  const staffs = occupantsOf(draft, draft.slot, draft.now).filter(({ id }) => !hasId(own, id));
  return staffs.find((term) => !(isBareTrial(term) && trialGivesWay));
}
