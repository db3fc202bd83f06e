import { groupBy } from '../../../platform/values/objects.ts';
import { type Instant, isBefore } from '../../../platform/values/time.ts';
import { productPaidBy } from '../../catalog/billing-products.ts';
import { occupantsOf } from '../../ledger/rules/carry-out.ts';
import { BASE, type Holdings, holderOf, slotOf, termsIn } from '../../ledger/rules/holdings.ts';
import { isBareTrial, isHeld, type ProductTerm } from '../../ledger/rules/terms.ts';
import { type Desk, nameOf } from '../../subscriptions/rules/desk.ts';
import type { Billing, Subscription } from '../provider.ts';
import { type Claim, hasLapsed, SYNCED, statusGiven, strongestLast } from './claims.ts';
import { duplicateSubscription, type Finding, slotHeld, unknownStatus, unmappedPrice } from './differences.ts';
import type { Memory } from './memory.ts';
import { end, give, type SyncDesk } from './write-slot.ts';

/** What one company pays for, and how far the sync may go. */
export interface Payments {
  billing: Billing;
  subscriptions: Subscription[];
  memory: Memory;
  isForced: boolean;
  endsNothing: boolean;
}

export interface Plan {
  holdings: Holdings;
  findings: Finding[];
  /** How many of the sync's own terms were held, and how many of those are no longer paid for. */
  synced: number;
  unpaid: number;
}

/** Turns what is paid for into terms and differences. */
export function plan(desk: Desk, payments: Payments): Plan {
  const { companyId, now } = desk;
  const { claims, findings } = claimsOf(desk, payments);
  const inDoubt = payments.subscriptions.filter(({ id }) => findings.some((finding) => finding.subscriptionId === id));
  const allOwn = desk.holdings.terms.filter((term) => isHeld(term) && isOwn(term, payments));
  const claimsIn = groupBy(claims.sort(strongestLast), ({ product }) => slotOf(product));
  const result: Plan = { holdings: desk.holdings, findings, synced: allOwn.length, unpaid: 0 };

  for (const slot of new Set([BASE, ...claimsIn.keys(), ...allOwn.map(slotOf)])) {
    const own = termsIn(result.holdings, slot).filter((term) => allOwn.includes(term));
    const slotDesk: SyncDesk = { ...desk, holdings: result.holdings, slot, own, isForced: payments.isForced };
    const all = claimsIn.get(slot) ?? [];
    const live = all.filter((claim) => !hasLapsed(claim, now));
    const claim = live.at(-1);
    if (isSpared(own, claim, inDoubt)) continue;

    if (claim) {
      for (const { subscription } of live.slice(0, -1))
        findings.push(duplicateSubscription(companyId, nameOf(slot), subscription, claim.subscription));
      const obstacle = staffsTerm(slotDesk, claim);
      if (obstacle) findings.push(slotHeld(companyId, nameOf(slot), claim.subscription, obstacle.key));
      else result.holdings = give(slotDesk, claim);
    } else if (own.length > 0) {
      result.unpaid += own.length;
      if (!payments.endsNothing) result.holdings = end(slotDesk, all);
    }
  }
  return result;
}

function claimsOf({ companyId, catalog }: Desk, payments: Payments): { claims: Claim[]; findings: Finding[] } {
  const { billing, subscriptions, memory } = payments;
  const claims: Claim[] = [];
  const findings: Finding[] = [];
  for (const subscription of subscriptions) {
    if (subscription.state === 'unknown') findings.push(unknownStatus(companyId, subscription));
    const status = statusGiven(subscription);
    if (!status) continue;
    const unpaidSince: Instant | undefined =
      subscription.state === 'overdue' ? memory.unpaidSince[subscription.id] : undefined;
    for (const item of subscription.items.filter(({ quantity }) => quantity > 0)) {
      const product = productPaidBy(catalog, billing.provider.name, item);
      if (!product) {
        findings.push(unmappedPrice(companyId, subscription, item));
        continue;
      }
      const graceDays = Math.max(billing.graceDays, product.graceDays);
      claims.push({ subscription, item, product, status, paidUntil: unpaidSince ?? item.periodEnd, graceDays });
    }
  }
  return { claims, findings };
}

/**
 * A row from before the sync is its own if it has the subscription's id. One that staff switch on
 * after that subscription has ended is theirs, though it keeps the reference.
 */
function isOwn({ source, externalReference }: ProductTerm, { billing, subscriptions, memory }: Payments): boolean {
  if (!externalReference) return false;
  if (source === SYNCED && billing.provider.isSubscriptionId(externalReference)) return true;
  const isListed = subscriptions.some(({ id }) => id === externalReference);
  return isListed && (source === SYNCED || !memory.ended.includes(externalReference));
}

/** What came from a subscription that Core cannot read in full may still be paid for, unless a newer one replaces it. */
function isSpared(own: ProductTerm[], claim: Claim | undefined, inDoubt: Subscription[]): boolean {
  return inDoubt.some(
    ({ id, createdAt }) =>
      own.some(({ externalReference }) => externalReference === id) &&
      (!claim || isBefore(claim.subscription.createdAt, createdAt)),
  );
}

/** What staff have put in the slot that the claim may not replace. A trial gives way, but only to access. */
function staffsTerm({ holdings, slot, now, own, isForced }: SyncDesk, claim: Claim): ProductTerm | undefined {
  const holder = holderOf(holdings, slot, now);
  if (isForced || !holder || own.includes(holder)) return undefined;
  const trialGivesWay = claim.status !== 'paused' || own.length > 0;
  return occupantsOf(holdings, slot, now).find((term) => !own.includes(term) && !(isBareTrial(term) && trialGivesWay));
}
