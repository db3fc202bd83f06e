import { mapValues } from '../../platform/values/objects.ts';
import { type Instant, isBefore } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Resource } from '../catalog/resources.ts';
import { capped } from '../ledger/model/contributions.ts';
import type { Limit, TopUp } from '../ledger/model/limits.ts';
import { periodAt } from '../ledger/model/periods.ts';
import type { PeriodKey } from './model.ts';

/** How much of a top-up is gone: in all, and in the counter's period. */
interface Drawn {
  total: number;
  inPeriod: number;
}

export interface Counter extends PeriodKey {
  companyId: Uuid;
  resourceId: Uuid;
  used: number;
  /** By grant. */
  topUps: Record<Uuid, Drawn> | null;
}

/** How much of one resource a company has and has used, in the current period. */
export interface Balance extends PeriodKey {
  /** The period's own amount. Null is unlimited. */
  ownLimit: number | null;
  topUps: readonly TopUp[];
  drawn: Record<Uuid, Drawn>;
  used: number;
  periodEnd: Instant | null;
}

const UNTOUCHED: Drawn = { total: 0, inPeriod: 0 };

export function balanceOf(
  resource: Resource,
  limits: readonly Limit[],
  counter: Counter | undefined,
  now: Instant,
): Balance {
  const own = limits.find(({ resourceId }) => resourceId === resource.id);
  const { topUps = [], restarts = 0 } = own ?? {};
  const given = { ownLimit: own ? own.limit : 0, topUps, restarts };
  if (!own || !resource.resetPeriod)
    return { ...given, drawn: {}, used: counter?.used ?? 0, periodStart: null, periodEnd: null };

  // If the clock is set back, the period that was last used stays current.
  const at = counter?.periodStart && isBefore(now, counter.periodStart) ? counter.periodStart : now;
  const period = periodAt(own.anchor, resource.resetPeriod, at);
  if (counter && isSamePeriod(counter, { ...period, restarts })) {
    return { ...given, ...period, drawn: counter.topUps ?? {}, used: counter.used };
  }
  const carried = topUps.flatMap(({ grantId }) => {
    const total = counter?.topUps?.[grantId]?.total;
    return total ? [[grantId, { total, inPeriod: 0 }]] : [];
  });
  return { ...given, ...period, drawn: Object.fromEntries(carried), used: 0 };
}

export function isSamePeriod(earlier: PeriodKey, current: PeriodKey): boolean {
  return earlier.periodStart === current.periodStart && earlier.restarts >= current.restarts;
}

/** The period's own amount, and what was left of each top-up when the period began. Null is unlimited. */
export function limitOf(balance: Balance): number | null {
  const { ownLimit, topUps, drawn } = balance;
  const available = topUps.map((topUp) =>
    Math.min(topUp.value, leftOf(topUp, balance) + (drawn[topUp.grantId]?.inPeriod ?? 0)),
  );
  return ownLimit === null ? null : capped(ownLimit + sum(available));
}

export function remainingOf(balance: Balance): number | null {
  if (balance.ownLimit === null) return null;
  return capped(ownRemainder(balance) + sum(balance.topUps.map((topUp) => leftOf(topUp, balance))));
}

/** All or nothing, except that a release stops at zero. */
export function isAllowed(quantity: number, balance: Balance): boolean {
  return quantity <= Math.min(remainingOf(balance) ?? Infinity, Number.MAX_SAFE_INTEGER - balance.used);
}

/** What each top-up gives towards a quantity, once the period's own amount is gone. */
export function drawsFor(quantity: number, balance: Balance): Record<Uuid, number> | null {
  let lacking = quantity - ownRemainder(balance);
  if (lacking <= 0) return null;
  const draws: Record<Uuid, number> = {};
  for (const topUp of balance.topUps) {
    const amount = Math.min(lacking, leftOf(topUp, balance));
    if (amount > 0) draws[topUp.grantId] = amount;
    lacking -= amount;
  }
  return draws;
}

/** The balance with a quantity counted, or with a negative one taken off. */
export function counting(balance: Balance, quantity: number, draws: Record<Uuid, number> | null): Balance {
  const drawn = mapValues(draws ?? {}, (amount, grantId) => {
    const { total, inPeriod } = balance.drawn[grantId] ?? UNTOUCHED;
    return { total: total + amount, inPeriod: inPeriod + amount };
  });
  return { ...balance, used: Math.max(0, balance.used + quantity), drawn: { ...balance.drawn, ...drawn } };
}

function ownRemainder({ ownLimit, used, drawn }: Balance): number {
  const ownUse = Math.max(0, used - sum(Object.values(drawn).map(({ inPeriod }) => inPeriod)));
  return Math.max(0, (ownLimit ?? Infinity) - ownUse);
}

function leftOf({ grantId, value }: TopUp, { drawn }: Balance): number {
  return Math.max(0, value - (drawn[grantId]?.total ?? 0));
}

function sum(amounts: number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}
