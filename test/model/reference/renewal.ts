import { LAST_PLANNED_DAY } from './calendar.ts';
import { endOf, isHeld, isInForce } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { checkArrival, followBase } from './package-rules.ts';
import { checkNotShorter, paymentOf } from './sales.ts';
import { BASE } from './slot.ts';

const LATE_DAYS = 30;

export function isRenewableLate({ days, today }, last) {
  if (!last || last.off || days[today].off === 'cancelled' || isHeld(days[today], today)) return false;
  const end = endOf(last.term);
  return end <= last.leftOn && today < end + LATE_DAYS;
}

/** Puts an expired term back from today. It is a copy, so that the days between stay empty. */
export function revive(slot, last) {
  const term = { ...last.term, mayCover: false };
  if (slot.name !== BASE) checkArrival(slot, term.key, slot.today);
  slot.add({ op: 'start', at: slot.today, term, quantity: last.quantity });
  if (slot.name !== BASE) followBase(slot);
  return term;
}

function runningBelow(slot) {
  const terms = [];
  for (let cell = slot.held()?.below; cell; cell = cell.below) if (isInForce(cell, slot.today)) terms.push(cell.term);
  return terms;
}

export function renew(slot, input) {
  const { today, world } = slot;
  const terms = slot.stretches.map(({ term }) => term);
  const named = input.addonKey ?? input.packageKey;
  refuseIf(!named && new Set([...terms, ...runningBelow(slot)].map(({ key }) => key)).size > 1, 409, 'which package');
  const key = named ?? (terms[0] ?? slot.days[today]?.term)?.key;
  const scheduled = terms.findLast((term) => term.key === key);
  const last = key && slot.lastOf(key);
  leaveOutIf(!scheduled && slot.company.unclearRows[key], 'leftovers of a withdrawn booking');
  const endedAsItBegan = slot.log.some(({ term, at }) => term && term === last?.term && at >= endOf(term));
  leaveOutIf(!scheduled && endedAsItBegan, 'renewing a term that ended as it began');
  refuseIf(!scheduled && !isRenewableLate(slot, last), 409, 'nothing to renew');

  const old = scheduled ?? last.term;
  refuseIf(old.paidUntil === Infinity, 409, 'open');
  const payment = paymentOf(input, world.products[key], old.paidUntil, old.billingDay);
  leaveOutIf(payment.paidUntil > LAST_PLANNED_DAY, 'beyond the last day');
  if (payment.paidUntil === old.paidUntil) return;
  refuseIf(payment.paidUntil < old.paidUntil || payment.paidUntil <= today, 409, 'not later');
  const from = slot.stretches.find(({ term }) => term === scheduled)?.from ?? today;
  if (scheduled) checkNotShorter(slot.held(from).covered, payment.paidUntil);

  const term = scheduled ?? revive(slot, last);
  if (!term.isBought || !scheduled) term.trialEnd = term.paidUntil;
  Object.assign(term, payment, { isBought: true, mayCover: false, graceDays: world.products[key].graceDays });
  const begun = slot.log.find((instruction) => instruction.term === term);
  slot.withdraw(({ op, at, term: other }) => (other || op === 'cancel') && at > begun.at && at < term.paidUntil);
  if (input.resetQuotas && begun.at > today) begun.resetQuotas = true;
  else if (input.resetQuotas) slot.company.resetsDue.push(term);
}
