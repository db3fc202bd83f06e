import { found, invalid } from '../../../../../src/platform/errors.ts';
import { compareInstants } from '../../../../../src/platform/values/time.ts';
import { beginningOf, type Holdings, withdraw } from '../../ledger/rules/holdings.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { type Desk, nameOf } from '../rules/desk.ts';
import { clashesAdded } from '../rules/package-rules.ts';
import type { WithdrawInput } from './model.ts';

/** Undoes one booking, or all of the slot's, and with them those that would have been refused without. */
export function withdrawBookings(desk: Desk, { bookingId, addonKey }: WithdrawInput): Holdings {
  const { holdings, slot } = desk;
  const named =
    bookingId &&
    found(
      holdings.bookings.find(({ id }) => id === bookingId),
      'booking',
    );
  if (named && addonKey && named.slot !== slot)
    throw invalid(`bookingId is for ${nameOf(named.slot)}, not ${nameOf(slot)}`);
  return settleDependents(
    desk,
    withdraw(holdings, (booking) => (named ? booking === named : booking.slot === slot)),
  );
}

/** A term that is given back may meet one that the package's list forbids. The later of the two goes. */
function settleDependents(desk: Desk, proposed: Holdings): Holdings {
  const holdings = withdrawDependents(desk, proposed);
  const [clash] = clashesAdded(desk, holdings);
  const later = (clash ? [clash.base, clash.addon] : [])
    .flatMap(({ term }) => beginningOf(holdings, term) ?? [])
    .sort((a, b) => compareInstants(a.at, b.at))
    .at(-1);
  return later
    ? settleDependents(
        desk,
        withdraw(holdings, (booking) => booking === later),
      )
    : holdings;
}
