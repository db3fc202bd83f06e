import { randomUUID } from 'node:crypto';
import { hasId, sortedSet, without } from '../../../platform/values/objects.ts';
import { endsBefore, type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { type Action, type Begin, type Booking, begins } from './booking.ts';
import { dropAddons, spareAllowedAddons } from './carry-out.ts';
import type { Draft } from './draft.ts';
import {
  beginningOf,
  bookedAfter,
  type Holdings,
  termsOf,
  withBooking,
  withChangedBooking,
  withoutBookings,
  withTerms,
} from './holdings.ts';
import { actsOf } from './schedule.ts';
import { type EndReason, intervalOf, isHeld, type Overlay, type ProductTerm, productOf, UNPINNED } from './term.ts';
import { asBooked, asEnded } from './transitions.ts';

// The slot edits. Operations, upserts and the billing sync decide what should happen, and then call these.
// An edit refuses nothing. What takes effect at once is booked for now, and carried out when the draft is accepted.

/** Books an action for the draft's slot. It is carried out after others of the same instant, unless it `goesFirst`. */
export function book(draft: Draft, at: Instant, action: Action, order?: { goesFirst: boolean }): Draft {
  return withBooking(draft, { id: randomUUID(), slot: draft.slot, at, author: draft.author, ...action }, order);
}

export type HowItBegins = Omit<Begin, 'action' | 'termId'>;

/** Books a term to take the slot at `at`, in place of any earlier booking to begin that term. */
export function bookTerm(draft: Draft, term: ProductTerm, at: Instant, how: HowItBegins): Draft {
  const others = { ...draft, bookings: draft.bookings.filter((booking) => !begins(booking, term)) };
  return book(withTerms(others, [asBooked(term)]), at, { action: 'begin', termId: term.id, ...how });
}

/** Changes how a booked term will begin. */
export function rebookTerm(draft: Draft, term: ProductTerm, how: Partial<HowItBegins>): Draft {
  const beginning = beginningOf(draft, term);
  return beginning ? withChangedBooking(draft, { ...beginning, ...how }) : draft;
}

/** Stores terms as they are given. A term that is no longer booked loses the booking that would have begun it. */
export function putTerms(draft: Draft, terms: readonly ProductTerm[]): Draft {
  const unbooked = terms.filter(({ state }) => state !== 'booked');
  return withdraw(withTerms(draft, terms), (booking) => unbooked.some((term) => begins(booking, term)));
}

export function endTerms(draft: Draft, terms: readonly ProductTerm[], reason: EndReason): Draft {
  const ended = terms.map((term) => asEnded(term, reason, draft.now));
  return putTerms(draft, ended);
}

/** Puts ended terms out of the rules' sight, so that their row shows another term and they cannot be renewed late. */
export function archiveTerms(draft: Draft, terms: readonly ProductTerm[]): Draft {
  const gone = draft.terms.filter(({ id }) => hasId(terms, id));
  return { ...draft, terms: draft.terms.filter(({ id }) => !hasId(gone, id)), archived: [...draft.archived, ...gone] };
}

/** Makes a term one of another product, without its pins. It joins that product's row, and remembers its former key. */
export function moveTerm(draft: Draft, term: ProductTerm, product: Product): Draft {
  const own = termsOf(draft, product);
  const [earlier] = own;
  const moved = {
    ...term,
    ...UNPINNED,
    key: product.key,
    formerKeys: without(sortedSet([...(term.formerKeys ?? []), term.key]), [product.key]),
    formerInterval: intervalOf(term, productOf(term, draft.catalog)),
    rowId: earlier?.rowId ?? randomUUID(),
    createdAt: earlier?.createdAt ?? term.createdAt,
  };
  // A row keeps only the last of its ended terms in `terms`, and a late renewal is for that term. So the product's own
  // terms that expired later than the moved term are put back unchanged, which places them after the moved term.
  const expiredLater = own.filter(
    ({ endReason, endedAt }) => endReason === 'expired' && endsBefore(term.endedAt, endedAt),
  );
  return spareAllowedAddons(withTerms(draft, [moved, ...expiredLater]), [moved], product);
}

/** Ends add-ons when a package takes effect, which is now unless the package is booked. */
export function dropAddonsFor(draft: Draft, base: ProductTerm, keys: readonly string[]): Draft {
  const beginning = beginningOf(draft, base);
  if (!beginning) return dropAddons(draft, keys, draft.now);
  return rebookTerm(draft, base, { endsAddons: sortedSet([...(beginning.endsAddons ?? []), ...keys]) });
}

/** A newly sold add-on ends with a cancelled base if it requires a base. No move booked earlier has consent to end it. */
export function tieAddonToBase(draft: Draft, addon: ProductTerm): Draft {
  const bookings = draft.bookings.map((booking) => {
    if (!('endsAddons' in booking) || !booking.endsAddons) return booking;
    const others = without(booking.endsAddons, [addon.key]);
    const endsAddon = booking.action === 'cancel' && productOf(addon, draft.catalog)?.requiresBasePackage;
    return { ...booking, endsAddons: endsAddon ? sortedSet([...others, addon.key]) : others };
  });
  return { ...draft, bookings };
}

/** Takes back bookings of any slot, and cancels the terms that they would have begun. */
export function withdrawBookings(draft: Draft, bookings: readonly Booking[]): Draft {
  return withoutBookings(draft, bookings, draft.now);
}

/** Takes back those bookings of the draft's slot that match. */
export function withdraw(draft: Draft, matches: (booking: Booking) => boolean): Draft {
  const unwanted = draft.bookings.filter((booking) => booking.slot === draft.slot && matches(booking));
  return withdrawBookings(draft, unwanted);
}

/** The latest instruction wins: what was booked for `at` or later belonged to the old plan. */
export function withdrawFrom(draft: Draft, at: Instant): Draft {
  return withdraw(draft, (booking) => !isBefore(booking.at, at));
}

/** Takes back the matching bookings that will act on one term, apart from its beginning. */
export function withdrawOwn(draft: Draft, term: ProductTerm, matches: (booking: Booking) => boolean): Draft {
  if (!draft.bookings.some(matches)) return draft;
  const own = actsOf(draft).flatMap((act) => (act.term?.id === term.id ? act.booking : []));
  return withdraw(draft, (booking) => booking.action !== 'begin' && hasId(own, booking.id) && matches(booking));
}

/** Which bookings a new end may overtake. `own` leaves a cancellation that will find another term in the slot. */
interface Overtakable {
  moves: boolean;
  cancellations: 'all' | 'own' | 'none';
}

/**
 * Withdraws the moves and cancellations that fall before a term's new end. Pro ends on 1 February, and Basic is
 * booked from then: extending Pro to December withdraws Basic.
 */
export function withdrawOvertaken(
  draft: Draft,
  term: ProductTerm,
  end: Instant | null,
  overtakable: Overtakable,
): Draft {
  const overtaken = bookedAfter(draft, term).filter(({ at }) => endsBefore(at, end));
  const isOvertaken = (action: Booking['action']) => (booking: Booking) =>
    booking.action === action && hasId(overtaken, booking.id);
  const unmoved = overtakable.moves ? withdraw(draft, isOvertaken('begin')) : draft;
  if (overtakable.cancellations === 'own') return withdrawOwn(unmoved, term, isOvertaken('cancel'));
  return overtakable.cancellations === 'all' ? withdraw(unmoved, isOvertaken('cancel')) : unmoved;
}

export function addOverlay(holdings: Holdings, overlay: Overlay): Holdings {
  return { ...holdings, overlays: [...holdings.overlays, overlay] };
}

/** Revokes the grants, and lifts the blocks, that match. Those that have already ended are left as they are. */
export function endOverlays(holdings: Holdings, matches: (overlay: Overlay) => boolean): Holdings {
  const overlays = holdings.overlays.map((overlay): Overlay => {
    if (!isHeld(overlay) || !matches(overlay)) return overlay;
    return overlay.kind === 'grant' ? { ...overlay, status: 'revoked' } : { ...overlay, status: 'lifted' };
  });
  return { ...holdings, overlays };
}
