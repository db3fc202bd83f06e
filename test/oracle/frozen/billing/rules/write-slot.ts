import { earlierEnd, endsBefore } from '../../../../../src/platform/values/time.ts';
import { cutShort, occupantsOf } from '../../ledger/rules/carry-out.ts';
import {
  type Booking,
  begins,
  book,
  type Holdings,
  holderOf,
  termsIn,
  withdraw,
  withTerms,
} from '../../ledger/rules/holdings.ts';
import { asEnded, hasPassed, type ProductTerm } from '../../ledger/rules/terms.ts';
import { type Desk, dated, newTerm } from '../../subscriptions/rules/desk.ts';
import { whyNotRenewableLate } from '../../subscriptions/rules/renewal.ts';
import { asClaimed, type Claim } from './claims.ts';

// What was paid for is given, so no rule of the catalog is asked, and no other slot is touched.

export interface SyncDesk extends Desk {
  /** The sync's own terms in the slot that are held. */
  own: ProductTerm[];
  /** Whether the slot is handed over, with whatever staff have put in it. */
  isForced: boolean;
}

/** Makes the slot hold what the claim pays for. */
export function give(desk: SyncDesk, claim: Claim): Holdings {
  const { holdings, slot, now, own, isForced } = desk;
  const occupants = occupantsOf(holdings, slot, now);
  const held = own.find((term) => isOf(claim, term) && occupants.includes(term));
  // A trial that staff gave on top of the paid term runs its days.
  const isUnderTrial = held !== undefined && holderOf(holdings, slot, now) !== held && !isForced;
  const old = held ?? lateTerm(desk, claim) ?? { ...newTerm(desk, claim.product), startsAt: now };
  const claimed = asClaimed(old, claim);
  const { cancelsAt } = claim.subscription;
  const isLive = claim.status !== 'paused';
  const isNewPhase = old.startsAt !== now && (claimed.status !== old.status || claimed.quantity !== old.quantity);
  const term: ProductTerm = {
    ...claimed,
    // A booked cancellation would empty the slot of the trial too.
    ...(isUnderTrial && { expiresAt: earlierEnd(claimed.expiresAt, cancelsAt) }),
    isCovered: isLive && isUnderTrial,
    inForceSince: isLive && !isUnderTrial ? (old.inForceSince ?? now) : null,
    phaseSince: isNewPhase ? now : old.phaseSince,
  };
  const replaced = isUnderTrial ? [] : occupants.filter((other) => other !== held);
  const given = withTerms(holdings, ...replaced.map((other) => asEnded(other, 'inactive')), term);

  const staffsStart = firstOfStaff(desk)?.at ?? null;
  // One that falls in a later period is booked by the renewal before it.
  const isDue = cancelsAt && !endsBefore(staffsStart, cancelsAt) && !(isLive && endsBefore(term.expiresAt, cancelsAt));
  if (!isDue || isUnderTrial) return withoutPlans(desk, given);
  const booked = plansOf(desk).find((plan) => plan.action === 'cancel' && plan.at === cancelsAt && !plan.endsAddons);
  const cleared = withoutPlans(desk, given, booked);
  if (booked) return cleared;
  return book(cleared, { ...dated(desk, cancelsAt), action: 'cancel', status: 'cancelled' }, { goesFirst: true });
}

/** Ends the sync's own terms. One whose grace has run out expires, so that a late payment brings it back. */
export function end(desk: SyncDesk, lapsed: Claim[]): Holdings {
  const { holdings, now, own } = desk;
  const ended = own.map((term) => {
    const unpaid = lapsed.find((claim) => isOf(claim, term) && !hasPassed(claim.subscription.cancelsAt, now));
    if (!unpaid) return cutShort(term, 'cancelled', now);
    return asEnded({ ...term, paidUntil: unpaid.paidUntil, expiresAt: now }, 'expired');
  });
  return withTerms(withoutPlans(desk, holdings), ...ended);
}

function isOf({ product, subscription }: Claim, term: ProductTerm): boolean {
  return term.key === product.key && term.externalReference === subscription.id;
}

/** The subscription's term that expired lately, which comes back with its pins. */
function lateTerm(desk: SyncDesk, claim: Claim): ProductTerm | undefined {
  return termsIn(desk.holdings, desk.slot).find((term) => isOf(claim, term) && !whyNotRenewableLate(desk, term));
}

/** The start of a later term that staff have sold. The slot is theirs from then on. */
function firstOfStaff({ holdings, slot, own, isForced }: SyncDesk): Booking | undefined {
  const isStaffs = (booking: Booking) => booking.action === 'begin' && !own.some((term) => begins(booking, term));
  return isForced ? undefined : holdings.bookings.find((booking) => booking.slot === slot && isStaffs(booking));
}

/** The bookings that would make the slot depart from what is paid for. */
function plansOf(desk: SyncDesk): Booking[] {
  const bookings = desk.holdings.bookings.filter(({ slot }) => slot === desk.slot);
  const staffs = firstOfStaff(desk);
  return staffs ? bookings.slice(0, bookings.indexOf(staffs)) : bookings;
}

function withoutPlans(desk: SyncDesk, holdings: Holdings, kept?: Booking): Holdings {
  const plans = plansOf(desk);
  return withdraw(holdings, (booking) => booking !== kept && plans.includes(booking));
}
