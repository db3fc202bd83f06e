import { isDeepStrictEqual } from 'node:util';
import { groupBy, without } from '../../../../../src/platform/values/objects.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import { type Act, advance } from './advance.ts';
import { type Booking, type Holdings, resetsQuotas } from './holdings.ts';
import { type Listing, listBookings, stepsOf } from './schedule.ts';
import { hasStarted, isBooked, isHeld, type ProductTerm, type Term } from './terms.ts';

/** What comes of an instruction, or of time passing. */
export interface Revision {
  holdings: Holdings;
  acts: Act[];
  booked: Listing[];
  withdrawn: Listing[];
}

/** Carries out what is due in `proposed`, and works out how the result differs from `before`. */
export function revise(before: Holdings, proposed: Holdings, at: Instant, { mayBeEdited = false } = {}): Revision {
  const { holdings: advanced, acts } = advance(proposed, at);
  // Time alone does only what was foreseen.
  const isForeseen = !mayBeEdited && proposed.terms === before.terms && proposed.bookings === before.bookings;
  const holdings = {
    terms: stamp(before.terms, prune(isForeseen ? advanced.terms : lookAhead(advanced), at), at),
    bookings: advanced.bookings,
    grants: stamp(before.grants, advanced.grants, at),
  };
  return {
    holdings,
    acts,
    booked: listExcept(holdings, before.bookings),
    withdrawn: listExcept(before, [...holdings.bookings, ...acts.map(({ booking }) => booking)]),
  };
}

function listExcept(holdings: Holdings, others: readonly Booking[]): Listing[] {
  const known = new Set(others.map(({ id }) => id));
  const isOwn = ({ id }: Pick<Booking, 'id'>) => !known.has(id);
  return holdings.bookings.some(isOwn) ? listBookings(holdings).filter(isOwn) : [];
}

/** The revision that an instruction makes, or none if it only says again what is so. */
export function reviseUnlessRepeat(before: Holdings, proposed: Holdings, now: Instant): Revision | undefined {
  const revision = revise(before, proposed, now);
  const { terms, bookings, grants } = revision.holdings;
  const isRepeat =
    !revision.acts.some(({ booking }) => resetsQuotas(booking)) &&
    without(grants, before.grants).length === 0 &&
    areAlike(without(before.terms, terms), without(terms, before.terms)) &&
    areAlike(without(before.bookings, bookings), without(bookings, before.bookings));
  return isRepeat ? undefined : revision;
}

function areAlike(old: object[], current: object[]): boolean {
  const essence = (item: object) => ({ ...item, id: null, termId: null, author: null, updatedAt: null });
  return old.length === current.length && isDeepStrictEqual(old.map(essence), current.map(essence));
}

/** Rows show what bookings will do to them: the end that a cancellation sets, and the quantity that a move keeps. */
function lookAhead(holdings: Holdings): ProductTerm[] {
  const steps = holdings.bookings.length > 0 ? stepsOf(holdings) : [];
  const acts = steps.flatMap((step) => step.acts);
  const finalTerms = steps.at(-1)?.holdings.terms;
  return holdings.terms.map((term) => {
    if (!isHeld(term)) return term;
    const ended = finalTerms?.find((final) => final.id === term.id && !isHeld(final));
    const endsAt = ended ? ended.endsAt : term.expiresAt;
    const { quantity } = (isBooked(term) && acts.find((act) => act.term?.id === term.id)?.term) || term;
    return endsAt === term.endsAt && quantity === term.quantity ? term : { ...term, endsAt, quantity };
  });
}

/** Keeps an ended term only while it is its product's latest, and remembers whether any was a trial. */
function prune(terms: readonly ProductTerm[], at: Instant): ProductTerm[] {
  return [...groupBy(terms, ({ rowId }) => rowId).values()].flatMap((own) => {
    const latest =
      own.find((term) => isHeld(term) && !isBooked(term) && hasStarted(term, at)) ??
      own.findLast((term) => !isHeld(term) && hasStarted(term, at)) ??
      own.find(isHeld) ??
      own.at(-1);
    const hadTrial = own.some((term) => term.hadTrial || (term.isTrial && term.inForceSince !== null));
    return own
      .filter((term) => isHeld(term) || term === latest)
      .map((term) => (hadTrial === term.hadTrial ? term : { ...term, hadTrial }));
  });
}

/** A term that has come back to what it was is the old one again. */
function stamp<Kind extends Term>(before: readonly Kind[], after: readonly Kind[], at: Instant): Kind[] {
  const known = new Map(before.map((term) => [term.id, term]));
  return after.map((term) => {
    const old = known.get(term.id);
    return old && (old === term || isDeepStrictEqual(old, term)) ? old : { ...term, updatedAt: at };
  });
}
