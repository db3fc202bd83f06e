import { changedItems, hasId } from '../../../platform/values/objects.ts';
import { type Booking, begins, type Displaced, type Slot, slotOf } from './booking.ts';
import { spareAllowedAddons } from './carry-out.ts';
import type { Draft } from './draft.ts';
import { type Holdings, withBooking, withChangedBooking, withTerms } from './holdings.ts';
import { type ProductTerm, productOf } from './term.ts';

// A booked cancellation remembers the bookings that it displaced, so that it can be undone. Pro is paid until February,
// and Max is booked from then. Cancelling at the period's end withdraws Max, and undoing the cancellation books Max again.

/** Gives the cancellation that `after` adds a record of what `before` had booked and `after` has not. */
export function rememberDisplaced(before: Draft, after: Draft): Draft {
  const [added] = changedItems(before.bookings, after.bookings);
  if (added?.action !== 'cancel') return after;
  const bookings = before.bookings.filter(({ id }) => !hasId(after.bookings, id)).map(withoutUndo);
  const terms = before.terms.filter((term) => bookings.some((booking) => begins(booking, term)));
  return withChangedBooking(after, { ...added, displaced: { bookings, terms } });
}

export function bringBack(draft: Draft, { bookings, terms }: Displaced): Draft {
  const booked = bookings.reduce((next, booking) => withBooking(next, booking), withTerms(draft, terms));
  return terms.reduce((next, term) => spareAllowedAddons(next, [term], productOf(term, draft.catalog)), booked);
}

/** Edits the terms that cancellations have displaced, so that such a term comes back as it would be had it stayed booked. */
export function withDisplacedTerms(holdings: Holdings, edit: (term: ProductTerm) => ProductTerm): Holdings {
  return holdings.bookings.reduce((next, booking) => {
    if (booking.action !== 'cancel' || !booking.displaced) return next;
    return withChangedBooking(next, {
      ...booking,
      displaced: { ...booking.displaced, terms: booking.displaced.terms.map(edit) },
    });
  }, holdings);
}

/** A cancellation can no longer be undone once an instruction has changed its slot, or a slot that a displaced booking would change. */
export function forgetOutdatedUndos(before: Holdings, proposed: Holdings): Holdings {
  const isOutdated = (booking: Booking) => {
    if (booking.action !== 'cancel' || !booking.displaced || !hasId(before.bookings, booking.id)) return false;
    const changed = slotsChanged(before, proposed, booking);
    return [booking.slot, ...booking.displaced.bookings.flatMap(slotsReachedBy)].some((slot) => changed.includes(slot));
  };
  if (!proposed.bookings.some(isOutdated)) return proposed;
  return {
    ...proposed,
    bookings: proposed.bookings.map((booking) => (isOutdated(booking) ? withoutUndo(booking) : booking)),
  };
}

function slotsReachedBy(booking: Booking): Slot[] {
  return [booking.slot, ...((booking.action === 'begin' && booking.endsAddons) || [])];
}

/** Selling an add-on updates the list of add-ons that `cancellation` ends, which is no change to its slot. */
function slotsChanged(before: Holdings, after: Holdings, cancellation: Booking): Slot[] {
  const bookings = [...changedItems(before.bookings, after.bookings), ...changedItems(after.bookings, before.bookings)];
  return [
    ...changedItems(before.terms, after.terms).map(slotOf),
    ...bookings.filter(({ id }) => id !== cancellation.id).map(({ slot }) => slot),
  ];
}

function withoutUndo(booking: Booking): Booking {
  if (booking.action !== 'cancel') return booking;
  const { displaced, ...bare } = booking;
  return bare;
}
