import { compareInstants, earlierEnd, endsBefore, type Instant } from '../../../../../src/platform/values/time.ts';
import { backInForce, canExpire, carryOut } from './carry-out.ts';
import { type Booking, type Holdings, holderOf, isUnderTrial, slotOf, withTerms } from './holdings.ts';
import {
  asEnded,
  asLive,
  type GrantTerm,
  hasExpired,
  hasPassed,
  hasStarted,
  isBooked,
  isLive,
  type ProductTerm,
} from './terms.ts';

/** A booking as it is carried out. */
export interface Act {
  booking: Booking;
  /** The term that held the slot just before, even if it ends at that very instant. */
  previous: ProductTerm | undefined;
  /** The term that it begins, else `previous`. */
  term: ProductTerm | undefined;
}

export interface Step {
  at: Instant;
  holdings: Holdings;
  acts: Act[];
}

/** The next instant at which time changes something. It expects holdings that `advance` has seen. */
export function nextChange({ terms, bookings, grants }: Holdings): Instant | null {
  let next = bookings[0]?.at ?? null;
  for (const term of terms) {
    if (term.inForceSince) next = earlierEnd(next, term.activeFrom);
    if (canExpire(term) && !isBooked(term)) next = earlierEnd(next, term.expiresAt);
  }
  for (const grant of grants) {
    if (isLive(grant)) next = earlierEnd(next, grant.inForceSince ? grant.endsAt : grant.startsAt);
  }
  return next;
}

/** Applies all that is due, as of `at`. A term that does not change keeps its identity. */
export function advance(holdings: Holdings, at: Instant): Step {
  const { holdings: arrived, acts } = arrive(holdings, at);
  const terms = arrived.terms.map((term) => age(term, at));
  return { at, acts, holdings: { ...arrived, terms, grants: arrived.grants.map((grant) => ageGrant(grant, at)) } };
}

/** The first half of an instant. Bookings come before ends, so that they find a term that ends just then. */
export function arrive(holdings: Holdings, at: Instant): Step {
  const acts: Act[] = [];
  let next = uncover(holdings, at);
  for (let [booking] = next.bookings; booking && hasPassed(booking.at, at); [booking] = next.bookings) {
    const previous = holderOf(next, booking.slot, at);
    const termId = ('termId' in booking && booking.termId) || previous?.id;
    next = carryOut({ ...next, bookings: next.bookings.slice(1) }, booking, previous, at);
    acts.push({ booking, previous, term: next.terms.find(({ id }) => id === termId) });
  }
  return { at, acts, holdings: next };
}

/** A trial that is over gives way to the term that it covered. */
function uncover(holdings: Holdings, at: Instant): Holdings {
  const covered = holdings.terms.filter((term) => isUnderTrial(holdings, term, at)).sort(uppermostFirst);
  return covered.reduce((next, term) => {
    const holder = holderOf(next, slotOf(term), at);
    if (!holder?.inForceSince && !holder?.isTrial) return withTerms(next, uncovered(term, at));
    if (!canExpire(holder) || !hasExpired(holder, at)) return next;
    // The trial goes last, because a row shows the last of its ended terms.
    if (isLive(term) && endsBefore(term.expiresAt, at)) return withTerms(next, asEnded(term, 'expired'), holder);
    return withTerms(next, asEnded(holder, 'expired'), uncovered(term, at));
  }, holdings);
}

/** A term comes back as it was covered: in force, or paused. */
function uncovered(term: ProductTerm, at: Instant): ProductTerm {
  return isLive(term) ? backInForce(term, at) : { ...term, phaseSince: at };
}

export function uppermostFirst(a: ProductTerm, b: ProductTerm): number {
  return compareInstants(b.startsAt, a.startsAt) || Number(b.isTrial) - Number(a.isTrial);
}

function age(term: ProductTerm, at: Instant): ProductTerm {
  if (canExpire(term) && hasExpired(term, at)) return asEnded(term, 'expired');
  if (!term.inForceSince) return term;
  // Only an edit by hand leaves these behind.
  if (!isLive(term) || !hasStarted(term, at)) return { ...term, inForceSince: null };
  return hasPassed(term.activeFrom, at) ? { ...asLive(term, at), phaseSince: at } : term;
}

export function ageGrant(grant: GrantTerm, at: Instant): GrantTerm {
  const status = isLive(grant) && hasPassed(grant.endsAt, at) ? 'expired' : grant.status;
  const inForceSince = status === 'active' && hasStarted(grant, at) ? (grant.inForceSince ?? at) : null;
  return status === grant.status && inForceSince === grant.inForceSince ? grant : { ...grant, status, inForceSince };
}
