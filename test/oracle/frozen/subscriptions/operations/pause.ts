import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { endsBefore, isBefore } from '../../../../../src/platform/values/time.ts';
import { book, type Holdings } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { hasExpired, isLive } from '../../ledger/rules/terms.ts';
import { type Desk, dated, nameOf } from '../rules/desk.ts';
import type { PauseInput } from './model.ts';
import { instantOf, refuseEarlierResume } from './timing.ts';

/** Takes the term out of force. Its end does not move, and it expires there. */
export function pause(desk: Desk, { resumesAt, ...input }: PauseInput): Holdings {
  const { holdings, slot } = desk;
  const at = instantOf(desk, input.at);
  if (resumesAt && !isBefore(at, resumesAt)) throw invalid(`resumesAt must be after the pause begins, at ${at}`);
  const term = termAt(holdings, slot, at);
  if (!term || hasExpired(term, at)) throw conflict(`${nameOf(slot)} is not held at ${at}, so it cannot be paused`);

  const paused = isLive(term) ? book(holdings, { ...dated(desk, at), action: 'pause', expiresPaused: true }) : holdings;
  if (!resumesAt) return paused;
  const later = termAt(paused, slot, resumesAt);
  // A term that an upsert paused still holds its slot after its end.
  if (!later || endsBefore(later.expiresAt, resumesAt))
    throw conflict(`${term.key} ends before resumesAt; renew it first, or leave resumesAt out`);
  if (!isLive(later)) return book(paused, { ...dated(desk, resumesAt), action: 'resume' });
  refuseEarlierResume({ ...desk, holdings: paused }, later, at, resumesAt);
  return paused;
}
