import type { ProductKind } from '../../../../../src/features/catalog/model.ts';
import { compareText } from '../../../../../src/platform/values/objects.ts';
import { compareInstants, endsBefore, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { type Act, advance, arrive, nextChange, type Step } from './advance.ts';
import { BASE, type Booking, type Holdings, holderOf, type Slot, slotOf, termsIn, withdraw } from './holdings.ts';
import { isHeld, type ProductTerm } from './terms.ts';

// Everything here looks ahead from settled holdings, with the same `advance` that time will use.

/** A stretch in which a slot holds one term with one status and quantity. Its end is exclusive. */
export interface Phase {
  /** As it is during the phase. */
  term: ProductTerm;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** A booking as callers see it. */
export interface Listing {
  id: Uuid;
  operation: 'start' | 'change' | 'cancel' | 'pause' | 'resume';
  at: Instant;
  kind: ProductKind;
  key: string;
}

/** Each coming instant at which something happens to the products, if nobody changes them. */
export function stepsOf(holdings: Holdings, before: Instant | null = null): Step[] {
  const steps: Step[] = [];
  let current: Holdings = { ...holdings, grants: [] };
  for (let at = nextChange(current); at && endsBefore(at, before); at = nextChange(current)) {
    const step = advance(current, at);
    steps.push(step);
    current = step.holdings;
  }
  return steps;
}

/** The schedule from `now` on: the base first, then each add-on, each in order of time. */
export function phasesOf(holdings: Holdings, now: Instant): Phase[] {
  const slots = [...new Set(holdings.terms.filter(isHeld).map(slotOf))].sort((a, b) => compareText(a ?? '', b ?? ''));
  return slots.flatMap((slot) => phasesIn(holdings, slot, now));
}

export function phasesIn(holdings: Holdings, slot: Slot, now: Instant): Phase[] {
  const own = concerning(holdings, slot);
  const held = holderOf(own, slot, now);
  const phases: Phase[] = held ? [{ term: held, startsAt: startOfPhase(held), endsAt: null }] : [];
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
  return a.id === b.id && a.status === b.status && a.quantity === b.quantity;
}

/** The term that a new booking for `at` would find in the slot. It may be one that ends exactly then. */
export function termAt(
  holdings: Holdings,
  slot: Slot,
  at: Instant,
  ignoring?: (booking: Booking) => boolean,
): ProductTerm | undefined {
  const own = concerning(ignoring ? withdraw(holdings, ignoring) : holdings, slot);
  const justBefore = stepsOf(own, at).at(-1)?.holdings ?? own;
  return holderOf(arrive(justBefore, at).holdings, slot, at);
}

/** A slot with the base, which is all that can reach into it. */
function concerning(holdings: Holdings, slot: Slot): Holdings {
  return onlySlots(holdings, [BASE, slot]);
}

function onlySlots({ terms, bookings }: Holdings, slots: Slot[]): Holdings {
  return {
    terms: terms.filter((term) => slots.includes(slotOf(term))),
    bookings: bookings.filter(({ slot }) => slots.includes(slot)),
    grants: [],
  };
}

/** Every booking with the terms that it will meet in its own slot, in order. */
export function actsOf(holdings: Holdings): Act[] {
  const slots = new Set(holdings.bookings.map(({ slot }) => slot));
  const acts = [...slots].flatMap((slot) => stepsOf(onlySlots(holdings, [slot])).flatMap((step) => step.acts));
  const actOf = new Map(acts.map((act) => [act.booking, act]));
  return holdings.bookings.flatMap((booking) => actOf.get(booking) ?? []);
}

export function listBookings(holdings: Holdings): Listing[] {
  return actsOf(holdings).map((act) => listingOf(act, holdings));
}

export function listingOf({ booking, previous, term }: Act, holdings: Holdings): Listing {
  const { id, at, slot } = booking;
  const key = slot ?? (term ?? termsIn(holdings, BASE).at(-1))?.key ?? '';
  return { id, operation: operationOf(booking, previous), at, kind: slot === BASE ? 'package' : 'addon', key };
}

function operationOf(booking: Booking, previous: ProductTerm | undefined): Listing['operation'] {
  if (booking.action !== 'begin') return booking.action === 'alter' ? 'change' : booking.action;
  if (booking.operation !== 'upsert') return booking.operation;
  return previous ? 'change' : 'start';
}

export function overlap(a: Phase, b: Phase): boolean {
  const isOverBy = ({ endsAt }: Phase, start: Instant | null) => endsAt && start && !isBefore(start, endsAt);
  return !isOverBy(a, b.startsAt) && !isOverBy(b, a.startsAt);
}
