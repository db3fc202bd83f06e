import { endOf } from './days.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { renew } from './renewal.ts';
import { change, dayMeant, start } from './sales.ts';
import { BASE, slotsOf } from './slot.ts';
import { restore } from './undo.ts';

function cancel(slot, input) {
  if (slot.stretches.length === 0) return;
  const at = dayMeant(slot, input.at);
  const repeatsUpsert = slot.bookings.some(
    (booking) => booking.op === 'cancel' && booking.byUpsert && booking.at === at,
  );
  leaveOutIf(repeatsUpsert, 'cancelling again what an upsert has cancelled');
  slot.withdraw((booking) => booking.at >= at);
  if (!slot.reaching(at)) return;
  const [, ...addons] = slotsOf(slot.world, slot.company);
  const needy = addons.filter(
    (addon) => addon.hasTermOf(addon.name) && slot.world.products[addon.name].requiresBasePackage,
  );
  slot.add({ op: 'cancel', at, ends: slot.name === BASE ? needy.map(({ name }) => name) : undefined });
}

function pause(slot, input) {
  const at = dayMeant(slot, input.at);
  const { resumesAt } = input;
  refuseIf(resumesAt <= at, 400, 'resumes before it pauses');
  refuseIf(!slot.running(at), 409, 'nothing to pause');
  if (slot.inForce(at)) slot.add({ op: 'pause', at });
  if (resumesAt === undefined) return;
  refuseIf(!slot.reaching(resumesAt) || endOf(slot.days[resumesAt].term) < resumesAt, 409, 'resumes after the end');
  resumeOn(slot, at, resumesAt);
}

function resume(slot, input) {
  const at = dayMeant(slot, input.at);
  refuseIf(!slot.running(at), 409, 'nothing to resume');
  resumeOn(slot, slot.today, at);
}

/** It withdraws a later resume that it leaves nothing to do, and is refused if one in between would overrule it. */
function resumeOn(slot, from, at) {
  const { paused, term } = slot.days[at];
  if (paused) {
    const endsPause = (booking) => booking.op === 'resume' && slot.met.get(booking)?.paused;
    const needed = slot.bookings.filter(endsPause);
    slot.add({ op: 'resume', at });
    slot.withdraw((booking) => needed.includes(booking) && !endsPause(booking));
    return;
  }
  const last = slot.bookings.findLast(
    (each) => each.op === 'resume' && each.at <= at && slot.met.get(each)?.term === term,
  );
  refuseIf(from < last?.at && last.at < at, 409, 'resumes sooner');
}

function withdraw(slot, input) {
  const { bookingId } = input;
  if (input.restore) return restore(slot, input);
  slot.withdraw(({ id }) => bookingId === undefined || id === bookingId);
}

export const OPERATIONS = { start, change, renew, cancel, pause, resume, withdraw };
