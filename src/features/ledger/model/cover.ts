import { compareInstants, endsBefore, type Instant } from '../../../platform/values/time.ts';
import { type Begin, type Slot, slotOf } from './booking.ts';
import { type Holdings, holderOf, termsIn, withTerms } from './holdings.ts';
import { canExpire, hasExpired, hasStarted, isBareTrial, isLive, type ProductTerm } from './term.ts';
import { asCovered, asEnded, asInForce } from './transitions.ts';

// A trial that is taken by `change`, with nothing bought after it, covers the term that it finds in the slot.
// Pro is paid until February and Max is tried for a week: Pro waits, and comes back when the week is over.
// A paused term waits in the same way, but stays in the state `paused` so that it comes back paused.

/** Whether the term that a booking begins will cover the slot's terms, rather than replace them. */
export function covers({ operation }: Begin, term: ProductTerm): boolean {
  return operation === 'change' && isBareTrial(term);
}

export function underTrial(term: ProductTerm): ProductTerm {
  return isLive(term) ? asCovered(term) : term;
}

/** Whether a term would be in force but for a trial. Its own end takes effect only once the trial is over. */
export function isCovered({ state }: ProductTerm): boolean {
  return state === 'covered';
}

/** The terms of a slot that wait for a trial to end, paused ones too. Trials can be stacked; the lowest term is last. */
export function termsUnderTrial(holdings: Holdings, slot: Slot, at: Instant): ProductTerm[] {
  return termsIn(holdings, slot)
    .filter((term) => isUnderTrial(holdings, term, at))
    .sort(uppermostFirst);
}

function isUnderTrial(holdings: Holdings, term: ProductTerm, at: Instant): boolean {
  if (term.state !== 'paused') return isCovered(term);
  const holder = holderOf(holdings, slotOf(term), at);
  return holder !== undefined && holder.id !== term.id && isBareTrial(holder) && hasStarted(term, at);
}

function uppermostFirst(a: ProductTerm, b: ProductTerm): number {
  return compareInstants(b.startsAt, a.startsAt) || Number(b.isTrial) - Number(a.isTrial);
}

/** Each trial that is over by `at` gives way to the term under it. */
export function uncover(holdings: Holdings, at: Instant): Holdings {
  const waiting = holdings.terms.filter((term) => isUnderTrial(holdings, term, at)).sort(uppermostFirst);
  return waiting.reduce((next, term) => {
    const back = { ...(isLive(term) ? asInForce(term, at) : term), phaseSince: at };
    const holder = holderOf(next, slotOf(term), at);
    if (!holder?.inForceSince && !holder?.isTrial) return withTerms(next, [back]);
    if (!canExpire(holder) || !hasExpired(holder, at)) return next;
    // The trial goes last, because a row shows the last of its ended terms.
    if (isLive(term) && endsBefore(term.expiresAt, at)) return withTerms(next, [asEnded(term, 'expired', at), holder]);
    return withTerms(next, [asEnded(holder, 'expired', at), back]);
  }, holdings);
}
