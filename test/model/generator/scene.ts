import { endOf } from '../reference/days.ts';
import { BASE, Slot } from '../reference/slot.ts';
import { ADDONS, PACKAGES } from '../world.ts';

/** A slot of one company, with ways to draw days and keys that matter to it. */
export function sceneOf(dice, world, index) {
  const { today } = world;
  const company = world.companies[index];
  const addonKey = dice.chance(0.35) ? dice.pick(ADDONS) : undefined;
  const slot = new Slot(world, company, addonKey ?? BASE);
  const { stretches, bookings } = slot;
  const edges = [...stretches.flatMap(({ to, term }) => [to, term.paidUntil]), ...bookings.map(({ at }) => at)];

  /** Often an edge of the schedule, because that is where faults are. */
  function dayAfter(day) {
    const near = edges.filter((edge) => edge > day && edge < day + 100);
    return near.length > 0 && dice.chance(0.4) ? dice.pick(near) : day + dice.pick([1, 3, 5, 5, 10, 10, 15, 20, 30]);
  }

  const held = slot.held();
  return {
    ...dice,
    world,
    today,
    company,
    slot,
    held,
    end: held && endOf(held.term),
    last: held ? undefined : slot.days[today],
    booked: bookings.find(({ term }) => term),
    dayAfter,
    dayWithin: ({ from, to }) => Math.min(dayAfter(from), Math.max(from, to - 1)),
    inSlot: addonKey ? { addonKey } : {},
    naming: (key = dice.pick(PACKAGES)) => (addonKey ? { addonKey } : { packageKey: key }),
    otherPackage: () => dice.pick(PACKAGES.filter((key) => key !== held?.term.key)),
    seats: () => ({ quantity: dice.pick([1, 2, 3, 10]) }),
  };
}
