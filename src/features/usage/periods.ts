import { DAY_MS, type Instant, instantFromMs } from '../../platform/time.ts';
import type { ResetPeriod } from '../catalog/resources.ts';

export interface Period {
  periodStart: Instant;
  periodEnd: Instant;
}

const MONTHS = { monthly: 1, yearly: 12 };

/** The period that holds `now`. Each is counted from the anchor, not from the one before, so none drifts. */
export function periodAt(anchor: Instant, resetPeriod: ResetPeriod, now: Instant): Period {
  const [first, at] = [new Date(anchor), new Date(now)];
  const startOf = (index: number) =>
    resetPeriod === 'daily' ? first.getTime() + index * DAY_MS : addMonths(first, index * MONTHS[resetPeriod]);
  const monthsApart = (at.getUTCFullYear() - first.getUTCFullYear()) * 12 + at.getUTCMonth() - first.getUTCMonth();
  const guess = Math.floor(
    resetPeriod === 'daily' ? (at.getTime() - first.getTime()) / DAY_MS : monthsApart / MONTHS[resetPeriod],
  );
  const index = startOf(guess) > at.getTime() ? guess - 1 : guess;
  return { periodStart: instantFromMs(startOf(index)), periodEnd: instantFromMs(startOf(index + 1)) };
}

/** A day that the month lacks becomes its last: 31 January, 28 February, 31 March. */
function addMonths(date: Date, months: number): number {
  const moved = new Date(date);
  moved.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return moved.setUTCDate(Math.min(date.getUTCDate(), moved.getUTCDate()));
}
