import { isBefore } from '../../../../../src/platform/values/time.ts';
import { occupantsOf } from '../../ledger/rules/carry-out.ts';
import { holderOf } from '../../ledger/rules/holdings.ts';
import { isBareTrial, type ProductTerm } from '../../ledger/rules/terms.ts';
import type { Billing, Subscription } from '../provider.ts';
import { type Claim, SYNCED } from './claims.ts';
import type { Memory } from './memory.ts';
import type { SyncDesk } from './write-slot.ts';

/** What one company pays for. */
export interface Payments {
  billing: Billing;
  subscriptions: Subscription[];
  memory: Memory;
}

/**
 * A row from before the sync is its own if it has the subscription's id. One that staff switch on, with
 * a source of their own, after that subscription has ended is theirs, though it keeps the reference.
 */
export function isOwn(
  { source, externalReference }: ProductTerm,
  { billing, subscriptions, memory }: Payments,
): boolean {
  if (!externalReference) return false;
  if (source === SYNCED && billing.provider.isSubscriptionId(externalReference)) return true;
  const isListed = subscriptions.some(({ id }) => id === externalReference);
  return isListed && (source === SYNCED || !memory.ended.includes(externalReference));
}

/** What came from a subscription that Core cannot read in full may still be paid for, unless a newer one replaces it. */
export function isSpared(own: ProductTerm[], claim: Claim | undefined, inDoubt: Subscription[]): boolean {
  return inDoubt.some(
    ({ id, createdAt }) =>
      own.some(({ externalReference }) => externalReference === id) &&
      (!claim || isBefore(claim.subscription.createdAt, createdAt)),
  );
}

/** What staff have put in the slot that the claim may not replace. A trial gives way, but only to access. */
export function staffsTerm({ holdings, slot, now, own, isForced }: SyncDesk, claim: Claim): ProductTerm | undefined {
  const holder = holderOf(holdings, slot, now);
  if (isForced || !holder || own.includes(holder)) return undefined;
  const trialGivesWay = claim.status !== 'paused' || own.length > 0;
  return occupantsOf(holdings, slot, now).find((term) => !own.includes(term) && !(isBareTrial(term) && trialGivesWay));
}
