import type { Instant } from '../../../platform/values/time.ts';
import { allowsAddon, type Product } from '../../catalog/model.ts';
import type { Alter, Begin, Booking, Cancel, Dated, Slot } from './booking.ts';
import { covers, underTrial } from './cover.ts';
import {
  beginningOf,
  type Holdings,
  occupantsOf,
  termsIn,
  withChangedBooking,
  withoutBookings,
  withTerms,
} from './holdings.ts';
import { hasExpired, isHeld, isLive, type ProductTerm } from './term.ts';
import { asCutShort, asEnded, asInForce, asPaused } from './transitions.ts';

/** What a booking does when its time comes. A booking that finds nothing to do leaves the terms as they are. */
export function carryOut(holdings: Holdings, booking: Booking, holder: ProductTerm | undefined, at: Instant): Holdings {
  if (booking.action === 'begin') return begin(holdings, booking, holder, at);
  if (!holder) return holdings;
  switch (booking.action) {
    case 'alter':
      return alter(holdings, booking, holder, at);
    case 'cancel':
      return cancel(holdings, booking, at);
    case 'pause':
      if (holder.state === 'paused' || hasExpired(holder, at)) return holdings;
      return withTerms(holdings, [{ ...asPaused(holder, booking), phaseSince: at }]);
    case 'resume':
      if (holder.state !== 'paused' || hasExpired(holder, at)) return holdings;
      return withTerms(holdings, [{ ...asInForce(holder, at), phaseSince: at }]);
  }
}

function begin(holdings: Holdings, booking: Dated & Begin, holder: ProductTerm | undefined, at: Instant): Holdings {
  const term = holdings.terms.find(({ id }) => id === booking.termId);
  if (term?.state !== 'booked') return holdings;
  if (hasExpired(term, at)) return withTerms(holdings, [asEnded(term, 'expired', at)]);

  const displaced = occupantsOf(holdings, booking.slot, at).map((other) => {
    if ((isLive(other) || other.expiresPaused) && hasExpired(other, at)) return asEnded(other, 'expired', at);
    return covers(booking, term) ? underTrial(other) : asEnded(other, 'replaced', at);
  });
  const quantity = booking.keepsQuantity && holder ? holder.quantity : term.quantity;
  const begun = withTerms(holdings, [...displaced, { ...asInForce(term, at), quantity }]);
  return dropAddons(begun, booking.endsAddons ?? [], at);
}

function alter(holdings: Holdings, booking: Alter, term: ProductTerm, at: Instant): Holdings {
  const { quantity = term.quantity, becomesTrial } = booking;
  if (quantity === term.quantity && !becomesTrial) return holdings;
  const trial = becomesTrial && { isTrial: true, activeFrom: null };
  return withTerms(holdings, [{ ...term, ...trial, quantity, phaseSince: at }]);
}

function cancel(holdings: Holdings, { slot, endReason, endsAddons = [] }: Dated & Cancel, at: Instant): Holdings {
  const ended = [slot, ...endsAddons]
    .flatMap((each) => occupantsOf(holdings, each, at))
    .map((term) => asCutShort(term, endReason, at));
  const orphans = endsAddons.flatMap((addon) => bookedBeforeNextTerm(holdings, addon));
  return withoutBookings(withTerms(holdings, ended), orphans, at);
}

function bookedBeforeNextTerm({ bookings }: Holdings, slot: Slot): Booking[] {
  const own = bookings.filter((booking) => booking.slot === slot);
  const next = own.findIndex(({ action }) => action === 'begin');
  return next < 0 ? own : own.slice(0, next);
}

/** Ends add-ons that a package does not allow, with all that is booked for them. */
export function dropAddons<Own extends Holdings>(holdings: Own, keys: readonly string[], at: Instant): Own {
  const held = keys.flatMap((key) => termsIn(holdings, key).filter(isHeld));
  const dropped = held.map((term) => asEnded(term, 'replaced', at));
  const booked = holdings.bookings.filter(({ slot }) => slot !== null && keys.includes(slot));
  return withoutBookings(withTerms(holdings, dropped), booked, at);
}

/** A booked move no longer ends the add-ons that its package has come to allow. */
export function spareAllowedAddons<Own extends Holdings>(
  holdings: Own,
  terms: ProductTerm[],
  base: Product | undefined,
): Own {
  return terms
    .map((term) => beginningOf(holdings, term))
    .reduce((next, move) => {
      if (!move?.endsAddons) return next;
      return withChangedBooking(next, {
        ...move,
        endsAddons: move.endsAddons.filter((key) => !allowsAddon(base, key)),
      });
    }, holdings);
}
