import { changedItems, groupBy, hasId, haveSameFields } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import { type Act, advance, type Step } from './advance.ts';
import { type Booking, resetsQuotas } from './booking.ts';
import { type Holdings, isOccupant } from './holdings.ts';
import { type ListedBooking, listBookings, stepsOf } from './schedule.ts';
import { hasStarted, isHeld, type ProductTerm, type TermOrBlock } from './term.ts';
import { forgetOutdatedUndos } from './undo.ts';

/** What comes of an instruction, or of time passing. */
export interface Revision {
  holdings: Holdings;
  acts: Act[];
  booked: ListedBooking[];
  withdrawn: ListedBooking[];
}

/** Carries out what is due in the holdings that an instruction proposes, and says how the result differs from `before`. */
export function revise(before: Holdings, proposed: Holdings, at: Instant): Revision {
  const step = advance(forgetOutdatedUndos(before, proposed), at);
  return revisionOf(before, step, withForeseenFields(step.holdings));
}

/** Time alone does only what was foreseen, so it need not look ahead again. */
export function passTime(holdings: Holdings, at: Instant): Revision {
  const step = advance(holdings, at);
  return revisionOf(holdings, step, step.holdings.terms);
}

function revisionOf(before: Holdings, { holdings: advanced, acts, at }: Step, terms: readonly ProductTerm[]): Revision {
  const current = currentTerms(terms, at);
  const holdings = {
    terms: stamped(before.terms, current, at),
    archived: [...advanced.archived, ...terms.filter(({ id }) => !hasId(current, id))],
    bookings: advanced.bookings,
    overlays: stamped(before.overlays, advanced.overlays, at),
  };
  return {
    holdings,
    acts,
    booked: listExcept(holdings, before.bookings),
    withdrawn: listExcept(before, [...holdings.bookings, ...acts.map(({ booking }) => booking)]),
  };
}

function listExcept(holdings: Holdings, others: readonly Booking[]): ListedBooking[] {
  const known = new Set(others.map(({ id }) => id));
  const isOwn = ({ id }: Pick<Booking, 'id'>) => !known.has(id);
  return holdings.bookings.some(isOwn) ? listBookings(holdings).filter(isOwn) : [];
}

/** Whether a revision only says again what is so. Booking the same move twice makes new ids, but changes nothing. */
export function isRepeat(before: Holdings, { holdings: after, acts }: Revision): boolean {
  return (
    !acts.some(({ booking }) => resetsQuotas(booking)) &&
    changedItems(before.overlays, after.overlays).length === 0 &&
    areAlike(before.terms, after.terms) &&
    areAlike(before.bookings, after.bookings)
  );
}

const INCIDENTAL = { id: null, termId: null, author: null, updatedAt: null, endedAt: null, displaced: null };

function areAlike<Item extends ProductTerm | Booking>(before: readonly Item[], after: readonly Item[]): boolean {
  if (before.length !== after.length) return false;
  const [gone, come] = [changedItems(after, before), changedItems(before, after)];
  const essence = (item: Item) => Object.assign({ ...item }, INCIDENTAL);
  return gone.every((old, index) => come[index] && haveSameFields(essence(old), essence(come[index])));
}

/** Terms show what bookings will do to them: the end that a cancellation sets, and the quantity that a move keeps. */
function withForeseenFields(holdings: Holdings): ProductTerm[] {
  const steps = holdings.bookings.length > 0 ? stepsOf(holdings) : [];
  const acts = steps.flatMap((step) => step.acts);
  const finalTerms = steps.at(-1)?.holdings.terms;
  return holdings.terms.map((term) => {
    if (!isHeld(term)) return term;
    const ended = finalTerms?.find((final) => final.id === term.id && !isHeld(final));
    const endsAt = ended ? ended.endsAt : term.expiresAt;
    const { quantity } = (term.state === 'booked' && acts.find((act) => act.term?.id === term.id)?.term) || term;
    return endsAt === term.endsAt && quantity === term.quantity ? term : { ...term, endsAt, quantity };
  });
}

/** An ended term stays current only while it is its product's latest. Each that stays remembers whether any was a trial. */
function currentTerms(terms: readonly ProductTerm[], at: Instant): ProductTerm[] {
  return [...groupBy(terms, ({ rowId }) => rowId).values()].flatMap((own) => {
    const latest =
      own.find((term) => isOccupant(term, at)) ??
      own.findLast((term) => !isHeld(term) && hasStarted(term, at)) ??
      own.find(isHeld) ??
      own.at(-1);
    const hadTrial = own.some((term) => term.hadTrial || (term.isTrial && term.state === 'in_force'));
    return own
      .filter((term) => isHeld(term) || term.id === latest?.id)
      .map((term) => (hadTrial === term.hadTrial ? term : { ...term, hadTrial }));
  });
}

/** Sets `updatedAt` on the terms that differ from what they were. */
export function stamped<Kind extends TermOrBlock>(
  before: readonly Kind[],
  after: readonly Kind[],
  at: Instant,
): Kind[] {
  const changed = changedItems(before, after);
  return after.map((term) => (hasId(changed, term.id) ? { ...term, updatedAt: at } : term));
}
