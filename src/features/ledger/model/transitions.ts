import { earlierEnd, type Instant } from '../../../platform/values/time.ts';
import { type EndReason, isOnTrial, NO_STATE_FIELDS, type ProductTerm, type State } from './term.ts';

/** The states that a term can go to from each state. `../README.md` says what causes each transition. */
const TRANSITIONS: Record<State['state'], State['state'][]> = {
  booked: ['in_force', 'paused', 'ended'],
  in_force: ['covered', 'paused', 'ended'],
  covered: ['in_force', 'booked', 'paused', 'ended'],
  paused: ['in_force', 'booked', 'covered', 'ended'],
  ended: ['booked'],
};

function enter(term: ProductTerm, next: State): ProductTerm {
  if (next.state !== term.state && !TRANSITIONS[term.state].includes(next.state)) {
    throw new Error(`term ${term.id} cannot go from ${term.state} to ${next.state}`);
  }
  return Object.assign({ ...term }, next);
}

export function asBooked(term: ProductTerm): ProductTerm {
  return enter(term, { ...NO_STATE_FIELDS, state: 'booked' });
}

export function asInForce(term: ProductTerm, at: Instant): ProductTerm {
  return enter(withTrialAsOf(term, at), { ...NO_STATE_FIELDS, state: 'in_force', inForceSince: at });
}

export function asCovered(term: ProductTerm): ProductTerm {
  return enter(term, { ...NO_STATE_FIELDS, state: 'covered' });
}

export function asPaused(term: ProductTerm, { expiresPaused }: { expiresPaused: boolean }): ProductTerm {
  return enter(term, { ...NO_STATE_FIELDS, state: 'paused', expiresPaused });
}

/** The term keeps its own end as `endsAt`. If that end came before `at`, the term ended then. */
export function asEnded(term: ProductTerm, endReason: EndReason, at: Instant): ProductTerm {
  const endedAt = earlierEnd(term.expiresAt, at) ?? at;
  return enter({ ...term, endsAt: term.expiresAt }, { ...NO_STATE_FIELDS, state: 'ended', endedAt, endReason });
}

/** Like `asEnded`, but `endsAt` shows the early end, as it does after a cancellation. */
export function asCutShort(term: ProductTerm, endReason: EndReason, at: Instant): ProductTerm {
  return { ...asEnded(term, endReason, at), endsAt: earlierEnd(term.expiresAt, at) };
}

/** A trial that was bought is an ordinary term once its days are over. */
export function withTrialAsOf(term: ProductTerm, at: Instant): ProductTerm {
  return isOnTrial(term, at) ? term : { ...term, isTrial: false, activeFrom: null };
}
