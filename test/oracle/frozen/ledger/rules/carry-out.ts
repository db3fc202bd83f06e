import { earlierEnd, type Instant } from '../../../../../src/platform/values/time.ts';
import {
  type Alter,
  type Begin,
  type Booking,
  type Cancel,
  type Holdings,
  type Slot,
  termsIn,
  withdraw,
  withTerms,
} from './holdings.ts';
import {
  asEnded,
  asLive,
  hasExpired,
  hasStarted,
  isBareTrial,
  isBooked,
  isHeld,
  isLive,
  type ProductTerm,
  type TermStatus,
} from './terms.ts';

/** What a booking does when its time comes. One that finds nothing to do leaves the terms as they are. */
export function carryOut(holdings: Holdings, booking: Booking, holder: ProductTerm | undefined, at: Instant): Holdings {
  if (booking.action === 'begin') return begin(holdings, booking, holder, at);
  if (!holder) return holdings;
  switch (booking.action) {
    case 'alter':
      return alter(holdings, booking, holder, at);
    case 'cancel':
      return cancel(holdings, booking, at);
    case 'pause': {
      const { expiresPaused } = booking;
      const paused = { ...holder, status: 'paused', inForceSince: null, expiresPaused, phaseSince: at } as const;
      return isLive(holder) && !hasExpired(holder, at) ? withTerms(holdings, paused) : holdings;
    }
    case 'resume':
      return isLive(holder) || hasExpired(holder, at) ? holdings : withTerms(holdings, backInForce(holder, at));
  }
}

export function backInForce(term: ProductTerm, at: Instant): ProductTerm {
  return { ...asLive(term, at), inForceSince: at, phaseSince: at };
}

/** Whether its end takes it out of its slot. */
export function canExpire(term: ProductTerm): boolean {
  return term.status === 'paused' ? term.expiresPaused : isLive(term) && !term.isCovered;
}

function begin(holdings: Holdings, booking: Begin, holder: ProductTerm | undefined, at: Instant): Holdings {
  const term = holdings.terms.find(({ id }) => id === booking.termId);
  if (!term || !isLive(term)) return holdings;
  if (hasExpired(term, at)) return withTerms(holdings, asEnded(term, 'expired'));

  const covers = booking.operation === 'change' && isBareTrial(term);
  const left = occupantsOf(holdings, booking.slot, at)
    .filter(({ id }) => id !== term.id)
    .map((other): ProductTerm => {
      if ((isLive(other) || canExpire(other)) && hasExpired(other, at)) return asEnded(other, 'expired');
      if (!covers) return asEnded(other, 'inactive');
      return isLive(other) ? { ...other, inForceSince: null, isCovered: true } : other;
    });
  const quantity = booking.keepsQuantity && holder ? holder.quantity : term.quantity;
  const arrived = { ...asLive(term, at), quantity, inForceSince: term.inForceSince ?? at };
  return dropAddons(withTerms(holdings, ...left, arrived), booking.endsAddons ?? []);
}

function alter(holdings: Holdings, booking: Alter, term: ProductTerm, at: Instant): Holdings {
  const { quantity = term.quantity, becomesTrial } = booking;
  const trial = becomesTrial && { isTrial: true, activeFrom: null, status: isLive(term) ? 'trial' : term.status };
  if (quantity === term.quantity && !trial) return holdings;
  return withTerms(holdings, { ...term, ...trial, quantity, phaseSince: at });
}

function cancel(holdings: Holdings, { slot, status, endsAddons = [] }: Cancel, at: Instant): Holdings {
  const ended = [slot, ...endsAddons]
    .flatMap((each) => occupantsOf(holdings, each, at))
    .map((term) => cutShort(term, status, at));
  return endsAddons.reduce(withdrawOrphans, withTerms(holdings, ...ended));
}

export function cutShort(term: ProductTerm, status: TermStatus, at: Instant): ProductTerm {
  return { ...asEnded(term, status), endsAt: earlierEnd(term.expiresAt, at) };
}

/** Ends add-ons that a package does not allow, those that have yet to start too. */
export function dropAddons(holdings: Holdings, keys: readonly string[]): Holdings {
  if (keys.length === 0) return holdings;
  const dropped = keys.flatMap((key) => termsIn(holdings, key).filter(isHeld)).map((term) => asEnded(term, 'inactive'));
  return withdraw(withTerms(holdings, ...dropped), ({ slot }) => slot !== null && keys.includes(slot));
}

/** What was booked for a slot's term goes with it. What belongs to a later term stays. */
function withdrawOrphans(holdings: Holdings, slot: Slot): Holdings {
  const own = holdings.bookings.filter((booking) => booking.slot === slot);
  const next = own.findIndex(({ action }) => action === 'begin');
  const orphans = next < 0 ? own : own.slice(0, next);
  return withdraw(holdings, (booking) => orphans.includes(booking));
}

/** The holder of a slot, and whatever waits under or beside it. */
export function occupantsOf(holdings: Holdings, slot: Slot, at: Instant): ProductTerm[] {
  return termsIn(holdings, slot).filter((term) => isHeld(term) && !isBooked(term) && hasStarted(term, at));
}
