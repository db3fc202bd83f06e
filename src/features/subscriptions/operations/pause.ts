import { conflict, invalid } from '../../../platform/errors.ts';
import { endsBefore, type Instant, isBefore } from '../../../platform/values/time.ts';
import { nameOfSlot } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { book } from '../../ledger/model/edits.ts';
import { actsOf, termAt } from '../../ledger/model/schedule.ts';
import { hasExpired, type ProductTerm } from '../../ledger/model/term.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import type { PauseInput, TimedInput } from './model.ts';
import { instantOf } from './timing.ts';

/** Takes the term out of force. Its end does not move, and it expires there. */
export function pause(draft: Draft, { resumesAt, ...input }: PauseInput): Draft {
  const at = instantOf(draft, input.at);
  if (resumesAt && !isBefore(at, resumesAt)) throw invalid(`resumesAt must be after the pause begins, at ${at}`);
  const term = termAt(draft, at);
  if (!term || hasExpired(term, at))
    throw conflict('slot_empty', `${nameOfSlot(draft.slot)} is not held at ${at}, so it cannot be paused`);

  const paused = term.state === 'paused' ? draft : book(draft, at, { action: 'pause', expiresPaused: true });
  if (!resumesAt) return paused;
  const later = termAt(paused, resumesAt);
  // A term that an upsert paused still holds its slot after its end.
  if (!later || endsBefore(later.expiresAt, resumesAt))
    throw conflict('ends_before_resume', `${term.key} ends before resumesAt; renew it first, or leave resumesAt out`);
  return resumeAt(paused, later, at, resumesAt);
}

/** Puts a paused term back. A term that is in force stays as it is. */
export function resume(draft: Draft, input: TimedInput): Draft {
  const at = instantOf(draft, input.at);
  const term = termAt(draft, at);
  if (!term || hasExpired(term, at)) {
    const name = term?.key ?? nameOfSlot(draft.slot);
    throw conflict('slot_empty', `${name} is not held at ${at}, so it cannot be resumed; use renew or start`);
  }
  return resumeAt(draft, term, draft.now, at);
}

/** Resuming early withdraws the later resume of the same pause, which could otherwise end the next pause. */
function resumeAt(draft: Draft, term: ProductTerm, pausedFrom: Instant, at: Instant): Draft {
  if (term.state === 'paused') return withdrawDependents(draft, book(draft, at, { action: 'resume' }), 'resume');
  // Nothing before `at` changes, so a resume that is booked sooner would silently overrule this call.
  const sooner = actsOf(draft).findLast(
    (act) => act.booking.action === 'resume' && act.term?.id === term.id && !isBefore(at, act.booking.at),
  )?.booking;
  if (sooner && sooner.at !== at && isBefore(pausedFrom, sooner.at)) {
    throw conflict(
      'resume_booked_sooner',
      `${term.key} is booked to resume sooner, at ${sooner.at}; withdraw booking ${sooner.id} first`,
    );
  }
  return draft;
}
