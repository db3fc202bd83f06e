import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Booking, Cancel, Dated } from '../model/booking.ts';
import { endReasonOf, type Purchase, type TermStatus } from '../model/term.ts';

// The JSON in which format 2 kept what the specified rows cannot say. Format 1 kept none.

type Detail =
  | 'paidUntil'
  | 'expiresAt'
  | 'billingDay'
  | 'price'
  | 'isTrial'
  | 'activeFrom'
  | 'hadTrial'
  | 'phaseSince'
  | 'renewedFrom';

/** A row's `details`. A field that is at its default is left out. */
export interface ReleasedDetails extends Partial<Pick<Purchase, Detail>> {
  termId?: Uuid;
  /** The row's end when the details were written. If the row now has another end, that end wins. */
  endsAt?: Instant | null;
  hasEnded?: boolean;
  isCovered?: boolean;
  expiresPaused?: boolean;
}

/** A term that its product's row did not show. */
export interface ReleasedTerm
  extends Omit<Purchase, 'owner' | 'subscriptionId' | 'region' | 'formerKeys' | 'formerInterval'> {
  status: TermStatus;
  inForceSince: Instant | null;
  isCovered: boolean;
  expiresPaused: boolean;
}

type ReleasedCancel = Dated & Omit<Cancel, 'endReason'> & { status: TermStatus };

/** What was kept beside a company's version. */
export interface ReleasedSchedule {
  bookings: (Exclude<Booking, Cancel> | ReleasedCancel)[];
  terms?: ReleasedTerm[];
}

export function bookingsIn(schedule: ReleasedSchedule | null): Booking[] {
  return (schedule?.bookings ?? []).map((booking) => {
    if (booking.action !== 'cancel') return booking;
    const { status, ...cancel } = booking;
    return { ...cancel, endReason: endReasonOf(status) ?? 'cancelled' };
  });
}
