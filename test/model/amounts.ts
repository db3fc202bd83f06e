import { spell } from '../support/database.ts';
import { inForce } from './rows.ts';

const DAY_MS = 86_400_000;
const KINDS = ['package', 'addon', 'grant'];

/** The rows in force that give a resource, each with how much, in the order of coming into force. */
export function sourcesOf(company, resource, products, at) {
  return company.rows
    .filter((row) => inForce(row, at))
    .sort((a, b) => a.since - b.since || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.key < b.key ? -1 : 1))
    .flatMap((row) =>
      (row.pinnedRules ?? products.get(row.key).rules)
        .filter((rule) => rule.resourceKey === resource.key)
        .map(({ value, perUnit }) => ({ row, value: value > 0 && perUnit ? value * row.quantity : value })),
    );
}

/** Infinity is unlimited. */
export function limitOf(sources, { stacking }) {
  const values = sources.map(({ value }) => (value < 0 ? Infinity : value));
  if (stacking === 'replace') return values.at(-1) ?? 0;
  return stacking === 'maximum' ? Math.max(0, ...values) : values.reduce((sum, value) => sum + value, 0);
}

/** The model's quotas are daily, and what is used is the sum of the period's events. */
export function standing(company, resource, products, now) {
  const sources = sourcesOf(company, resource, products, now);
  const anchor = company.anchors[resource.key];
  const start = resource.type === 'quota' && anchor !== undefined ? now - ((now - anchor) % DAY_MS) : null;
  const events = company.events.filter((event) => event.key === resource.key && event.at >= (start ?? -Infinity));
  return {
    sources,
    start,
    limit: limitOf(sources, resource),
    used: events.reduce((sum, event) => sum + event.quantity, 0),
  };
}

export const finite = (amount) => (amount === Infinity ? null : amount);

export function allowanceOf(resource, { sources, start, limit, used }) {
  return {
    resourceKey: resource.key,
    type: resource.type,
    limit: finite(limit),
    used,
    remaining: finite(Math.max(0, limit - used)),
    periodStart: start && spell(start),
    periodEnd: start && spell(start + DAY_MS),
    sources: sources.map(({ row, value }) => ({ kind: row.kind, key: row.key, value })),
  };
}
