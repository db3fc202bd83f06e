import { found, invalid } from '../../../platform/errors.ts';
import { compareInstants } from '../../../platform/values/time.ts';
import { nameOfSlot } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdraw, withdrawBookings } from '../../ledger/model/edits.ts';
import { beginningOf } from '../../ledger/model/holdings.ts';
import { clashesAdded } from '../rules/clashes.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import type { WithdrawInput } from './model.ts';

/** Undoes one booking, or all of the slot's, and with them the bookings that would have been refused without. */
export function undoBookings(draft: Draft, { bookingId, addonKey }: WithdrawInput): Draft {
  if (!bookingId) {
    const emptied = withdraw(draft, () => true);
    return withdrawConsequences(draft, emptied);
  }
  const named = found(
    draft.bookings.find(({ id }) => id === bookingId),
    'booking',
  );
  if (addonKey && named.slot !== draft.slot)
    throw invalid(`bookingId is for ${nameOfSlot(named.slot)}, not ${nameOfSlot(draft.slot)}`);
  return withdrawConsequences(draft, withdrawBookings(draft, [named]));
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
