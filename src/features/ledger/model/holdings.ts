import { compareText, groupBy, hasId } from '../../../platform/values/objects.ts';
import { compareInstants, type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { type Begin, type Booking, begins, type Dated, type Slot, slotOf } from './booking.ts';
import {
  type Block,
  type GrantTerm,
  hasStarted,
  isHeld,
  type Overlay,
  type ProductTerm,
  type State,
  type Term,
} from './term.ts';
import { asEnded } from './transitions.ts';

/** All that decides what a company owns, now and later, apart from the catalog. */
export interface Holdings {
  /** The terms that are held, and the latest ended term of each product. A term that changes moves to the end. */
  terms: readonly ProductTerm[];
  /** Ended terms that have left `terms` and are yet to be saved. No rule reads them, so they are never loaded. */
  archived: readonly ProductTerm[];
  /** In the order in which they will be carried out. */
  bookings: readonly Booking[];
  overlays: readonly Overlay[];
}

export const NO_HOLDINGS: Holdings = { terms: [], archived: [], bookings: [], overlays: [] };

export type ProductKey = Pick<Product, 'kind' | 'key'>;

export function termsOf({ terms }: Holdings, { kind, key }: ProductKey): ProductTerm[] {
  return terms.filter((term) => term.key === key && term.kind === kind);
}

export function termsIn({ terms }: Holdings, slot: Slot): ProductTerm[] {
  return terms.filter((term) => slotOf(term) === slot);
}

export function grantsOf({ overlays }: Holdings): GrantTerm[] {
  return overlays.filter((overlay) => overlay.kind === 'grant');
}

export function blocksOf({ overlays }: Holdings): Block[] {
  return overlays.filter((overlay) => overlay.kind === 'block');
}

export function termsAndGrants(holdings: Holdings): readonly Term[] {
  return holdings.overlays.length > 0 ? [...holdings.terms, ...grantsOf(holdings)] : holdings.terms;
}

/** The holder of a slot, and whatever waits under or beside the holder. */
export function occupantsOf(holdings: Holdings, slot: Slot, at: Instant): ProductTerm[] {
  return termsIn(holdings, slot).filter((term) => isOccupant(term, at));
}

export function isOccupant(term: ProductTerm, at: Instant): boolean {
  return isHeld(term) && term.state !== 'booked' && hasStarted(term, at);
}

/** The term in force in a slot, else the term that was paused last. */
export function holderOf(holdings: Holdings, slot: Slot, at: Instant): ProductTerm | undefined {
  const occupants = occupantsOf(holdings, slot, at);
  return (
    occupants.find(({ state }) => state === 'in_force') ??
    occupants.filter(({ state }) => state === 'paused').sort(lastPausedFirst)[0]
  );
}

function lastPausedFirst(a: ProductTerm, b: ProductTerm): number {
  return compareInstants(b.phaseSince, a.phaseSince) || compareText(a.key, b.key);
}

/** The term that a company's row for the product shows: the term that it holds, else its next, else its latest. */
export function shownTerm(holdings: Holdings, product: ProductKey): ProductTerm | undefined {
  return termsOf(holdings, product).sort(shownFirst)[0];
}

/** One term for each product. */
export function shownTerms({ terms }: Pick<Holdings, 'terms'>): readonly ProductTerm[] {
  const rows = groupBy(terms, ({ rowId }) => rowId);
  return rows.size === terms.length ? terms : [...rows.values()].flatMap((own) => own.sort(shownFirst).slice(0, 1));
}

/** The order in which stored terms are handed to the rules, so that ties break the same way every time. */
export function inReadingOrder(terms: readonly ProductTerm[]): ProductTerm[] {
  const sorted = terms.toSorted((a, b) => compareText(a.key, b.key) || shownFirst(a, b));
  const shown = shownTerms({ terms: sorted });
  return [...shown, ...sorted.filter(({ id }) => !hasId(shown, id))];
}

const SHOWN_RANK: Partial<Record<State['state'], number>> = { in_force: -1, booked: 1, ended: 2 };

function shownFirst(a: ProductTerm, b: ProductTerm): number {
  return (SHOWN_RANK[a.state] ?? 0) - (SHOWN_RANK[b.state] ?? 0) || compareInstants(a.startsAt, b.startsAt);
}

export function beginningOf({ bookings }: Holdings, term: ProductTerm): (Dated & Begin) | undefined {
  return bookings.find((booking) => begins(booking, term));
}

/** What is booked in a term's slot once that term has begun. */
export function bookedAfter({ bookings }: Holdings, term: ProductTerm): Booking[] {
  const own = bookings.filter(({ slot }) => slot === slotOf(term));
  return own.slice(own.findIndex((booking) => begins(booking, term)) + 1);
}

// The functions below are for the model alone. Other features change holdings through `edits.ts`.

/** Replaces the terms that have the same id, and adds the rest. */
export function withTerms<Own extends Holdings>(holdings: Own, changed: readonly ProductTerm[]): Own {
  if (changed.length === 0) return holdings;
  return { ...holdings, terms: [...holdings.terms.filter(({ id }) => !hasId(changed, id)), ...changed] };
}

/** Of two bookings for one instant, the later made is carried out last, unless it `goesFirst`. */
export function withBooking<Own extends Holdings>(holdings: Own, booking: Booking, { goesFirst = false } = {}): Own {
  const place = holdings.bookings.findLastIndex(
    ({ at }) => isBefore(at, booking.at) || (at === booking.at && !goesFirst),
  );
  return { ...holdings, bookings: holdings.bookings.toSpliced(place + 1, 0, booking) };
}

export function withChangedBooking<Own extends Holdings>(holdings: Own, changed: Booking): Own {
  return { ...holdings, bookings: holdings.bookings.map((booking) => (booking.id === changed.id ? changed : booking)) };
}

/** Takes bookings back at `at`, and cancels the terms that they would have begun. */
export function withoutBookings<Own extends Holdings>(holdings: Own, unwanted: readonly Booking[], at: Instant): Own {
  if (unwanted.length === 0) return holdings;
  const cancelled = holdings.terms
    .filter((term) => term.state === 'booked' && unwanted.some((booking) => begins(booking, term)))
    .map((term) => asEnded(term, 'cancelled', at));
  return withTerms({ ...holdings, bookings: holdings.bookings.filter(({ id }) => !hasId(unwanted, id)) }, cancelled);
}
