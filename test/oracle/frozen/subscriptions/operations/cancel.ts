import { sortedSet } from '../../../../../src/platform/values/objects.ts';
import { BASE, book, type Holdings, termsIn } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { isHeld, productOf } from '../../ledger/rules/terms.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { type Desk, dated } from '../rules/desk.ts';
import type { TimedInput } from './model.ts';
import { instantOf, withdrawFrom } from './timing.ts';

/** The slot is empty from `at` on, with no grace. */
export function cancel(desk: Desk, input: TimedInput): Holdings {
  const { holdings, slot } = desk;
  if (!termsIn(holdings, slot).some(isHeld)) return holdings;
  const at = instantOf(desk, input.at);
  const cleared = withdrawFrom(desk, at);
  if (!termAt(cleared, slot, at)) return withdrawDependents(desk, cleared);
  const alsoEnds = slot === BASE && { endsAddons: addonsRequiringBase(desk) };
  return withdrawDependents(
    desk,
    book(cleared, { ...dated(desk, at), action: 'cancel', status: 'cancelled', ...alsoEnds }),
  );
}

function addonsRequiringBase({ holdings, catalog }: Desk): string[] {
  const addons = holdings.terms.filter((term) => term.kind === 'addon' && isHeld(term));
  return sortedSet(addons.filter((term) => productOf(term, catalog)?.requiresBasePackage).map(({ key }) => key));
}
