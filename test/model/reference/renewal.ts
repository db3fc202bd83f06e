import { endOf, isHeld, isInForce } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { checkArrival, followBase } from './package-rules.ts';
import { checkNotShorter, paymentOf } from './sales.ts';
import { BASE } from './slot.ts';

export const LATE_DAYS = 30;

export function isRenewableLate({ days, today }, last) {
  if (!last || last.off || days[today].off === 'cancelled' || isHeld(days[today], today)) return false;
  if (last.paused === 'upsert') return false;
  const end = endOf(last.term);
  const ranOutUnderTrial = days[today].covered === last.term && !days[today].term.isBought && end <= today;
  return (end <= last.leftOn || ranOutUnderTrial) && today < end + LATE_DAYS;
}

/** Puts an expired term back from today. It is a copy, so that the days between stay empty. */
export function revive(slot, last) {
  const term = { ...last.term, mayCover: false, revivedFrom: last.term };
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

/** The term that a renewal means: one in the schedule, or else the last that its product had. */
export function termToRenew(slot, input) {
  const terms = slot.stretches.map(({ term }) => term);
  const named = input.addonKey ?? input.packageKey;
  refuseIf(!named && new Set([...terms, ...runningBelow(slot)].map(({ key }) => key)).size > 1, 409, 'which package');
  const latest = slot.days[slot.today]?.term;
  const moved = [latest, ...terms].findLast((term) => term?.formerKeys?.includes(named));
  const own = terms.findLast((term) => term.key === (named ?? terms[0].key));
  const movedKeys = new Set(terms.filter(({ formerKeys }) => formerKeys?.includes(named)).map(({ key }) => key));
  refuseIf(!own && movedKeys.size > 1, 409, 'which of the moved terms');
  const key = (own ?? moved)?.key ?? named ?? latest?.key;
  return { key, scheduled: own ?? terms.find((term) => term === moved), last: key && slot.lastOf(key) };
}

export function renew(slot, input) {
  const { today, world } = slot;
  const { key, scheduled, last } = termToRenew(slot, input);
  leaveOutIf(!scheduled && slot.company.unclearRows[key], 'leftovers of a withdrawn booking');
  leaveOutIf(!scheduled && slot.isRowTaken(key), 'a lapsed term whose row an upsert has taken');
  const endedAsItBegan = slot.log.some(({ term, at }) => term && term === last?.term && at >= endOf(term));
  leaveOutIf(!scheduled && endedAsItBegan, 'renewing a term that ended as it began');
  refuseIf(!scheduled && !isRenewableLate(slot, last), 409, 'nothing to renew');

  const old = scheduled ?? last.term;
  refuseIf(old.paidUntil === Infinity, 409, 'open');
  const billingInterval = old.price?.billingInterval ?? old.interval ?? world.products[key].billingInterval;
  const payment = paymentOf(input, { billingInterval }, old.paidUntil, old.billingDay);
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
