import { endsBefore, type Instant } from '../../../../../src/platform/values/time.ts';
import { type Booking, bookedAfter, type Holdings, slotOf, termsIn, withdraw } from '../../ledger/rules/holdings.ts';
import { actsOf } from '../../ledger/rules/schedule.ts';
import { isBareTrial, isHeld, type ProductTerm } from '../../ledger/rules/terms.ts';
import { endingAt, supersedeCovered } from '../rules/renewal.ts';
import type { TermInput } from './model.ts';

export interface Translation {
  holdings: Holdings;
  /** The term that the upsert is about, as it leaves it. */
  term: ProductTerm;
}

/** An upsert's end is exact, with no grace. The end that a row shows can be sent back, and changes nothing. */
export function withEnd(term: ProductTerm, endsAt: Instant | null | undefined): ProductTerm {
  const isUnchanged = endsAt === undefined || endsAt === (isHeld(term) ? term.endsAt : term.expiresAt);
  return isUnchanged ? term : endingAt(term, endsAt);
}

/** Withdraws what a new end reaches beyond: the term's cancellation and, if it is longer than it was, its moves. */
export function withdrawOvertaken(
  holdings: Holdings,
  stored: ProductTerm,
  term: ProductTerm,
  { endsAt }: TermInput,
): Holdings {
  const isLonger = endsBefore(stored.expiresAt, term.expiresAt);
  const overridesCut = endsAt !== undefined && endsBefore(stored.endsAt, endsAt);
  const overtaken = bookedAfter(holdings, term).filter(
    ({ action, at }) => action === 'begin' && isLonger && endsBefore(at, term.expiresAt),
  );
  const moved = withdraw(holdings, (booking) => overtaken.includes(booking));
  const uncut = withdrawOwn(
    moved,
    term,
    ({ action, at }) => action === 'cancel' && overridesCut && endsBefore(at, term.expiresAt),
  );
  const outlastsCovered = termsIn(uncut, slotOf(term)).every(
    (other) => !other.isCovered || !endsBefore(term.expiresAt, other.paidUntil),
  );
  return stored.inForceSince && !isBareTrial(term) && outlastsCovered ? supersedeCovered(uncut, term) : uncut;
}

/** Withdraws those of the bookings that will act on the term which match. */
export function withdrawOwn(holdings: Holdings, term: ProductTerm, matches: (booking: Booking) => boolean): Holdings {
  if (!holdings.bookings.some(matches)) return holdings;
  const own = actsOf(holdings).filter((act) => act.term?.id === term.id && act.booking.action !== 'begin');
  return withdraw(holdings, (booking) => matches(booking) && own.some((act) => act.booking === booking));
}
