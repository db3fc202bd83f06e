import { HORIZON } from './calendar.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { BASE, Slot, slotsOf } from './slot.ts';

/** Whether the catalog lets a term begin on that day, after `left`, the cell that it follows without a gap. */
export function mayArrive({ world, company }, key, at, left) {
  const { kind, requiresBasePackage } = world.products[key];
  if (kind === 'addon') return !requiresBasePackage || Boolean(new Slot(world, company, BASE).inForce(at));
  if (!left) return !requiresBasePackage;
  const staysOrReturns = [left.term.key, left.covered?.key].includes(key);
  return staysOrReturns || (world.products[left.term.key].upgradeTargets?.includes(key) ?? true);
}

export function checkArrival(slot, key, at, left) {
  refuseIf(!mayArrive(slot, key, at, left), 409, 'a package rule');
}

/** An add-on that is sold ends with a cancelled base if it requires one, but no booked move has consent to end it. */
export function followBase({ world, company, name, today }) {
  for (const booking of company.logs[BASE].filter(({ at, ends }) => at > today && ends)) {
    booking.ends = booking.ends.filter((key) => key !== name);
    if (booking.op === 'cancel' && world.products[name].requiresBasePackage)
      booking.ends = [...booking.ends, name].sort();
  }
}

/** Each package and add-on that share a coming day against the package's list. */
export function clashesOf(world, company) {
  if (!Object.values(world.products).some(({ allowedAddons }) => allowedAddons)) return [];
  const [base, ...addons] = slotsOf(world, company);
  const clashes = [];
  for (const addon of addons) {
    for (let day = world.today; day < HORIZON; day++) {
      const [term, addonTerm] = [base.running(day)?.term, addon.running(day)?.term];
      if (!term || !addonTerm || world.products[term.key].allowedAddons?.includes(addon.name) !== false) continue;
      const pair = `${term.key} ${addon.name}`;
      if (!clashes.some((clash) => clash.pair === pair)) clashes.push({ pair, term, addonTerm });
    }
  }
  return clashes;
}

export function clashesAdded(world, company, known) {
  return clashesOf(world, company).filter(({ pair }) => !known.some((clash) => clash.pair === pair));
}

/** Refuses the clashes that a call has added, unless its package may drop those add-ons. */
export function resolveClashes(added, arrival, { dropIncompatibleAddons }) {
  if (added.length === 0) return;
  leaveOutIf(dropIncompatibleAddons && !arrival, 'consent to drop add-ons in a call that begins no term');
  refuseIf(!dropIncompatibleAddons || added.some(({ term }) => term !== arrival?.term), 409, 'add-on not allowed');
  arrival.ends = added.map(({ addonTerm }) => addonTerm.key);
}
