import { limitOf, sourcesOf } from './amounts.ts';
import { nullIfOpen } from './calendar.ts';
import { foreseen, modulesOf } from './company.ts';
import { termToRenew } from './renewal.ts';
import { dayMeant } from './sales.ts';
import { BASE, Slot } from './slot.ts';

function dayOfEffect(slot, name, input, withdrawn) {
  if (name === 'withdraw')
    return withdrawn.length > 0 ? Math.min(...withdrawn.map(({ shown }) => shown.at)) : slot.today;
  if (name === 'cancel' && slot.stretches.length === 0) return slot.today;
  if (name !== 'renew') return dayMeant(slot, input.at);
  const { scheduled } = termToRenew(slot, input);
  return scheduled ? Math.max(slot.today, slot.ownEnd(scheduled)) : slot.today;
}

/** What an accepted operation does to modules and limits. `company` is as it was, and `outcome` is what `instruct` gave. */
export function effectsOf(world, company, name, input, outcome) {
  const at = dayOfEffect(new Slot(world, company, input.addonKey ?? BASE), name, input, outcome.withdrawn);
  const comparesSchedules = name === 'renew' || name === 'withdraw';
  const before = foreseen(world, company, comparesSchedules ? at : Math.max(world.today, at - 1));
  const after = foreseen(world, outcome.company, at);
  const [had, has] = [before, after].map(({ owned }) => modulesOf(world, owned));
  const limitIn = (state, resource) => nullIfOpen(limitOf(sourcesOf(state, resource), resource));
  return {
    at,
    modulesGained: has.filter((key) => !had.includes(key)),
    modulesLost: had.filter((key) => !has.includes(key)),
    limitsChanged: Object.values(world.resources)
      .map((resource) => ({
        resourceKey: resource.key,
        before: limitIn(before, resource),
        after: limitIn(after, resource),
      }))
      .filter((limit) => limit.before !== limit.after),
  };
}
