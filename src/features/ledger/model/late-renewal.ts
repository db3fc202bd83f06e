import {
  addDays,
  compareInstants,
  hasPassed,
  type Instant,
  isBefore,
  notBefore,
} from '../../../platform/values/time.ts';
import { type Draft, holderNow } from './draft.ts';
import { bookTerm } from './edits.ts';
import { termsIn } from './holdings.ts';
import { hasStarted, isBareTrial, isHeld, type ProductTerm, statusOf } from './term.ts';
import { asBooked } from './transitions.ts';

// For 30 days after a term expires, a renewal brings the same term back, with its price and its pins.

export const LATE_RENEWAL_DAYS = 30;

/** Why an ended term cannot be brought back. Undefined if it can. */
export function whyNotRenewableLate(draft: Draft, term: ProductTerm): string | undefined {
  const holder = holderNow(draft);
  if (holder) return `has ended, and ${holder.key} has taken its place`;
  if (term.endReason !== 'expired' || !term.expiresAt || !hasPassed(term.expiresAt, draft.now))
    return `is ${statusOf(term)}`;
  if (lastEnded(draft)?.endReason === 'cancelled') return 'has ended, and what followed it was cancelled';
  const isInTime = isBefore(draft.now, addDays(term.expiresAt, LATE_RENEWAL_DAYS));
  return isInTime ? undefined : `expired more than ${LATE_RENEWAL_DAYS} days ago`;
}

/** An expired term that is ready to take its slot again at `at`. It keeps an earlier start, and begins a new phase. */
export function revived(term: ProductTerm, at: Instant): ProductTerm {
  const startsAt = hasStarted(term, at) ? term.startsAt : at;
  return { ...asBooked(term), startsAt, phaseSince: at };
}

/** Puts an expired term, which has been given a later end, back in force. */
export function renewLate(draft: Draft, term: ProductTerm): Draft {
  // The billing sync can expire a term that starts on 20 January. Renewed on the 10th, that term still waits until the 20th.
  const at = notBefore(draft.now, term.startsAt);
  return bookTerm(draft, revived(term, at), at, { operation: 'start' });
}

/**
 * The slot's last word: the term that expired or was switched off most recently. A term that never started has no say.
 * If a trial runs out in the instant at which the term under it is cancelled, the cancellation is the last word.
 */
export function lastEnded(draft: Draft): ProductTerm | undefined {
  const ended = termsIn(draft, draft.slot).filter((term) => !isHeld(term) && hasStarted(term, term.updatedAt));
  const cancelledAt = ended.filter(({ endReason }) => endReason === 'cancelled').map(lastWordOf);
  return ended
    .filter((term) => !(term.endReason === 'expired' && isBareTrial(term) && cancelledAt.includes(lastWordOf(term))))
    .sort((a, b) => compareInstants(lastWordOf(a), lastWordOf(b)) || compareInstants(a.startsAt, b.startsAt))
    .at(-1);
}

/** A cancellation counts from when it was written, even if it names an earlier end. */
function lastWordOf({ endReason, endsAt, updatedAt }: ProductTerm): Instant | null {
  return endReason === 'expired' && hasPassed(endsAt, updatedAt) ? endsAt : updatedAt;
}
