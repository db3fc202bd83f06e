import { hasId } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Act } from '../../ledger/model/advance.ts';
import type { Booking } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdrawBookings } from '../../ledger/model/edits.ts';
import { actsOf } from '../../ledger/model/schedule.ts';
import { hasExpired, isLive, type ProductTerm } from '../../ledger/model/term.ts';
import { whyNotAssignable } from './package-rules.ts';

/** Whether a term that holds its slot at `at` is in force then, or ends exactly then. */
export function canBeChanged(term: ProductTerm | undefined, at: Instant): term is ProductTerm {
  return term !== undefined && (isLive(term) || term.paidUntil === at || term.expiresAt === at);
}

/** Whether a booking has what it needs in its own slot. */
export function fits({ booking, previous }: Act): boolean {
  const isSlotTaken = previous !== undefined && !hasExpired(previous, booking.at);
  switch (booking.action) {
    case 'begin':
      if (booking.operation === 'upsert') return true;
      return booking.operation === 'start' ? !isSlotTaken : canBeChanged(previous, booking.at);
    case 'alter':
      return canBeChanged(previous, booking.at);
    case 'cancel':
      return previous !== undefined;
    case 'pause':
      return isSlotTaken;
    case 'resume':
      return previous?.state === 'paused';
  }
}

/** Withdraws the bookings that made sense before a change, and would be refused after it. */
export function withdrawDependents(before: Draft, after: Draft, only?: Booking['action']): Draft {
  const refused = refusedIn(after).filter(
    ({ booking }) => hasId(before.bookings, booking.id) && booking.action === (only ?? booking.action),
  );
  const alreadyRefused = refused.length > 0 ? refusedIn(before).map(({ booking }) => booking) : [];
  const dependents = refused.filter(({ booking }) => !hasId(alreadyRefused, booking.id));
  if (dependents.length === 0) return after;
  // Check bookings in time order: withdrawing one that acts on a term can make a later one valid or invalid.
  const first = dependents.findIndex(({ term }) => term);
  const batch = (first < 0 ? dependents : dependents.slice(0, first + 1)).map(({ booking }) => booking);
  return withdrawDependents(before, withdrawBookings(after, batch), only);
}

/** The bookings that would be refused if they were asked for now. */
export function refusedIn(draft: Draft): Act[] {
  const breaksRule = ({ booking, term, previous }: Act) =>
    booking.action === 'begin' && term && whyNotAssignable(draft, term, booking.at, previous);
  return actsOf(draft).filter((act) => !fits(act) || breaksRule(act));
}
