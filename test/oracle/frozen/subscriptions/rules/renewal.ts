import { patched } from '../../../../../src/platform/values/objects.ts';
import { addDays, compareInstants, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import { type Holdings, holderOf, slotOf, termsIn, withTerms } from '../../ledger/rules/holdings.ts';
import { asEnded, endOf, hasPassed, hasStarted, isHeld, type ProductTerm } from '../../ledger/rules/terms.ts';
import type { Desk } from './desk.ts';

const LATE_RENEWAL_DAYS = 30;

/** The term with another paid end, and access for `graceDays` beyond it. */
export function endingAt(term: ProductTerm, paidUntil: Instant | null, graceDays = 0): ProductTerm {
  const expiresAt = paidUntil && graceDays > 0 ? addDays(paidUntil, graceDays) : paidUntil;
  const activeFrom = term.activeFrom && hasPassed(paidUntil, term.activeFrom) ? null : term.activeFrom;
  return { ...term, paidUntil, expiresAt, endsAt: expiresAt, activeFrom, billingDay: null };
}

/** An omitted source or reference is kept. */
export function labelled(
  term: ProductTerm,
  sent: Partial<Pick<ProductTerm, 'source' | 'externalReference'>>,
): ProductTerm {
  return {
    ...term,
    source: patched(sent.source, term.source),
    externalReference: patched(sent.externalReference, term.externalReference),
  };
}

/** The term that left the slot last. One that was withdrawn before its start never had it. */
export function lastEnded({ holdings, slot }: Desk): ProductTerm | undefined {
  return termsIn(holdings, slot)
    .filter((term) => !isHeld(term) && hasStarted(term, term.updatedAt))
    .sort((a, b) => compareInstants(endOf(a), endOf(b)) || compareInstants(a.startsAt, b.startsAt))
    .at(-1);
}

/** Why a term that is no longer held cannot be brought back, if it cannot. */
export function whyNotRenewableLate(desk: Desk, term: ProductTerm): string | undefined {
  const { holdings, slot, now } = desk;
  const holder = holderOf(holdings, slot, now);
  if (holder) return `has ended, and ${holder.key} has taken its place`;
  if (term.status !== 'expired' || !term.expiresAt || !hasPassed(term.expiresAt, now)) return `is ${term.status}`;
  if (lastEnded(desk)?.status === 'cancelled') return 'has ended, and what followed it was cancelled';
  const isInTime = isBefore(now, addDays(term.expiresAt, LATE_RENEWAL_DAYS));
  return isInTime ? undefined : `expired more than ${LATE_RENEWAL_DAYS} days ago`;
}

/** Once a trial is bought, it no longer gives way to what it covered. */
export function supersedeCovered(holdings: Holdings, trial: ProductTerm): Holdings {
  const covered = termsIn(holdings, slotOf(trial)).filter(({ isCovered }) => isCovered && !trial.isCovered);
  return withTerms(holdings, ...covered.map((term) => asEnded(term, 'inactive')));
}
