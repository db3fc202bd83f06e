import { LAST_PLANNED_DAY } from './calendar.ts';
import { bump, carryOut, scheduleOf } from './company.ts';
import { endOf, isChangeable, isHeld, reaches } from './days.ts';
import { OPERATIONS } from './operations.ts';
import { leaveOutIf, refuseIf } from './outcomes.ts';
import { clashesAdded, clashesOf, mayArrive, resolveClashes } from './package-rules.ts';
import { BASE, Slot, slotsOf } from './slot.ts';
import { forgetUndos } from './undo.ts';
import { upsert } from './upserts.ts';

// What every operation and upsert has in common: the bookings that fall with it, the package rules and the bump.

/** Whether a booking would be accepted, given what it meets on its day. */
function isSound(slot, booking) {
  const { op, at, term, byUpsert } = booking;
  const met = slot.met.get(booking);
  const runs = isHeld(met, at) && at < endOf(met.term);
  if (term && !mayArrive(slot, term.key, at, reaches(met, at) ? met : undefined)) return false;
  if (term && byUpsert) return true;
  if (op === 'start') return !runs;
  if (op === 'change') return isChangeable(met, at);
  return op === 'pause' ? runs : reaches(met, at) && (op === 'cancel' || Boolean(met.paused));
}

function surveyOf(world, company) {
  return slotsOf(world, company)
    .flatMap((slot) =>
      slot.bookings.map((booking) => {
        const met = slot.met.get(booking);
        return { slot, booking, isSound: isSound(slot, booking), actsOn: reaches(met, booking.at) && met.term };
      }),
    )
    .sort((a, b) => a.booking.at - b.booking.at);
}

const isNowRefused = (was, is) => was.isSound && !is.isSound;

/** An upsert leaves moves alone, but takes with it what was booked for a term that is no longer there. */
const isStray = (was, is) =>
  !is.booking.term && (was.actsOn !== is.actsOn || (is.booking.op !== 'change' && isNowRefused(was, is)));

function withdrawFallen(world, company, before, falls) {
  for (;;) {
    const fallen = surveyOf(world, company).find((is) =>
      before.some((was) => was.booking === is.booking && falls(was, is)),
    );
    if (!fallen) return;
    fallen.slot.withdraw((booking) => booking === fallen.booking);
  }
}

/** A withdrawal is never refused: of two terms that it would make clash, the one booked for later goes. */
function withdrawClashing(world, company, known) {
  const [clash] = clashesAdded(world, company, known);
  const later = surveyOf(world, company).findLast(
    ({ booking }) => clash && [clash.term, clash.addonTerm].includes(booking.term),
  );
  later?.slot.withdraw((booking) => booking === later.booking);
  return Boolean(later);
}

/** Schedules in which it is not specified which term a later call would find. */
function leaveOutTies(slot) {
  const endings = slot.company.logs[BASE].filter(({ op, ends }) => op === 'cancel' && ends?.includes(slot.name));
  leaveOutIf(
    slot.bookings.some(({ term, at }) => term && endings.some((ending) => ending.at === at)),
    'an add-on that begins in the instant at which a cancelled base ends it',
  );
  const resumesTooLate = (booking) =>
    booking.op === 'resume' && slot.met.get(booking)?.paused === 'upsert' && !slot.running(booking.at);
  leaveOutIf(slot.bookings.some(resumesTooLate), 'a term that is paused beyond its end');
  const endsWithCovered = ({ term, below }) =>
    below && (endOf(below.term) === endOf(term) || endsWithCovered({ term, below: below.below }));
  leaveOutIf(
    slot.stretches.some(({ from }) => endsWithCovered(slot.days[from])),
    'a trial that ends with the term it covers',
  );
}

function fingerprint(world, company) {
  const slots = slotsOf(world, company).map(({ printed }) => printed);
  return JSON.stringify(slots, (name, value) => (name === 'id' ? undefined : value));
}

/** Runs an operation or an upsert on a copy. Returns the company as it then is, and what was withdrawn and restored. */
export function instruct(world, company, name, input) {
  refuseIf((input.expectedVersion ?? company.version) !== company.version, 409, 'stale version');
  const days = [input.at, input.paidUntil, input.resumesAt, input.startsAt, input.endsAt];
  leaveOutIf(
    days.some((day) => day > LAST_PLANNED_DAY),
    'beyond the last day',
  );
  const draft = structuredClone(company);
  const [listed, before, known] = [scheduleOf(world, draft).bookings, surveyOf(world, draft), clashesOf(world, draft)];
  const slot = new Slot(world, draft, input.addonKey ?? BASE);
  const earlier = new Set(slot.log);

  const arrival = (OPERATIONS[name] ?? upsert)(slot, input);
  const hasWithdrawn = [...earlier].some((instruction) => !slot.log.includes(instruction));
  const mayWithdraw =
    arrival || name === 'upsert' || name === 'cancel' || (hasWithdrawn && ['renew', 'withdraw'].includes(name));
  do {
    if (mayWithdraw) withdrawFallen(world, draft, before, name === 'upsert' ? isStray : isNowRefused);
  } while (name === 'withdraw' && withdrawClashing(world, draft, known));
  const isDeactivation = name === 'cancel' || ['inactive', 'cancelled'].includes(input.status);
  const stands = ({ booking }) => surveyOf(world, draft).some((is) => is.booking === booking && is.isSound);
  refuseIf(input.restore && !draft.undos[slot.name].displaced.every(stands), 409, 'no longer possible');
  if (name !== 'withdraw' && !isDeactivation) resolveClashes(clashesAdded(world, draft, known), arrival, input);
  carryOut(
    world,
    draft,
    slot.log.filter((instruction) => !earlier.has(instruction) && instruction.at === world.today),
  );

  leaveOutTies(new Slot(world, draft, slot.name));
  if (fingerprint(world, draft) === fingerprint(world, company)) return { company, withdrawn: [], restored: [] };
  for (const { slot, booking, actsOn } of surveyOf(world, draft)) {
    if (booking.lastQuantity && actsOn) booking.lastQuantity = slot.met.get(booking).quantity;
  }
  bump(world, draft);
  const kept = Object.values(draft.logs).flat();
  const isGone = ({ booking }) => !kept.includes(booking);
  refuseIf(input.restore && before.filter(isGone).length > 1, 409, 'withdraws more than the cancellation');
  forgetUndos(world, company, draft);
  if (name === 'cancel') {
    const cancellation = slot.bookings.find((booking) => !earlier.has(booking));
    const displaced = before.filter(isGone).map(({ slot, booking }) => ({ slotName: slot.name, booking }));
    if (cancellation) draft.undos[slot.name] = { cancellation, displaced };
  }
  const isNew = ({ booking }) => !before.some((was) => was.booking === booking);
  const restored = input.restore ? scheduleOf(world, draft).bookings.filter(isNew) : [];
  return { company: draft, withdrawn: listed.filter(isGone), restored };
}
