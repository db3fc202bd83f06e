// The reference counts in days from 1 January 2030. An open end is Infinity.

const FIRST_DAY_MS = Date.UTC(2030, 0, 1);
const DAY_MS = 86_400_000;

export const HORIZON = 900;
/** It leaves room for the periods, trials and grace that may follow. */
export const LAST_PLANNED_DAY = 650;

export const msOf = (day) => Math.round(FIRST_DAY_MS + day * DAY_MS);
export const dayOf = (ms) => (ms - FIRST_DAY_MS) / DAY_MS;
export const dayOfMonth = (day) => new Date(msOf(day)).getUTCDate();
export const nullIfOpen = (amount) => (amount === Infinity ? null : amount);

/** Lands on `wanted`, or on the last day of a month that is too short for it. */
export function addMonths(day, months, wanted = dayOfMonth(day)) {
  const date = new Date(msOf(day));
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return dayOf(Math.min(Date.UTC(year, month, wanted), Date.UTC(year, month + 1, 0)));
}
