import { conflict } from '../../../../../src/platform/errors.ts';
import type { Holdings } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { hasExpired } from '../../ledger/rules/terms.ts';
import type { Desk } from '../rules/desk.ts';
import type { SaleInput } from './model.ts';
import { sell, termSold } from './sell.ts';
import { instantOf, withdrawFrom } from './timing.ts';

/** Begins a term in a slot that is empty at `at`. What was booked for that very instant makes way. */
export function start(desk: Desk, input: SaleInput): Holdings {
  const at = instantOf(desk, input.at);
  const term = termSold(desk, input, at);
  const cleared = withdrawFrom(desk, at);
  const left = termAt(cleared, desk.slot, at);
  const isTaken = [left, termAt(desk.holdings, desk.slot, at)].every((holder) => holder && !hasExpired(holder, at));
  if (isTaken) throw conflict(`${left?.key} is held at ${at}; use change to replace it, or renew to extend it`);
  return sell(desk, cleared, { term, left, at, operation: 'start' }, input);
}
