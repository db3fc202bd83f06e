import { endOf, endsOn, inOrder, isHeld, isInForce, paint, stretchesOf } from './days.ts';

export const BASE = 'base';

/** What an instruction for the base does to an add-on that it `ends`. */
export const endingOf = ({ at, term }) => ({ op: 'cancel', at, isDropped: Boolean(term) });

/** One company's slot as it looks today, with the means to add and withdraw instructions. */
export class Slot {
  constructor(world, company, name) {
    Object.assign(this, { world, company, name, today: world.today });
    this.repaint();
  }

  get log() {
    return this.company.logs[this.name];
  }

  get bookings() {
    return inOrder(this.log).filter(({ at }) => at > this.today);
  }

  /** Everything that a call can change. A repeat would only give its booking another id and another place in the log. */
  get printed() {
    return [this.log.filter(({ at }) => at <= this.today), this.bookings];
  }

  get stretches() {
    return stretchesOf(this.days, this.today);
  }

  get terms() {
    const booked = this.bookings.map(({ term }) => term);
    const covered = [];
    for (let cell = this.held()?.below; cell; cell = cell.below) covered.push(cell.term);
    return [...new Set([...this.stretches.map(({ term }) => term), ...covered, ...booked])].filter(Boolean);
  }

  /** The packages whose row may still show a booking that was withdrawn. */
  get unclearKeys() {
    const { unclearRows } = this.company;
    return Object.keys(unclearRows).filter((key) => unclearRows[key] && this.world.products[key].kind === 'package');
  }

  repaint() {
    Object.assign(this, this.paintWithBase(this.log));
  }

  /** The base's bookings may end an add-on's days, but its own bookings stand until then. */
  paintWithBase(log) {
    const own = paint(log, this.today);
    const endings = this.company.logs[BASE].filter(({ at, ends }) => at > this.today && ends?.includes(this.name));
    if (endings.length === 0) return own;
    // A move that drops an add-on also drops its later terms.
    const dropped = Math.min(...endings.filter(({ term }) => term).map(({ at }) => at));
    const ended = [...log.filter(({ at }) => at <= dropped), ...endings.map(endingOf)];
    return { ...own, days: paint(ended, this.today).days };
  }

  held(day = this.today) {
    return isHeld(this.days[day], day) ? this.days[day] : undefined;
  }

  /** What is held on that day and has not reached its end, as a term that an upsert paused may have. */
  running(day) {
    return this.held(day) && day < endOf(this.days[day].term) ? this.days[day] : undefined;
  }

  /** What is held on that day, or ends exactly then and has not expired yet. */
  reaching(day) {
    return this.held(day) ?? (day > this.today && endsOn(this.days[day], day) ? this.days[day] : undefined);
  }

  /** Whether the company is a holder: the product is in force, paused, covered or booked. */
  hasTermOf(key) {
    return this.terms.some((term) => term.key === key);
  }

  /** An upsert that books a term gives that term the product's row, in place of an ended one. */
  isRowTaken(key) {
    return this.bookings.some(({ term, byUpsert }) => byUpsert && term?.key === key);
  }

  hasTried(key) {
    return this.log.some(({ term }) => term?.key === key && term.wasTried);
  }

  without(matches) {
    return this.paintWithBase(this.log.filter((instruction) => instruction.at <= this.today || !matches(instruction)));
  }

  inForce(day = this.today) {
    return isInForce(this.days[day], day) ? this.days[day] : undefined;
  }

  /** When access ends as the term itself sees it: a booked cancellation counts, and a booked move does not. */
  ownEnd(term) {
    const cancelled = this.days.find(
      (cell, day) => day > this.today && [cell?.term, cell?.covered].includes(term) && cell.off && !cell.isDropped,
    );
    // A move on the same day paints over a cancellation.
    const hidden = this.bookings.find(
      (booking) =>
        booking.op === 'cancel' && this.met.get(booking)?.term === term && !this.days[booking.at - 1]?.isDropped,
    );
    return Math.min(endOf(term), cancelled?.offSince ?? Infinity, hidden?.at ?? Infinity);
  }

  /** How a product that is not held today last stood. */
  lastOf(key) {
    const day = this.days.findLastIndex((cell, index) => index <= this.today && cell?.term.key === key);
    if (day === this.today) return { ...this.days[day], leftOn: Infinity };
    return day < 0 || this.left[key]?.leftOn > day ? this.left[key] : { ...this.days[day], leftOn: day + 1 };
  }

  add(instruction) {
    this.log.push(instruction);
    if (instruction.term) this.company.unclearRows[instruction.term.key] = false;
    this.repaint();
  }

  withdraw(matches) {
    const gone = this.bookings.filter(matches);
    if (gone.length === 0) return;
    for (const { term } of gone) if (term) this.company.unclearRows[term.key] = term;
    this.company.logs[this.name] = this.log.filter((instruction) => !gone.includes(instruction));
    this.repaint();
  }
}

export const slotsOf = (world, company) => Object.keys(company.logs).map((name) => new Slot(world, company, name));
