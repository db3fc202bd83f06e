import { invalid } from '../errors.ts';

/**
 * A moment in UTC in its one canonical spelling: `2026-04-16T00:00:00Z`, with three or six
 * decimals when they are not zero. It is a string because `Date` drops PostgreSQL's microseconds.
 */
export type Instant = string;

export const DAY_MS = 86_400_000;

const EXAMPLE = '2026-04-16T00:00:00Z';
export const EARLIEST: Instant = '0001-01-01T00:00:00Z';
const LATEST: Instant = '9999-12-31T23:59:59Z';
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d){0,2})?)?$/i;

export function parseInstant(text: string): Instant {
  const match = TIME.exec(text.trim());
  if (!match) throw invalid(`must be an ISO 8601 time with the year first, such as ${EXAMPLE}`);
  const [, date, clock, seconds = '00', fraction = '', zone] = match;
  if (clock && !zone) throw invalid(`has no time zone; add Z or an offset, as in ${EXAMPLE}`);

  const wallTime = `${date}T${clock ?? '00:00'}:${seconds}`;
  const wallMs = Date.parse(`${wallTime}Z`);
  // Date.parse rolls 30 February over into March; printing it again shows that.
  if (Number.isNaN(wallMs) || !new Date(wallMs).toISOString().startsWith(wallTime)) {
    throw invalid(`is not a real date or time: ${wallTime} does not exist`);
  }
  const utc = new Date(wallMs - offsetMs(zone ?? 'Z'));
  if (utc.getUTCFullYear() < 1 || utc.getUTCFullYear() > 9999) throw invalid('must be in the years 0001 to 9999');
  return spell(utc.toISOString().slice(0, 19), fraction);
}

/** Reads a `timestamptz` as PostgreSQL prints it, in any session time zone. */
export function instantFromPostgres(text: string): Instant {
  if (text.endsWith('+00') && text[4] === '-') {
    return spell(`${text.slice(0, 10)}T${text.slice(11, 19)}`, text.slice(20, -3));
  }
  if (text === '-infinity' || text.endsWith('BC')) return EARLIEST;
  return text[4] === '-' ? parseInstant(text) : LATEST;
}

export function instantFromMs(ms: number): Instant {
  const iso = new Date(ms).toISOString();
  return iso.startsWith('+') ? LATEST : spell(iso.slice(0, 19), iso.slice(20, 23));
}

export function addDays(instant: Instant, days: number): Instant {
  return instantFromMs(Date.parse(instant) + days * DAY_MS);
}

/** `day` is the day of the month to land on. A month that lacks it gives its last: 31 January, 28 February, 31 March. */
export function addMonths(instant: Instant, months: number, day: number = dayOfMonth(instant)): Instant {
  const moved = new Date(instant);
  moved.setUTCMonth(moved.getUTCMonth() + months + 1, 0);
  return instantFromMs(moved.setUTCDate(Math.min(day, moved.getUTCDate())));
}

export function dayOfMonth(instant: Instant): number {
  return new Date(instant).getUTCDate();
}

export function isBefore(a: Instant, b: Instant): boolean {
  // Without the Z, a shorter fraction sorts before a longer one.
  return a.length === b.length ? a < b : a.slice(0, -1) < b.slice(0, -1);
}

/** Null, an open end, never passes. */
export function hasPassed(instant: Instant | null, at: Instant): boolean {
  return instant !== null && !isBefore(at, instant);
}

/** It includes `from` and excludes `to`. A bound that is missing is open. */
export interface TimeRange {
  from?: Instant | null;
  to?: Instant | null;
}

export function checkPeriod({ from, to }: TimeRange, [fromName, toName] = ['from', 'to']): void {
  if (from && to && isBefore(to, from)) throw invalid(`${fromName} must not be after ${toName}`);
}

/** Orders instants; null, an open start, comes first. */
export function compareInstants(a: Instant | null, b: Instant | null): number {
  if (a === b) return 0;
  return a === null || (b !== null && isBefore(a, b)) ? -1 : 1;
}

/** Whether one end comes before another. Null is an open end. */
export function endsBefore(a: Instant | null, b: Instant | null): boolean {
  return a !== null && (b === null || isBefore(a, b));
}

/** Sorts the earliest end first, and an open end last. */
export function compareEnds(a: Instant | null, b: Instant | null): number {
  return Number(endsBefore(b, a)) - Number(endsBefore(a, b));
}

export function earlierEnd(a: Instant | null, b: Instant | null): Instant | null {
  return endsBefore(b, a) ? b : a;
}

/** An instant that is missing or has passed means now. */
export function notBefore(now: Instant, instant: Instant | null | undefined): Instant {
  return instant && isBefore(now, instant) ? instant : now;
}

function spell(wholeSeconds: string, fraction: string): Instant {
  const micros = fraction.slice(0, 6).padEnd(6, '0');
  if (micros === '000000') return `${wholeSeconds}Z`;
  return `${wholeSeconds}.${micros.endsWith('000') ? micros.slice(0, 3) : micros}Z`;
}

function offsetMs(zone: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (zone.match(/\d\d/g) ?? []).map(Number);
  if (hours > 23 || minutes > 59 || seconds > 59) throw invalid(`has an impossible offset: ${zone}`);
  return (zone.startsWith('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
}
