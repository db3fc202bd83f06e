import { endOf, isHeld, reaches, statusOf } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { checkArrival, followBase } from './package-rules.ts';
import { listPrice } from './prices.ts';
import { isQuantityChange } from './sales.ts';

// What an upsert can do to a slot: patch a term now, change it from a later day, or begin one.

export const isLive = (status) => status === 'active' || status === 'trial';
export const isOff = (status) => Boolean(status) && !isLive(status) && status !== 'paused';
export const isUndated = (input) => !('startsAt' in input) && !('endsAt' in input);
export const endSent = (input, otherwise) => ('endsAt' in input ? (input.endsAt ?? Infinity) : otherwise);

/** The bookings that act on a term: those from its start up to the next move. */
export function bookingsOn(slot, term) {
  const after = slot.bookings.slice(slot.bookings.findIndex((booking) => booking.term === term) + 1);
  const next = after.findIndex((booking) => booking.term);
  return { own: next < 0 ? after : after.slice(0, next), later: after.filter((booking) => booking.term) };
}

export function moveEnd(slot, term, input) {
  const [before, end] = [slot.ownEnd(term), endSent(input)];
  if (end === undefined || end === (isOff(input.status) ? endOf(term) : before)) return;
  const { own, later } = isOff(input.status) ? { own: [], later: [] } : bookingsOn(slot, term);
  if (end > endOf(term)) slot.withdraw((booking) => later.includes(booking) && booking.at < end);
  if (end > before) slot.withdraw((booking) => own.includes(booking) && booking.op === 'cancel' && booking.at < end);
  Object.assign(term, { paidUntil: end, graceDays: 0, billingDay: undefined });
  // With nothing bought after it any more, a trial that has yet to begin gives way again.
  if (slot.today < term.trialEnd && end <= term.trialEnd)
    Object.assign(term, { isBought: false, mayCover: term.startsAt > slot.today });
  slot.repaint();
}

function setLiveStatus(term, status, day) {
  if (status === statusOf({ term }, day)) return;
  if (status === 'trial') Object.assign(term, { isBought: false, wasTried: true });
  else Object.assign(term, { isBought: true, mayCover: false, trialEnd: day });
}

/** Applies a status and a quantity to the term that is held on that day. */
export function restyle(slot, at, { status, quantity }) {
  const cell = slot.days[at];
  if (isLive(status) && cell.paused) slot.add({ op: 'resume', at, byUpsert: true });
  if (quantity && quantity !== cell.quantity && !(isOff(status) && at > slot.today))
    slot.add({ op: 'change', at, quantity, byUpsert: true });
  if (isLive(status)) setLiveStatus(cell.term, status, at);
  if (status === 'paused' && !cell.paused) slot.add({ op: 'pause', at, byUpsert: true });
  if (isOff(status)) slot.add({ op: 'cancel', at, status, byUpsert: true });
}

export function patchHeld(slot, { term }, input) {
  const { status, quantity } = input;
  if ('startsAt' in input) term.startsAt = input.startsAt;
  refuseIf((term.startsAt ?? -Infinity) > endSent(input, endOf(term)), 400, 'ends before it starts');
  const { own } = bookingsOn(slot, term);
  const undone = status && isUndated(input) ? ['pause', 'resume', status !== 'paused' && 'cancel'] : [];
  slot.withdraw(
    (booking) => own.includes(booking) && (undone.includes(booking.op) || (quantity && isQuantityChange(booking))),
  );
  moveEnd(slot, term, input);
  restyle(slot, slot.today, input);
}

export function continueFrom(slot, term, input) {
  const { startsAt, status, quantity } = input;
  leaveOutIf(status === 'trial', 'a dated trial of a term that is already held');
  moveEnd(slot, term, input);
  leaveOutIf(slot.held(startsAt)?.term !== term, 'a dated status or quantity for a day on which the term is over');
  const { own } = bookingsOn(slot, term);
  if (quantity)
    slot.withdraw((booking) => own.includes(booking) && isQuantityChange(booking) && booking.at >= startsAt);
  leaveOutIf(
    status && slot.bookings.some(({ op, at, term }) => !term && (op !== 'change' || at >= startsAt)),
    'a dated status among other bookings',
  );
  restyle(slot, startsAt, input);
}

export function begin(slot, product, input, row) {
  const { today } = slot;
  const { status = row.status, startsAt = row.startsAt ?? null, quantity = row.quantity ?? 1 } = input;
  leaveOutIf(!isLive(status), 'a new term that is not active or a trial');
  const at = Math.max(today, startsAt ?? today);
  const isTimedTrial =
    status === 'trial' && product.trialDays && !('endsAt' in input) && (row.end ?? Infinity) === Infinity;
  const from = isTimedTrial && !('startsAt' in input) ? at : startsAt;
  const paidUntil = isTimedTrial ? (from ?? at) + product.trialDays : endSent(input, row.end ?? Infinity);
  refuseIf((from ?? -Infinity) > paidUntil, 400, 'ends before it starts');
  leaveOutIf(paidUntil <= at, 'a new term that is already over');
  refuseIf(!product.isActive && !slot.hasTermOf(product.key), 409, 'not sold');

  const left = slot.without((booking) => booking.at === at).days[at];
  checkArrival(slot, product.key, at, (at > today ? reaches : isHeld)(left, at) ? left : undefined);
  const until = slot.held(at) ? paidUntil : at + 1;
  slot.withdraw((booking) => booking.term && booking.at >= at && booking.at < until);
  const isBought = status === 'active';
  const term = {
    key: product.key,
    startsAt: from,
    paidUntil,
    isBought,
    wasTried: !isBought,
    trialEnd: 0,
    graceDays: 0,
  };
  const arrival = {
    op: 'start',
    at,
    term: { ...term, price: listPrice(product), region: null },
    quantity,
    byUpsert: true,
  };
  slot.add(arrival);
  if (product.kind === 'addon') followBase(slot);
  return arrival;
}
