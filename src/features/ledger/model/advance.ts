import { earlierEnd, hasPassed, type Instant } from '../../../platform/values/time.ts';
import type { Booking } from './booking.ts';
import { carryOut } from './carry-out.ts';
import { uncover } from './cover.ts';
import { type Holdings, holderOf } from './holdings.ts';
import { canExpire, hasExpired, hasStarted, isHeld, type Overlay, type ProductTerm } from './term.ts';
import { asEnded, withTrialAsOf } from './transitions.ts';

/** A booking as it is carried out. */
export interface Act {
  booking: Booking;
  /** The term that held the slot just before, even if that term ends at this very instant. */
  previous: ProductTerm | undefined;
  /** The term that the booking names, else `previous`. */
  term: ProductTerm | undefined;
}

export interface Step {
  at: Instant;
  holdings: Holdings;
  acts: Act[];
}

/** The next instant at which time changes something. It expects holdings that `advance` has seen. */
export function nextChange({ terms, bookings, overlays }: Holdings): Instant | null {
  let next = bookings[0]?.at ?? null;
  for (const term of terms) {
    if (term.state === 'in_force') next = earlierEnd(next, term.activeFrom);
    if (canExpire(term)) next = earlierEnd(next, term.expiresAt);
  }
  for (const overlay of overlays) {
    if (isHeld(overlay)) next = earlierEnd(next, overlay.inForceSince ? overlay.endsAt : overlay.startsAt);
  }
  return next;
}

/** Applies all that is due, as of `at`. */
export function advance(holdings: Holdings, at: Instant): Step {
  const { holdings: arrived, acts } = arrive(holdings, at);
  const terms = arrived.terms.map((term) => age(term, at));
  const overlays = arrived.overlays.map((overlay) => ageOverlay(overlay, at));
  return { at, acts, holdings: { terms, archived: arrived.archived, bookings: arrived.bookings, overlays } };
}

/** The first half of an instant. Bookings come before ends, so that they find a term that ends just then. */
export function arrive(holdings: Holdings, at: Instant): Step {
  const acts: Act[] = [];
  let next = uncover(holdings, at);
  for (let [booking] = next.bookings; booking && hasPassed(booking.at, at); [booking] = next.bookings) {
    const previous = holderOf(next, booking.slot, at);
    const termId = ('termId' in booking && booking.termId) || previous?.id;
    next = carryOut({ ...next, bookings: next.bookings.slice(1) }, booking, previous, at);
    acts.push({ booking, previous, term: next.terms.find(({ id }) => id === termId) });
  }
  return { at, acts, holdings: next };
}

function age(term: ProductTerm, at: Instant): ProductTerm {
  if (canExpire(term) && hasExpired(term, at)) return asEnded(term, 'expired', at);
  const isTrialOver = term.state === 'in_force' && hasPassed(term.activeFrom, at);
  return isTrialOver ? { ...withTrialAsOf(term, at), phaseSince: at } : term;
}

export function ageOverlay(overlay: Overlay, at: Instant): Overlay {
  if (isHeld(overlay) && hasPassed(overlay.endsAt, at)) return { ...overlay, status: 'expired', inForceSince: null };
  const inForceSince = isHeld(overlay) && hasStarted(overlay, at) ? (overlay.inForceSince ?? at) : null;
  return inForceSince === overlay.inForceSince ? overlay : { ...overlay, inForceSince };
}
