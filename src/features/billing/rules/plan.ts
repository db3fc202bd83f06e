import { groupBy } from '../../../platform/values/objects.ts';
import { productPaidBy } from '../../catalog/billing-products.ts';
import { nameOfSlot, slotOf } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import type { Holdings } from '../../ledger/model/holdings.ts';
import { isHeld } from '../../ledger/model/term.ts';
import { type Claim, hasLapsed, statusGiven, strongestLast } from './claims.ts';
import { duplicateSubscription, type Finding, slotHeld, unknownStatus, unmappedPrice } from './differences.ts';
import { isOwn, isSpared, type Payments, staffsTerm } from './ownership.ts';
import { end, give } from './write-slot.ts';

/** How far the sync may go. */
interface Bounds {
  isForced: boolean;
  endsNothing: boolean;
}

export interface Plan {
  holdings: Holdings;
  findings: Finding[];
  /** How many of the sync's own terms were held, and how many of those are no longer paid for. */
  synced: number;
  unpaid: number;
  /** The subscriptions whose terms were left alone, for lack of knowing what they pay for. */
  spared: (string | null)[];
}

/** Turns what is paid for into terms and differences. */
export function plan(start: Draft, payments: Payments & Bounds): Plan {
  const { companyId, now } = start;
  const { claims, findings } = claimsOf(start, payments);
  const isExtra = ({ subscriptionId, detail = '' }: Finding) =>
    payments.memory.extras[subscriptionId ?? '']?.includes(detail);
  const inDoubt = payments.subscriptions.filter(({ id }) =>
    findings.some((finding) => finding.subscriptionId === id && !isExtra(finding)),
  );
  const allOwn = start.terms.filter((term) => isHeld(term) && isOwn(term, payments));
  const claimsIn = groupBy(claims.sort(strongestLast), ({ product }) => slotOf(product));
  const result: Plan = { holdings: start, findings, synced: allOwn.length, unpaid: 0, spared: [] };

  for (const slot of new Set([...claimsIn.keys(), ...allOwn.map(slotOf)])) {
    const own = allOwn.filter((term) => slotOf(term) === slot);
    const draft = { ...start, ...result.holdings, slot };
    const scope = { own, isForced: payments.isForced };
    const all = claimsIn.get(slot) ?? [];
    const live = all.filter((claim) => !hasLapsed(claim, now));
    const claim = live.at(-1);
    const unread = inDoubt.filter((doubted) => !all.some(({ subscription }) => subscription.id === doubted.id));
    if (isSpared(own, claim, unread)) {
      result.spared.push(...own.map(({ externalReference }) => externalReference));
    } else if (claim) {
      for (const { subscription } of live.slice(0, -1))
        findings.push(duplicateSubscription(companyId, nameOfSlot(slot), subscription, claim.subscription));
      const obstacle = staffsTerm(draft, scope, claim);
      if (obstacle) findings.push(slotHeld(companyId, nameOfSlot(slot), claim.subscription, obstacle.key));
      else result.holdings = give(draft, scope, claim);
    } else if (own.length > 0) {
      result.unpaid += own.length;
      if (!payments.endsNothing) result.holdings = end(draft, scope, all);
    }
  }
  return result;
}

function claimsOf({ companyId, catalog }: Draft, payments: Payments): { claims: Claim[]; findings: Finding[] } {
  const { billing, subscriptions, memory } = payments;
  const claims: Claim[] = [];
  const findings: Finding[] = [];
  for (const subscription of subscriptions) {
    if (subscription.state === 'unknown') findings.push(unknownStatus(companyId, subscription));
    const status = statusGiven(subscription);
    if (!status) continue;
    const unpaidSince = subscription.state === 'overdue' ? memory.unpaidSince[subscription.id] : undefined;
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
