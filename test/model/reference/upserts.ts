import { endOf, statusOf } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { isRenewableLate, revive } from './renewal.ts';
import {
  begin,
  bookingsOn,
  continueFrom,
  endSent,
  isLive,
  isOff,
  isUndated,
  moveEnd,
  patchHeld,
  restyle,
} from './upsert-edits.ts';

// Which term an upsert means, and what it asks for. One that begins a term returns the instruction that does so.

function keyMeant(slot, input) {
  const stopsLater = input.startsAt > slot.today && input.status && !isLive(input.status);
  const [inForce, held, booked] = [slot.inForce(), slot.held(), slot.bookings.find(({ term }) => term)];
  const resumed = (isLive(input.status) && isUndated(input)) || input.status === 'paused' ? held : undefined;
  const meant = (stopsLater ? slot.held(input.startsAt) : undefined) ?? inForce ?? resumed ?? booked ?? held;
  const keys = new Set([...slot.log.flatMap(({ term }) => term?.key ?? []), ...slot.unclearKeys]);
  leaveOutIf(!meant && keys.size !== 1, 'no key, with nothing held and no single latest package');
  return meant?.term.key ?? [...keys][0];
}

function patchBooked(slot, booking, input) {
  const { term, at } = booking;
  const { startsAt = at, status } = input;
  if (isOff(status) && isUndated(input)) return;
  leaveOutIf(endSent(input) <= slot.today, 'an end that has passed for a booked term');
  const { own, later } = bookingsOn(slot, term);
  const cutting = [...later, ...own.filter(({ op }) => op === 'cancel')];
  leaveOutIf(
    cutting.some((booking) => booking.at < startsAt),
    'a dated upsert of a booked term that a booking cuts short',
  );
  if (startsAt === endOf(term) && 'endsAt' in input) return continueFrom(slot, term, input);
  if (startsAt > at && startsAt < endOf(term) && status && !isLive(status)) return continueFrom(slot, term, input);
  leaveOutIf(startsAt !== at, 'moving the start of a booked term');
  leaveOutIf(status && status !== statusOf({ term }, at), 'another status for a booked term');
  leaveOutIf(own.length > 0, 'patching a booked term that has bookings of its own');
  refuseIf(at > endSent(input, Infinity), 400, 'ends before it starts');
  leaveOutIf(at === endSent(input), 'a new term that is already over');
  leaveOutIf(slot.days[at]?.term !== term, 'patching a booked add-on that a booked move drops');
  moveEnd(slot, term, input);
  if (input.quantity && input.quantity !== slot.days[at].quantity) booking.quantity = input.quantity;
}

function bringBack(slot, product, input) {
  const { today } = slot;
  const last = slot.lastOf(product.key);
  const isComplete = ['status', 'startsAt', 'endsAt', 'quantity'].every((field) => field in input);
  const leftover = slot.company.unclearRows[product.key];
  leaveOutIf(leftover && !isComplete, 'leftovers of a withdrawn booking');
  leaveOutIf(leftover?.graceDays > 0 && leftover.startsAt === input.startsAt, 'the dates left by an operation');
  refuseIf(!last && !input.status, 400, 'a new row needs a status');
  const isLater = isRenewableLate(slot, last) && endSent(input) > today;
  leaveOutIf(
    isLater && !(input.startsAt > today) && slot.bookings.length > 0,
    'a late renewal by upsert in a slot that is taken',
  );
  if (!last || leftover) return begin(slot, product, input, {});

  const wasCovered = [last, slot.days[last.offSince]].some((cell) => cell?.covered?.key === product.key);
  leaveOutIf(wasCovered && !isComplete, 'a covering trial or the term under it');
  const { term, quantity } = last;
  const end = endOf(term);
  const keepsStart = !('startsAt' in input) || input.startsAt === term.startsAt;
  const isLate = isLater && keepsStart;
  if (isLate && (input.status ? isLive(input.status) : input.endsAt !== null)) {
    leaveOutIf(slot.held(), 'a late renewal by upsert in a slot that is taken');
    const revived = revive(slot, last);
    if (revived.isBought) revived.trialEnd = 0;
    moveEnd(slot, revived, input);
    return restyle(slot, today, input);
  }
  leaveOutIf(!isLive(input.status), 'editing a row that stays out of force');
  leaveOutIf(end > today && (!isComplete || keepsStart) && term.graceDays > 0, 'the dates left by an operation');
  const isOver = isUndated(input) ? end <= today : !('endsAt' in input) && input.startsAt >= end;
  return begin(slot, product, input, isOver ? { quantity } : { quantity, startsAt: term.startsAt, end });
}

function upsertKey(slot, key, input) {
  const product = slot.world.products[key];
  const { startsAt, status } = input;
  const held = slot.held()?.term.key === key ? slot.held() : undefined;
  const booked = slot.bookings.filter(({ term }) => term?.key === key);
  const isCovering = slot.days.some(
    (cell, day) =>
      cell?.covered && slot.held(day) && day >= slot.today && [cell.term.key, cell.covered.key].includes(key),
  );
  const isBelow = (cell) => cell?.below && (cell.below.term.key === key || isBelow(cell.below));
  leaveOutIf(isCovering || isBelow(slot.held()), 'a covering trial or the term under it');
  leaveOutIf(
    held && endOf(held.term) <= slot.today && !(isOff(status) && isUndated(input)),
    'a term that is paused beyond its end',
  );
  if (!held && booked.length === 0) return bringBack(slot, product, input);
  if (held && !(startsAt > slot.today)) return patchHeld(slot, held, input);
  leaveOutIf(booked.length > (held ? 0 : 1), 'a dated upsert of a product that has several terms');
  if (!held) return patchBooked(slot, booked[0], input);

  const { term } = held;
  if (slot.bookings.some(({ op, at, term }) => (term || op === 'cancel') && at < startsAt)) {
    leaveOutIf(!('endsAt' in input) && endOf(term) !== Infinity, 'a further term with no end sent');
    return begin(slot, product, input, { quantity: held.quantity });
  }
  if (startsAt <= Math.ceil(endOf(term))) return continueFrom(slot, term, input);
  leaveOutIf(held.paused && isOff(status), 'switching a paused term off after its end');
  refuseIf(!held.paused || !isLive(status), 409, 'a gap after the term');
  return begin(slot, product, input, { quantity: held.quantity });
}

export function upsert(slot, input) {
  const named = input.addonKey ?? input.packageKey;
  const key = named ?? keyMeant(slot, input);
  const isStopOfMoved =
    input.packageKey &&
    input.status &&
    !isLive(input.status) &&
    slot.terms.some((term) => term.formerKeys?.includes(key));
  refuseIf(isStopOfMoved && !slot.terms.some((term) => term.key === key), 409, 'a stop by a former key');
  refuseIf((input.startsAt ?? -Infinity) > endSent(input, Infinity), 400, 'ends before it starts');
  const arrival = upsertKey(slot, key, input);
  if (!isOff(input.status)) return arrival;
  const from = Math.max(slot.today, input.startsAt ?? 0);
  if (!named) slot.withdraw(({ at, term }) => at > from || (at === from && term));
  else if (from === slot.today) slot.withdraw(({ term }) => term?.key === key);
}
