import { conflict } from '../../../../../src/platform/errors.ts';
import { book, type Holdings } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { hasExpired, isLive } from '../../ledger/rules/terms.ts';
import { type Desk, dated, nameOf } from '../rules/desk.ts';
import type { TimedInput } from './model.ts';
import { instantOf, refuseEarlierResume } from './timing.ts';

/** Puts a paused term back. One that is in force stays as it is. */
export function resume(desk: Desk, input: TimedInput): Holdings {
  const { holdings, slot } = desk;
  const at = instantOf(desk, input.at);
  const term = termAt(holdings, slot, at);
  if (!term || hasExpired(term, at)) {
    throw conflict(`${term?.key ?? nameOf(slot)} is not held at ${at}, so it cannot be resumed; use renew or start`);
  }
  if (!isLive(term)) return book(holdings, { ...dated(desk, at), action: 'resume' });
  refuseEarlierResume(desk, term, desk.now, at);
  return holdings;
}
