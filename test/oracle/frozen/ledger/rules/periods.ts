import type { ResetPeriod } from '../../../../../src/features/catalog/resources.ts';
import { addDays, addMonths, DAY_MS, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';

export interface Period {
  periodStart: Instant;
  periodEnd: Instant;
}

const MONTHS = { monthly: 1, yearly: 12 };

/** The period that holds `now`. Each is counted from the anchor, not from the one before, so none drifts. */
export function periodAt(anchor: Instant, resetPeriod: ResetPeriod, now: Instant): Period {
  const [first, at] = [new Date(anchor), new Date(now)];
  const startOf = (index: number) =>
    resetPeriod === 'daily' ? addDays(anchor, index) : addMonths(anchor, index * MONTHS[resetPeriod]);
  const monthsApart = (at.getUTCFullYear() - first.getUTCFullYear()) * 12 + at.getUTCMonth() - first.getUTCMonth();
  const guess = Math.floor(
    resetPeriod === 'daily' ? (at.getTime() - first.getTime()) / DAY_MS : monthsApart / MONTHS[resetPeriod],
  );
  const index = isBefore(now, startOf(guess)) ? guess - 1 : guess;
  return { periodStart: startOf(index), periodEnd: startOf(index + 1) };
}
