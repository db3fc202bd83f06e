import { hasId } from '../../../platform/values/objects.ts';
import { earlierEnd, endsBefore, hasPassed } from '../../../platform/values/time.ts';
import { type Booking, begins } from '../../ledger/model/booking.ts';
import { type Draft, holderNow, newTerm } from '../../ledger/model/draft.ts';
import { book, bookTerm, endTerms, putTerms, withdrawBookings } from '../../ledger/model/edits.ts';
import { occupantsOf, termsIn } from '../../ledger/model/holdings.ts';
import { revived, whyNotRenewableLate } from '../../ledger/model/late-renewal.ts';
import { type ProductTerm, statusOf } from '../../ledger/model/term.ts';
import { asCutShort, asEnded, asPaused } from '../../ledger/model/transitions.ts';
import { putUnderTrial } from '../../ledger/model/trials.ts';
import { asClaimed, type Claim } from './claims.ts';

// What was paid for is given, so no rule of the catalog is asked, and no other slot is touched.

/** What the sync may do in one slot. */
export interface SlotScope {
  /** The sync's own terms in the slot that are held. */
  own: ProductTerm[];
  /** Whether the slot is handed over, with whatever staff have put in it. */
  isForced: boolean;
}

/** Makes the slot hold what the claim pays for. */
export function give(draft: Draft, scope: SlotScope, claim: Claim): Draft {
  const { slot, now } = draft;
  const { cancelsAt } = claim.subscription;
  const occupants = occupantsOf(draft, slot, now);
  const current = scope.own.find((term) => isOf(claim, term) && hasId(occupants, term.id));
  const old = current ?? lateTerm(draft, claim) ?? { ...newTerm(draft, claim.product), startsAt: now };
  const isNewPhase = old.startsAt !== now && (claim.status !== statusOf(old) || claim.item.quantity !== old.quantity);
  const term = { ...asClaimed(old, claim), phaseSince: isNewPhase ? now : old.phaseSince };
  const plans = plansOf(draft, scope);

  // A trial that staff gave on top of the paid term runs its days.
  if (current && holderNow(draft)?.id !== current.id && !scope.isForced) {
    // A booked cancellation would end the trial too, so the term's own end is brought forward instead.
    const waiting = { ...term, expiresAt: earlierEnd(term.expiresAt, cancelsAt) };
    const put = claim.status === 'paused' ? place(draft, waiting, claim) : putUnderTrial(draft, waiting);
    return withdrawBookings(put, plans);
  }

  const others = occupants.filter(({ id }) => id !== term.id);
  const given = place(endTerms(draft, others, 'replaced'), term, claim);
  // A cancellation that falls in a later period is booked by the renewal before it.
  const isLaterPeriod = claim.status !== 'paused' && endsBefore(term.expiresAt, cancelsAt);
  if (!cancelsAt || isLaterPeriod || endsBefore(firstOfStaff(draft, scope)?.at ?? null, cancelsAt))
    return withdrawBookings(given, plans);
  const booked = plans.find((plan) => plan.action === 'cancel' && plan.at === cancelsAt && !plan.endsAddons);
  const unwanted = plans.filter(({ id }) => id !== booked?.id);
  const cleared = withdrawBookings(given, unwanted);
  return booked ? cleared : book(cleared, cancelsAt, { action: 'cancel', endReason: 'cancelled' }, { goesFirst: true });
}

function place(draft: Draft, term: ProductTerm, { status }: Claim): Draft {
  if (status === 'paused') return putTerms(draft, [asPaused(term, { expiresPaused: false })]);
  return term.state === 'in_force' ? putTerms(draft, [term]) : bookTerm(draft, term, draft.now, { operation: 'start' });
}

/** Ends the sync's own terms. A term whose grace has run out expires, so that a late payment brings it back. */
export function end(draft: Draft, scope: SlotScope, lapsed: Claim[]): Draft {
  const { now } = draft;
  const ended = scope.own.map((term) => {
    const unpaid = lapsed.find((claim) => isOf(claim, term) && !hasPassed(claim.subscription.cancelsAt, now));
    if (!unpaid) return asCutShort(term, 'cancelled', now);
    return asEnded({ ...term, paidUntil: unpaid.paidUntil, expiresAt: now }, 'expired', now);
  });
  return putTerms(withdrawBookings(draft, plansOf(draft, scope)), ended);
}

function isOf({ product, subscription }: Claim, term: ProductTerm): boolean {
  return term.key === product.key && term.externalReference === subscription.id;
}

/** The subscription's term that expired lately, which comes back with its pins. */
function lateTerm(draft: Draft, claim: Claim): ProductTerm | undefined {
  const expired = termsIn(draft, draft.slot).find((term) => isOf(claim, term) && !whyNotRenewableLate(draft, term));
  return expired && revived(expired, draft.now);
}

/** The start of a later term that staff have sold. The slot is theirs from then on. */
function firstOfStaff({ bookings, slot }: Draft, { own, isForced }: SlotScope): Booking | undefined {
  const isStaffs = (booking: Booking) => booking.action === 'begin' && !own.some((term) => begins(booking, term));
  return isForced ? undefined : bookings.find((booking) => booking.slot === slot && isStaffs(booking));
}

/** The bookings that would make the slot depart from what is paid for. */
function plansOf(draft: Draft, scope: SlotScope): Booking[] {
  const bookings = draft.bookings.filter(({ slot }) => slot === draft.slot);
  const staffsId = firstOfStaff(draft, scope)?.id;
  const staffsPlace = bookings.findIndex(({ id }) => id === staffsId);
  return staffsPlace < 0 ? bookings : bookings.slice(0, staffsPlace);
}
