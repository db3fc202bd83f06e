import { addMonths, nullIfOpen } from './calendar.ts';
import { refuseIf } from './outcomes.ts';

// Limits and monthly quotas. Infinity is unlimited, and what is used is a sum over the usage events.

const KINDS = ['package', 'addon', 'grant'];
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

/** Each rule for a resource that is in force today, in the order of coming into force. */
export function rulesFor(company, { key }) {
  return company.owned
    .toSorted((a, b) => a.since - b.since || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.key < b.key ? -1 : 1))
    .flatMap((owned) =>
      owned.rules
        .filter(({ resourceKey }) => resourceKey === key)
        .map(({ value, perUnit, oneTime, override }) => ({
          ...owned,
          oneTime,
          override,
          value: value > 0 && perUnit ? value * owned.quantity : value,
        })),
    );
}

/** What gives a resource today, each with how much. One override puts the package and the other overrides aside. */
export function sourcesOf(company, resource) {
  const sources = rulesFor(company, resource);
  const startOf = ({ startsAt, since }) => startsAt ?? since;
  const winner = sources
    .filter(({ override }) => override)
    .sort((a, b) => startOf(a) - startOf(b) || a.number - b.number)
    .at(-1);
  return winner ? [...sources.filter(({ kind, override }) => kind !== 'package' && !override), winner] : sources;
}

export function limitOf(sources, { stacking }) {
  const values = sources.filter(({ oneTime }) => !oneTime).map(({ value }) => (value < 0 ? Infinity : value));
  if (stacking === 'replace') return values.at(-1) ?? 0;
  return stacking === 'maximum' ? Math.max(0, ...values) : sum(values);
}

function periodOf({ anchors }, resource, today) {
  const anchor = anchors[resource.key];
  if (resource.type !== 'quota' || !anchor) return { start: null, end: null, name: 'always' };
  let months = 0;
  while (addMonths(anchor.day, months + 1) <= today) months++;
  return {
    start: addMonths(anchor.day, months),
    end: addMonths(anchor.day, months + 1),
    name: `${anchor.resets} ${months}`,
  };
}

function standingOf(company, resource, today) {
  const sources = sourcesOf(company, resource);
  const period = periodOf(company, resource, today);
  const events = company.usage.filter(({ key, isRefunded }) => key === resource.key && !isRefunded);
  const current = events.filter((event) => event.period === period.name);
  const drawn = (some, from) => sum(some.map(({ draws }) => draws[from] ?? 0));
  const own = limitOf(sources, resource);
  const spent = company.usage.filter(({ isRefunded, wasRefundedLate }) => !isRefunded || wasRefundedLate);
  const topUps = sources
    .filter(({ oneTime }) => oneTime)
    .sort((a, b) => (a.endsAt === b.endsAt ? 0 : a.endsAt - b.endsAt))
    .map(({ key, value }) => ({ key, left: value - drawn(spent, key) }));
  const pots = [{ key: 'own', left: Math.max(0, own - drawn(current, 'own')) }, ...topUps];
  const used = sum(current.flatMap(({ draws }) => Object.values(draws)));
  const limit = own + sum(topUps.map(({ key, left }) => left + drawn(current, key)));
  return { sources, period, pots, used, limit, remaining: nullIfOpen(sum(pots.map(({ left }) => left))) };
}

export function allowancesOf({ resources, today }, company) {
  return Object.values(resources)
    .map((resource) => {
      const { sources, period, used, limit, remaining } = standingOf(company, resource, today);
      return {
        resourceKey: resource.key,
        limit: nullIfOpen(limit),
        used,
        remaining,
        periodStart: period.start,
        periodEnd: period.end,
        sources: sources.map(({ kind, key, value }) => ({ kind, key, value })),
      };
    })
    .filter(({ sources, used }) => sources.length > 0 || used > 0);
}

export function use({ resources, today }, company, { resourceKey, quantity, idempotencyKey }, isBlocked) {
  const resource = resources[resourceKey];
  refuseIf(quantity < 0 && resource.type === 'quota', 400, 'a quota is not released');
  const before = standingOf(company, resource, today);
  const shortage = quantity > (before.remaining ?? Infinity) ? 'limit_reached' : null;
  const reason = isBlocked && quantity > 0 ? 'blocked' : shortage;
  const allowed = !reason;
  const draws = quantity < 0 ? { own: -Math.min(before.used, -quantity) } : {};
  for (const { key, left } of allowed && quantity > 0 ? before.pots : []) {
    draws[key] = Math.min(left, quantity - sum(Object.values(draws)));
  }
  company.usage.push({ key: resourceKey, idempotencyKey, period: before.period.name, draws, allowed });
  const { used, remaining } = standingOf(company, resource, today);
  return { allowed, used, remaining, reason };
}

export function refund({ resources, today }, company, { idempotencyKey }) {
  const event = company.usage.find((usage) => usage.idempotencyKey === idempotencyKey);
  refuseIf(!event, 404, 'no such usage');
  if (event.refund) return event.refund;
  const resource = resources[event.key];
  event.isRefunded = true;
  event.wasRefundedLate = event.period !== periodOf(company, resource, today).name;
  const { used, remaining } = standingOf(company, resource, today);
  event.refund = { refunded: sum(Object.values(event.draws)), used, remaining };
  return event.refund;
}
