import type { Product } from '../../../../../src/features/catalog/model.ts';
import { compareText, groupBy } from '../../../../../src/platform/values/objects.ts';
import { compareInstants, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import {
  asEnded,
  type GrantTerm,
  hasStarted,
  isBareTrial,
  isBooked,
  isHeld,
  isLive,
  type ProductTerm,
  type Term,
  type TermStatus,
  termsOf,
} from './terms.ts';

/** The key of an add-on, or null for the base. At any instant a slot holds one term or none. */
export type Slot = string | null;

export const BASE: Slot = null;

/** Who gave an instruction, and why. */
export interface Author {
  caller: string;
  changedBy: string;
  reason: string | null;
}

interface Dated {
  id: Uuid;
  slot: Slot;
  at: Instant;
  /** Null for a row that an earlier release, or a hand, scheduled. */
  author: Author | null;
}

/** A term takes the slot from whatever holds it. */
export interface Begin extends Dated {
  action: 'begin';
  operation: 'start' | 'change' | 'upsert';
  termId: Uuid;
  keepsQuantity?: boolean;
  resetsQuotas?: boolean;
  endsAddons?: string[];
}

export interface Alter extends Dated {
  action: 'alter';
  /** Whose quotas to reset, if not the holder's. */
  termId?: Uuid;
  quantity?: number;
  becomesTrial?: boolean;
  resetsQuotas?: boolean;
}

export interface Cancel extends Dated {
  action: 'cancel';
  status: TermStatus;
  endsAddons?: string[];
}

interface Pause extends Dated {
  action: 'pause';
  expiresPaused: boolean;
}

interface Resume extends Dated {
  action: 'resume';
}

/** An instruction for a slot, whichever term holds it by then. Bookings are stored as JSON. */
export type Booking = Begin | Alter | Cancel | Pause | Resume;

/** All that decides what a company owns, now and later, apart from the catalog. */
export interface Holdings {
  /** Those that are held, and the latest ended one of each product. */
  terms: readonly ProductTerm[];
  /** In the order in which they will be carried out. */
  bookings: readonly Booking[];
  grants: readonly GrantTerm[];
}

export function slotOf({ kind, key }: Pick<Product, 'kind' | 'key'>): Slot {
  return kind === 'package' ? BASE : key;
}

export function termsIn({ terms }: Holdings, slot: Slot): ProductTerm[] {
  return terms.filter((term) => slotOf(term) === slot);
}

export function termsAndGrants({ terms, grants }: Holdings): readonly Term[] {
  return grants.length > 0 ? [...terms, ...grants] : terms;
}

/** The term that holds a slot. An upsert can leave a paused package beside it, which is next in line. */
export function holderOf(holdings: Holdings, slot: Slot, at: Instant): ProductTerm | undefined {
  const started = termsIn(holdings, slot).filter((term) => hasStarted(term, at));
  return (
    started.find((term) => isLive(term) && term.inForceSince) ??
    started.filter((term) => term.status === 'paused').sort(lastPausedFirst)[0]
  );
}

/** Whether a term waits for a trial to end. A paused one needs no mark for that, being out of force already. */
export function isUnderTrial(holdings: Holdings, term: ProductTerm, at: Instant): boolean {
  if (term.status !== 'paused') return term.isCovered;
  const holder = holderOf(holdings, slotOf(term), at);
  return holder !== undefined && holder.id !== term.id && isBareTrial(holder) && hasStarted(term, at);
}

function lastPausedFirst(a: ProductTerm, b: ProductTerm): number {
  return compareInstants(b.phaseSince, a.phaseSince) || compareText(a.key, b.key);
}

export function shownTerm({ terms }: Holdings, product: Pick<Product, 'kind' | 'key'>): ProductTerm | undefined {
  return termsOf(terms, product).sort(shownFirst)[0];
}

/** One term for each product. Most companies have no more than that. */
export function shownTerms({ terms }: Holdings): readonly ProductTerm[] {
  const rows = groupBy(terms, ({ rowId }) => rowId);
  return rows.size === terms.length ? terms : [...rows.values()].flatMap((own) => own.sort(shownFirst).slice(0, 1));
}

/** A product's row shows the term that it holds, else its next, else its latest. */
function shownFirst(a: ProductTerm, b: ProductTerm): number {
  const rank = (term: ProductTerm) => (term.inForceSince ? 0 : isBooked(term) ? 2 : isHeld(term) ? 1 : 3);
  return rank(a) - rank(b) || compareInstants(a.startsAt, b.startsAt);
}

/** What the tables of terms and grants hold. */
export function rowsOf(holdings: Holdings): Term[] {
  return [...shownTerms(holdings), ...holdings.grants];
}

/** Replaces the terms that have the same id, and adds the rest. */
export function withTerms(holdings: Holdings, ...changed: ProductTerm[]): Holdings {
  if (changed.length === 0) return holdings;
  const kept = holdings.terms.filter((term) => !changed.some(({ id }) => id === term.id));
  return { ...holdings, terms: [...kept, ...changed] };
}

/** Of two bookings for one instant, the one made last is carried out last, unless it `goesFirst`. */
export function book(holdings: Holdings, booking: Booking, { goesFirst = false } = {}): Holdings {
  const place = holdings.bookings.findLastIndex(
    ({ at }) => isBefore(at, booking.at) || (at === booking.at && !goesFirst),
  );
  return { ...holdings, bookings: holdings.bookings.toSpliced(place + 1, 0, booking) };
}

export function rebook(holdings: Holdings, changed: Booking): Holdings {
  return { ...holdings, bookings: holdings.bookings.map((booking) => (booking.id === changed.id ? changed : booking)) };
}

/** Takes bookings back, and cancels the terms that they would have begun. */
export function withdraw(holdings: Holdings, isUnwanted: (booking: Booking) => boolean): Holdings {
  const unwanted = holdings.bookings.filter(isUnwanted);
  if (unwanted.length === 0) return holdings;
  const cancelled = holdings.terms
    .filter((term) => isBooked(term) && unwanted.some((booking) => begins(booking, term)))
    .map((term) => asEnded(term, 'cancelled'));
  const bookings = holdings.bookings.filter((booking) => !unwanted.includes(booking));
  return withTerms({ ...holdings, bookings }, ...cancelled);
}

export function begins(booking: Booking, term: ProductTerm): booking is Begin {
  return booking.action === 'begin' && booking.termId === term.id;
}

export function resetsQuotas(booking: Booking): boolean {
  return 'resetsQuotas' in booking && booking.resetsQuotas === true;
}

export function changesQuantityFrom(booking: Booking, slot: Slot, at: Instant): boolean {
  return booking.action === 'alter' && booking.slot === slot && !booking.becomesTrial && !isBefore(booking.at, at);
}

export function beginningOf({ bookings }: Holdings, term: ProductTerm): Begin | undefined {
  return bookings.find((booking) => begins(booking, term));
}

/** What is booked in a term's slot once that term has begun. */
export function bookedAfter(holdings: Holdings, term: ProductTerm): Booking[] {
  const own = holdings.bookings.filter(({ slot }) => slot === slotOf(term));
  return own.slice(own.findIndex((booking) => begins(booking, term)) + 1);
}
