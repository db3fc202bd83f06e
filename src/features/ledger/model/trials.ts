import { endsBefore } from '../../../platform/values/time.ts';
import { type Begin, type Booking, begins } from './booking.ts';
import { covers, isCovered, termsUnderTrial } from './cover.ts';
import { type Draft, holderNow } from './draft.ts';
import { endTerms, putTerms } from './edits.ts';
import { beginningOf, termsIn, termsOf } from './holdings.ts';
import { termAt } from './schedule.ts';
import { hasExpired, isBareTrial, type ProductTerm } from './term.ts';
import { asCovered } from './transitions.ts';

// All that an instruction may ask or do about a trial and the terms that it covers. `cover.ts` says what time does with them.

/** The paid term that waits under the slot's trial now. */
export function paidTermWaiting(draft: Draft): ProductTerm | undefined {
  return termsUnderTrial(draft, draft.slot, draft.now).findLast((term) => !hasExpired(term, draft.now));
}

/** The paid term that waits under a trial, or that will once the trial has begun. */
export function paidTermUnder(draft: Draft, trial: ProductTerm): ProductTerm | undefined {
  const beginning = beginningOf(draft, trial);
  if (!beginning) return paidTermWaiting(draft);
  if (beginning.operation !== 'change') return undefined;
  const previous = termAt(draft, beginning.at, ({ at }) => at === beginning.at);
  return previous && isBareTrial(previous) ? paidTermUnder(draft, previous) : previous;
}

/** Whether a term holds its slot, or would but for a trial, and has time left. */
export function isRunning(draft: Draft, term: ProductTerm): boolean {
  return (isCovered(term) || term.id === holderNow(draft)?.id) && !hasExpired(term, draft.now);
}

/** Whether selling this term would only go back to the product that the company had before a trial. */
export function returnsFromTrial(draft: Draft, term: ProductTerm): boolean {
  return termsOf(draft, term).some(isCovered);
}

/** Whether a booking begins a trial that will give the slot back. */
export function onlyInterrupts({ terms }: Draft, booking: Booking & Begin): boolean {
  return terms.some((term) => begins(booking, term) && covers(booking, term));
}

/** A renewed trial runs out its days and then is active. It no longer gives way to an earlier term. */
export function buyTrial(draft: Draft, trial: ProductTerm, renewed: ProductTerm): Draft {
  const outlived = trial.id === holderNow(draft)?.id ? termsUnderTrial(draft, draft.slot, draft.now) : [];
  return endTerms(putTerms(draft, [{ ...renewed, activeFrom: trial.paidUntil }]), outlived, 'replaced');
}

/** Ends the terms under a trial that an upsert has converted, if the converted term lasts as long as they were paid for. */
export function endOutlastedTerms(draft: Draft, converted: ProductTerm): Draft {
  const waiting = termsIn(draft, draft.slot).filter(isCovered);
  const outlastsAll = waiting.every(({ paidUntil }) => !endsBefore(converted.expiresAt, paidUntil));
  return outlastsAll && !isBareTrial(converted) ? endTerms(draft, waiting, 'replaced') : draft;
}

/** Stores a live term that is to wait until the slot's trial is over. */
export function putUnderTrial(draft: Draft, term: ProductTerm): Draft {
  return putTerms(draft, [asCovered(term)]);
}
