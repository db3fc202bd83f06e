import { conflict, found, invalid } from '../../../platform/errors.ts';
import { hasId } from '../../../platform/values/objects.ts';
import { compareInstants } from '../../../platform/values/time.ts';
import { type Booking, nameOfSlot } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdraw, withdrawBookings } from '../../ledger/model/edits.ts';
import { beginningOf } from '../../ledger/model/holdings.ts';
import { productOf } from '../../ledger/model/term.ts';
import { bringBack } from '../../ledger/model/undo.ts';
import { clashesAdded } from '../rules/clashes.ts';
import { refusedIn, withdrawDependents } from '../rules/dependents.ts';
import { isOnSale } from '../rules/package-rules.ts';
import type { WithdrawInput } from './model.ts';

/** Undoes one booking, or all of the slot's, and with them the bookings that would have been refused without. */
export function undoBookings(draft: Draft, input: WithdrawInput): Draft {
  const named = bookingNamed(draft, input);
  if (input.restore) return undoCancellation(draft, named);
  return withdrawConsequences(draft, named ? withdrawBookings(draft, [named]) : withdraw(draft, () => true));
}

function bookingNamed({ bookings, slot }: Draft, { bookingId, addonKey }: WithdrawInput): Booking | undefined {
  if (!bookingId) return undefined;
  const named = found(
    bookings.find(({ id }) => id === bookingId),
    'booking',
  );
  if (addonKey && named.slot !== slot)
    throw invalid(`bookingId is for ${nameOfSlot(named.slot)}, not ${nameOfSlot(slot)}`);
  return named;
}

/** Puts the schedule back as it was before a cancellation was booked, wholly or not at all. */
function undoCancellation(draft: Draft, named: Booking | undefined): Draft {
  const cancellation =
    named ?? draft.bookings.findLast(({ slot, action }) => slot === draft.slot && action === 'cancel');
  if (!cancellation) throw conflict('not_restorable', `${nameOfSlot(draft.slot)} has no booked cancellation to undo`);
  if (cancellation.action !== 'cancel')
    throw invalid('restore is only for a cancellation, and bookingId names another booking');
  const refusal = (why: string) => conflict('not_restorable', `${why}; withdraw the cancellation without restore`);
  const { displaced, slot } = cancellation;
  if (!displaced)
    throw refusal(
      `${nameOfSlot(slot)} has been changed since the cancellation, by a call or by moving holders, or the cancellation was not booked by cancel`,
    );

  const after = bringBack(withdrawBookings(draft, [cancellation]), displaced);
  const stillBooked = withdrawConsequences(draft, after).bookings;
  const refused = refusedIn(after).flatMap(({ booking }) => (hasId(displaced.bookings, booking.id) ? booking : []));
  for (const { kind, key } of displaced.terms) {
    const product = productOf({ kind, key }, draft.catalog);
    if (!product || !isOnSale(draft, product)) throw refusal(`${kind} ${key} was booked, and is no longer sold`);
  }
  const impossible = after.bookings.find(({ id }) => !hasId(stillBooked, id) || hasId(refused, id));
  if (impossible)
    throw refusal(`what was booked for ${nameOfSlot(impossible.slot)} at ${impossible.at} would no longer be possible`);
  return after;
}

/** A package that is given back may forbid an add-on. Whichever of the two terms starts later is then withdrawn. */
function withdrawConsequences(before: Draft, proposed: Draft): Draft {
  const after = withdrawDependents(before, proposed);
  const [clash] = clashesAdded(before, after);
  const later = (clash ? [clash.base, clash.addon] : [])
    .flatMap(({ term }) => beginningOf(after, term) ?? [])
    .sort((a, b) => compareInstants(a.at, b.at))
    .at(-1);
  return later ? withdrawConsequences(before, withdrawBookings(after, [later])) : after;
}
