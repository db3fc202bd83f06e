import { addMonths, dayOfMonth, LAST_PLANNED_DAY } from './calendar.ts';
import { endOf, isChangeable, reaches } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { checkArrival, followBase } from './package-rules.ts';
import { asksForPrice, pricingOf } from './prices.ts';
import { BASE } from './slot.ts';

// `start` and `change`. A call that begins a term returns the instruction that does so.

const MONTHS = { monthly: 1, quarterly: 3, yearly: 12 };

export const isQuantityChange = ({ op, term }) => op === 'change' && !term;

export function dayMeant(slot, at = 'now') {
  if (at !== 'period_end') return Math.max(slot.today, at === 'now' ? 0 : at);
  const cell = slot.held();
  const isStillCovering = cell?.covered && slot.today < endOf(cell.covered);
  const { paidUntil = Infinity } = (isStillCovering ? cell.covered : cell?.term) ?? {};
  refuseIf(paidUntil === Infinity, 409, 'no period end');
  return Math.max(slot.today, paidUntil);
}

/** The end that a call pays for, with the day of the month that later periods keep. */
export function paymentOf({ paidUntil, periods }, { billingInterval }, from, billingDay = dayOfMonth(from)) {
  if (!periods)
    return paidUntil === undefined ? undefined : { paidUntil: paidUntil ?? Infinity, billingDay: undefined };
  const end = addMonths(from, periods * MONTHS[billingInterval], billingDay);
  leaveOutIf(end > LAST_PLANNED_DAY, 'beyond the last day');
  return { paidUntil: end, billingDay };
}

/** The term that a sale describes. `otherwise` is its end if it sends none and is no trial. */
function termSold(slot, at, input, otherwise, replaced) {
  const product = slot.world.products[input.addonKey ?? input.packageKey ?? replaced.key];
  refuseIf(!product.isActive && !slot.hasTermOf(product.key), 409, 'not sold');
  refuseIf(input.source === 'self_service' && product.visibility === 'admin_only', 409, 'not public');
  const { price, region } = pricingOf(product, input, replaced);
  const trialDays = input.trial ? (input.trialDays ?? product.trialDays) : 0;
  refuseIf(trialDays === undefined, 400, 'no trial days');
  const trialEnd = at + trialDays;
  const payment = paymentOf(input, price ?? product, trialEnd) ?? (input.trial ? undefined : { paidUntil: otherwise });
  refuseIf(payment?.paidUntil <= slot.today, 409, 'the end has passed');
  refuseIf(payment?.paidUntil <= trialEnd, 400, 'the end is not after the paid start');
  return {
    key: product.key,
    startsAt: at,
    trialEnd,
    isBought: Boolean(payment),
    paidUntil: trialEnd,
    ...payment,
    graceDays: payment ? product.graceDays : 0,
    price,
    region,
    source: input.source,
    mayCover: !payment,
    wasTried: input.trial,
  };
}

function sell(slot, arrival, left, input) {
  const { term, at } = arrival;
  const mustBeFirst = input.trial && !input.allowRepeatTrial;
  leaveOutIf(mustBeFirst && slot.company.unclearTrials[term.key], 'a trial of a package after its triers were moved');
  refuseIf(mustBeFirst && slot.hasTried(term.key), 409, 'second trial');
  const leavesBookedTrial = left?.covered?.key === term.key && left.term.startsAt > slot.today;
  leaveOutIf(
    leavesBookedTrial && slot.world.products[left.term.key].upgradeTargets,
    'going back from a booked trial of a package that has move targets',
  );
  checkArrival(slot, term.key, at, left);
  const isEcho = left?.term.startsAt === at && left.term.key === term.key && left.term.paidUntil === term.paidUntil;
  leaveOutIf(isEcho, 'buying the same term twice in one instant');
  slot.add(Object.assign(arrival, { resetQuotas: input.resetQuotas }));
  if (slot.name !== BASE) followBase(slot);
  return arrival;
}

export function checkNotShorter(covered, paidUntil) {
  refuseIf(paidUntil < covered?.paidUntil && covered.paidUntil < Infinity, 409, 'ends before the covered term');
}

export function start(slot, input) {
  const at = dayMeant(slot, input.at);
  const term = termSold(slot, at, input, Infinity);
  const wasFree = !slot.running(at);
  slot.withdraw((booking) => booking.at >= at);
  refuseIf(!wasFree && slot.running(at), 409, 'held');
  return sell(slot, { op: 'start', at, term, quantity: input.quantity ?? 1 }, slot.reaching(at), input);
}

function changeQuantity(slot, at, quantity) {
  slot.withdraw((booking) => isQuantityChange(booking) && booking.at >= at);
  refuseIf(!isChangeable(slot.reaching(at), at), 409, 'nothing in force');
  if (slot.days[at].quantity !== quantity) slot.add({ op: 'change', at, quantity });
}

export function change(slot, input) {
  const at = dayMeant(slot, input.at);
  const sendsEnd = 'paidUntil' in input || 'periods' in input;
  if (!input.packageKey && !sendsEnd && !asksForPrice(input) && !input.trial)
    return changeQuantity(slot, at, input.quantity);

  const planned = slot.days[at];
  const below = slot.without((booking) => booking.at >= at).days[at];
  const old = [below, planned].find((cell) => isChangeable(cell, at));
  const hasJustExpired = at === slot.today && slot.log.some(({ term }) => term && endOf(term) === at);
  leaveOutIf(!old && hasJustExpired, 'a change in the very instant at which a replaced term expires');
  refuseIf(!old, 409, 'nothing in force');
  const { isBought, paidUntil } = old.term;
  refuseIf(!sendsEnd && !input.trial && !(isBought && at < paidUntil && paidUntil < Infinity), 400, 'no end to keep');
  const term = termSold(slot, at, input, paidUntil, old.term);
  const changesPrice = asksForPrice(input.addonKey ? { ...input, region: undefined } : input);
  if (changesPrice && !input.packageKey)
    Object.assign(term, {
      pins: old.term.pins,
      formerKeys: old.term.formerKeys,
      interval: input.periods ? undefined : old.term.interval,
    });
  const buysTried = input.trial || (!isBought && [old.term.key, old.covered?.key].includes(term.key));
  if (term.isBought && buysTried) checkNotShorter(isBought ? old.term : old.covered, term.paidUntil);

  slot.withdraw((booking) => booking.at >= at);
  const left = reaches(below, at) ? below : undefined;
  // Left unset, the quantity follows later changes to the term that it replaces.
  const lastQuantity = (reaches(planned, at) ? planned : old).quantity;
  const quantity = input.quantity ?? (lastQuantity === left?.quantity ? undefined : lastQuantity);
  return sell(
    slot,
    { op: left ? 'change' : 'start', at, term, ...(quantity ? { quantity } : { lastQuantity }) },
    left,
    input,
  );
}
