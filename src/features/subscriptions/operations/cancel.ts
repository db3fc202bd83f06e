import { sortedSet } from '../../../platform/values/objects.ts';
import { BASE } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { book, withdrawFrom } from '../../ledger/model/edits.ts';
import { termsIn } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { isHeld, productOf } from '../../ledger/model/term.ts';
import { rememberDisplaced } from '../../ledger/model/undo.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import type { TimedInput } from './model.ts';
import { instantOf } from './timing.ts';

/** The slot is empty from `at` on, with no grace. */
export function cancel(draft: Draft, input: TimedInput): Draft {
  if (holdsNothing(draft)) return draft;
  const at = instantOf(draft, input.at);
  const cleared = withdrawFrom(draft, at);
  if (!termAt(cleared, at)) return withdrawDependents(draft, cleared);
  const addons = draft.slot === BASE && { endsAddons: addonsRequiringBase(draft) };
  const booked = book(cleared, at, { action: 'cancel', endReason: 'cancelled', ...addons });
  return rememberDisplaced(draft, withdrawDependents(draft, booked));
}

/** Cancelling such a slot changes nothing, even at a `period_end` that the slot does not have. */
export function holdsNothing(draft: Draft): boolean {
  return !termsIn(draft, draft.slot).some(isHeld);
}

function addonsRequiringBase({ terms, catalog }: Draft): string[] {
  const addons = terms.filter((term) => term.kind === 'addon' && isHeld(term));
  return sortedSet(addons.filter((term) => productOf(term, catalog)?.requiresBasePackage).map(({ key }) => key));
}
