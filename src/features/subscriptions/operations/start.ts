import { conflict } from '../../../platform/errors.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdrawFrom } from '../../ledger/model/edits.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { hasExpired } from '../../ledger/model/term.ts';
import type { SaleInput } from './model.ts';
import { sell, termSold } from './sell.ts';
import { instantOf } from './timing.ts';

/** Begins a term in a slot that is empty at `at`. What was booked for that very instant makes way. */
export function start(draft: Draft, input: SaleInput): Draft {
  const at = instantOf(draft, input.at);
  const term = termSold(draft, input, at);
  const previous = termAt(withdrawFrom(draft, at), at);
  const isTaken = [previous, termAt(draft, at)].every((holder) => holder && !hasExpired(holder, at));
  if (isTaken)
    throw conflict('slot_held', `${previous?.key} is held at ${at}; use change to replace it, or renew to extend it`);
  return sell(draft, { term, previous, at, operation: 'start' }, input);
}
