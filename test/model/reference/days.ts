import { HORIZON } from './calendar.ts';

// A slot is a log of instructions, each of which paints an array of days from its own day on.
// A term's paint stays after its end, so a day also remembers what was last there.

export const endOf = (term) => term.paidUntil + term.graceDays;

export const isHeld = (cell, day) => Boolean(cell) && !cell.off && (day < endOf(cell.term) || cell.paused === 'upsert');
export const isInForce = (cell, day) => isHeld(cell, day) && !cell.paused;
export const endsOn = (cell, day) => Boolean(cell) && !cell.off && endOf(cell.term) === day;

/** Whether the term is there for an instruction on that day: held, or ending exactly then. */
export const reaches = (cell, day) => isHeld(cell, day) || endsOn(cell, day);
export const isChangeable = (cell, day) =>
  isInForce(cell, day) || endsOn(cell, day) || (isHeld(cell, day) && cell.term.paidUntil === day);

export function statusOf(cell, day) {
  if (cell.paused) return 'paused';
  return !cell.term.isBought || day < cell.term.trialEnd ? 'trial' : 'active';
}

function tint(days, from, colour, only) {
  let [plain, tinted] = [];
  for (let day = from; day < HORIZON; day++) {
    if (!days[day] || days[day].off || (only && days[day].term !== only)) continue;
    if (days[day] !== plain) [plain, tinted] = [days[day], { ...days[day], ...colour }];
    days[day] = tinted;
  }
}

function place(days, { at, term, quantity, lastQuantity, op }) {
  const below = days[at];
  const covers = op === 'change' && term.mayCover && isHeld(below, at);
  const covered = covers ? (below.covered ?? below.term) : undefined;
  const cell = {
    term,
    quantity: quantity ?? (reaches(below, at) ? below.quantity : lastQuantity),
    covered,
    below: covers ? below : undefined,
  };
  const givesWay = covers && isHeld(days[endOf(term)], endOf(term));
  days.fill(cell, at, givesWay ? endOf(term) : HORIZON);
}

function apply(days, instruction) {
  const { op, at, term, quantity, byUpsert, status, isDropped } = instruction;
  const target = days[at]?.term;
  if (term) place(days, instruction);
  else if (op === 'cancel') tint(days, at, { off: status ?? 'cancelled', offSince: at, isDropped });
  else if (op === 'pause' && days[at]?.paused) return;
  else if (op === 'pause') tint(days, at, { paused: byUpsert ? 'upsert' : 'operation' }, target);
  else if (op === 'resume') tint(days, at, { paused: undefined }, target);
  else tint(days, at, { quantity }, target);
}

export const inOrder = (log) => log.toSorted((a, b) => a.at - b.at);

/** Gives the days, what each instruction met on its day, and how each product last left the slot. */
export function paint(log, today) {
  const days = new Array(HORIZON).fill(undefined);
  const met = new Map();
  const left = {};
  for (const instruction of inOrder(log)) {
    const { at, term } = instruction;
    met.set(instruction, days[at]);
    if (term && at <= today && days[at]) left[days[at].term.key] = { ...days[at], leftOn: at };
    apply(days, instruction);
  }
  return { days, met, left };
}

/** The runs of days, from today on, that hold one term with one status and quantity. */
export function stretchesOf(days, today) {
  const stretches = [];
  for (let day = today; day < HORIZON; day++) {
    const cell = days[day];
    if (!isHeld(cell, day)) continue;
    const [last, status] = [stretches.at(-1), statusOf(cell, day)];
    const goesOn = last?.to === day && last.term === cell.term && last.status === status;
    const to = day + 1 === HORIZON ? Infinity : day + 1;
    if (goesOn && last.quantity === cell.quantity) last.to = to;
    else stretches.push({ term: cell.term, status, quantity: cell.quantity, from: day, to });
  }
  return stretches;
}
