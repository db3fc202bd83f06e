import { conflict } from '../../../../../src/platform/errors.ts';
import { earlierEnd, endsBefore, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import {
  type Booking,
  book,
  bookedAfter,
  changesQuantityFrom,
  type Holdings,
  withTerms,
} from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { checkWindow, isBooked, isHeld, isLive, type ProductTerm, type TermStatus } from '../../ledger/rules/terms.ts';
import { type Desk, dated } from '../rules/desk.ts';
import { labelled } from '../rules/renewal.ts';
import { type Translation, withdrawOvertaken, withdrawOwn, withEnd } from './edits.ts';
import { isDeactivation, type TermInput } from './model.ts';

/** An end of 23:59:59 and a start at midnight are meant to meet. */
const NO_GAP_MS = 1000;

export function continues({ expiresAt }: ProductTerm, startsAt: Instant): boolean {
  return expiresAt === null || Date.parse(startsAt) - Date.parse(expiresAt) <= NO_GAP_MS;
}

/** A later start on a running term: the start stays, the end moves now, and the status and quantity change then. */
export function changeFrom(desk: Desk, stored: ProductTerm, startsAt: Instant, input: TermInput): Translation {
  if (!continues(stored, startsAt) && (isLive(stored) || !isDeactivation(input))) {
    throw conflict(
      `startsAt ${startsAt} would leave a gap after the term in force, which ends at ${stored.endsAt}; ` +
        'start no later than that, or send this once it has ended',
    );
  }
  const { status, quantity } = input;
  const extended = withEnd(labelled(stored, input), input.endsAt);
  if (!isDeactivation(input)) checkWindow({ startsAt, endsAt: extended.expiresAt });
  const renewedFrom = isBooked(stored) && extended.expiresAt !== stored.expiresAt ? startsAt : stored.renewedFrom;
  const term = { ...extended, renewedFrom, activeFrom: activeFromOf(extended, startsAt, status) };

  let holdings = withTerms(desk.holdings, term);
  if (!isDeactivation(input)) holdings = withdrawOvertaken(holdings, stored, term, input);
  const at = whenHeld(holdings, desk, term, earlierEnd(startsAt, term.expiresAt) ?? startsAt);
  if (quantity !== undefined && !isDeactivation(input))
    holdings = withQuantityFrom({ ...desk, holdings }, term, quantity ?? 1, at);
  if (status) holdings = withStatusFrom({ ...desk, holdings }, term, status, at);
  return { holdings, term };
}

/** A trial stays one until it is bought. */
function activeFromOf(
  { isTrial, activeFrom, expiresAt }: ProductTerm,
  from: Instant,
  status?: TermStatus,
): Instant | null {
  if (isTrial && status === 'active' && endsBefore(from, expiresAt)) return earlierEnd(activeFrom, from);
  return status === 'trial' && !endsBefore(activeFrom, from) ? null : activeFrom;
}

/** A change to a term that a trial covers waits until it is back. */
function whenHeld(holdings: Holdings, desk: Desk, term: ProductTerm, at: Instant): Instant {
  const holder = justBeforeMove({ ...desk, holdings }, at);
  return (holder?.id !== term.id && holder?.expiresAt) || at;
}

/** The slot's term at `at`, before any other that begins just then. */
function justBeforeMove({ holdings, slot }: Desk, at: Instant): ProductTerm | undefined {
  return termAt(holdings, slot, at, (booking) => booking.action === 'begin' && booking.at === at);
}

function withQuantityFrom(desk: Desk, term: ProductTerm, quantity: number, at: Instant): Holdings {
  const cleared = withdrawOwn(desk.holdings, term, (booking) => changesQuantityFrom(booking, desk.slot, at));
  if (justBeforeMove({ ...desk, holdings: cleared }, at)?.quantity === quantity) return cleared;
  return book(cleared, { ...dated(desk, at), action: 'alter', quantity }, { goesFirst: true });
}

function withStatusFrom(desk: Desk, term: ProductTerm, status: TermStatus, at: Instant): Holdings {
  const ends = !isHeld({ status });
  const lastSwitch = bookedAfter(desk.holdings, term).findLast(
    (booking) => (booking.action === 'pause' || booking.action === 'resume') && isBefore(booking.at, at),
  );
  // A date sent again replaces the one before, as it did on the row.
  const cleared = withdrawOwn(desk.holdings, term, (booking) => {
    if (booking.action === 'alter') return Boolean(booking.becomesTrial) && booking.at === at;
    if (booking.action === 'cancel') return booking.at === at || !isLive({ status });
    return (
      booking.at === at ||
      (status === 'paused' && booking.action === 'pause' && (booking === lastSwitch || isBefore(at, booking.at)))
    );
  });
  const then = justBeforeMove({ ...desk, holdings: cleared }, at);
  if (then?.id !== term.id) return cleared;

  const bookings: (Booking | false)[] = [
    ends && { ...dated(desk, at), action: 'cancel', status },
    status === 'paused' && isLive(then) && { ...dated(desk, at), action: 'pause', expiresPaused: false },
    isLive({ status }) && !isLive(then) && { ...dated(desk, at), action: 'resume' },
    status === 'trial' &&
      (!then.isTrial || then.activeFrom !== null) && { ...dated(desk, at), action: 'alter', becomesTrial: true },
  ];
  return bookings.reduce((next, booking) => (booking ? book(next, booking, { goesFirst: true }) : next), cleared);
}
