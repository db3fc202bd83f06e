import { compareText, hasId } from '../../../platform/values/objects.ts';
import { compareInstants, endsBefore, hasPassed, type Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { ProductKind } from '../../catalog/model.ts';
import { type Act, advance, ageOverlay, arrive, nextChange, type Step } from './advance.ts';
import { type Author, BASE, type Booking, type Slot, slotOf } from './booking.ts';
import { type Holdings, holderOf, termsIn, withoutBookings } from './holdings.ts';
import { hasStarted, isHeld, type ProductTerm, statusOf } from './term.ts';

// Everything here looks ahead from settled holdings, with the same `advance` that time will use.

/** A stretch in which a slot holds one term with one status and quantity. Its end is exclusive. */
export interface Phase {
  /** As it is during the phase. */
  term: ProductTerm;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** A booking as callers see it. */
export interface ListedBooking {
  id: Uuid;
  operation: 'start' | 'change' | 'cancel' | 'pause' | 'resume';
  at: Instant;
  kind: ProductKind;
  key: string;
  author: Author | null;
  /** The term that the booking begins or acts on, as the booking leaves it. */
  term: ProductTerm | undefined;
}

/** Each coming instant at which something happens to the products, if nobody changes them. */
export function stepsOf({ terms, bookings }: Holdings, before: Instant | null = null): Step[] {
  const steps: Step[] = [];
  let current: Holdings = { terms, archived: [], bookings, overlays: [] };
  for (let at = nextChange(current); at && endsBefore(at, before); at = nextChange(current)) {
    const step = advance(current, at);
    steps.push(step);
    current = step.holdings;
  }
  return steps;
}

/** Holdings as they will be at `at`. */
export function holdingsAt(holdings: Holdings, at: Instant): Holdings {
  let current: Holdings = { ...holdings, overlays: [] };
  for (let next = nextChange(current); next && hasPassed(next, at); next = nextChange(current)) {
    current = advance(current, next).holdings;
  }
  // An overlay depends on nothing else, so it need not pass through every step.
  const overlays = holdings.overlays.map((overlay) => {
    const started =
      overlay.startsAt && hasPassed(overlay.startsAt, at) ? ageOverlay(overlay, overlay.startsAt) : overlay;
    return ageOverlay(started, at);
  });
  return { ...current, overlays };
}

/** The held terms that bookings will end, each as it will be once it has ended. */
export function foreseenEnds(holdings: Holdings): ProductTerm[] {
  const finalTerms = holdings.bookings.length > 0 ? stepsOf(holdings).at(-1)?.holdings.terms : undefined;
  const held = holdings.terms.filter(isHeld);
  return (finalTerms ?? []).filter(({ id, endReason }) => endReason && endReason !== 'expired' && hasId(held, id));
}

/** The schedule from `now` on: the base first, then each add-on, each in order of time. */
export function phasesOf(holdings: Holdings, now: Instant): Phase[] {
  const slots = [...new Set(holdings.terms.filter(isHeld).map(slotOf))].sort((a, b) => compareText(a ?? '', b ?? ''));
  return slots.flatMap((slot) => phasesIn(holdings, slot, now));
}

export function phasesIn(holdings: Holdings, slot: Slot, now: Instant): Phase[] {
  const own = withBase(holdings, slot);
  const holder = holderOf(own, slot, now);
  const phases: Phase[] = holder ? [{ term: holder, startsAt: startOfPhase(holder), endsAt: null }] : [];
  for (const { at, holdings: then } of stepsOf(own)) {
    const term = holderOf(then, slot, at);
    const open = phases.at(-1)?.endsAt === null ? phases.at(-1) : undefined;
    if (open && term && isSamePhase(open.term, term)) continue;
    if (open) open.endsAt = at;
    if (term) phases.push({ term, startsAt: at, endsAt: null });
  }
  return phases.filter(({ endsAt }) => endsBefore(now, endsAt));
}

function startOfPhase({ startsAt, phaseSince }: ProductTerm): Instant | null {
  return compareInstants(startsAt, phaseSince) < 0 ? phaseSince : startsAt;
}

function isSamePhase(a: ProductTerm, b: ProductTerm): boolean {
  return a.id === b.id && statusOf(a) === statusOf(b) && a.quantity === b.quantity;
}

export function overlap(a: Phase, b: Phase): boolean {
  const isOverBy = ({ endsAt }: Phase, start: Instant | null) => start !== null && hasPassed(endsAt, start);
  return !isOverBy(a, b.startsAt) && !isOverBy(b, a.startsAt);
}

/** The term that a new booking for `at` would find in the slot. That may be a term which ends exactly then. */
export function termAt(
  holdings: Holdings & { slot: Slot },
  at: Instant,
  isIgnored?: (booking: Booking) => boolean,
): ProductTerm | undefined {
  const { slot, bookings } = holdings;
  const own = withBase(withoutBookings(holdings, isIgnored ? bookings.filter(isIgnored) : [], at), slot);
  const justBefore = stepsOf(own, at).at(-1)?.holdings ?? own;
  return holderOf(arrive(justBefore, at).holdings, slot, at);
}

/** Only the base can reach into another slot, so the other add-ons are left out. */
function withBase(holdings: Holdings, slot: Slot): Holdings {
  return onlySlots(holdings, [BASE, slot]);
}

function onlySlots({ terms, bookings }: Holdings, slots: Slot[]): Holdings {
  return {
    terms: terms.filter((term) => slots.includes(slotOf(term))),
    archived: [],
    bookings: bookings.filter(({ slot }) => slots.includes(slot)),
    overlays: [],
  };
}

/** Every booking with the terms that it will meet in its own slot, in order. */
export function actsOf(holdings: Holdings): Act[] {
  const slots = new Set(holdings.bookings.map(({ slot }) => slot));
  const acts = [...slots].flatMap((slot) => stepsOf(onlySlots(holdings, [slot])).flatMap((step) => step.acts));
  const actOf = new Map(acts.map((act) => [act.booking.id, act]));
  return holdings.bookings.flatMap(({ id }) => actOf.get(id) ?? []);
}

export function listBookings(holdings: Holdings): ListedBooking[] {
  return actsOf(holdings).map((act) => listed(act, holdings));
}

export function listed({ booking, previous, term }: Act, holdings: Holdings): ListedBooking {
  const { id, at, slot, author } = booking;
  const key = slot ?? (term ?? lastPackageBy(holdings, at))?.key ?? '';
  return {
    id,
    operation: operationOf(booking, previous),
    at,
    kind: slot === BASE ? 'package' : 'addon',
    key,
    author,
    term,
  };
}

/** What a booking that will find its slot empty is listed under. */
function lastPackageBy(holdings: Holdings, at: Instant): ProductTerm | undefined {
  const packages = termsIn(holdings, BASE).sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  return packages.findLast((term) => hasStarted(term, at)) ?? packages[0];
}

function operationOf(booking: Booking, previous: ProductTerm | undefined): ListedBooking['operation'] {
  if (booking.action !== 'begin') return booking.action === 'alter' ? 'change' : booking.action;
  if (booking.operation !== 'upsert') return booking.operation;
  return previous ? 'change' : 'start';
}
