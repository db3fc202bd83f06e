import { compareText, groupBy } from '../../../platform/values/objects.ts';
import { compareInstants, endsBefore, type Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Catalog, findById } from '../../catalog/model.ts';
import { type Resource, type Rule, UNLIMITED } from '../../catalog/resources.ts';
import { type Holdings, termsAndGrants } from './holdings.ts';
import { periodAt } from './periods.ts';
import { productOf, type Term } from './term.ts';

/** A company's limit for one resource. It is stored beside the version as JSON. */
export interface Limit {
  resourceId: Uuid;
  /** Null is unlimited. */
  limit: number | null;
  /** What quota periods count from: the start of the first term that gave the resource, or the last reset. */
  anchor: Instant;
  /** How often a period was begun again at its own first instant, which its start cannot show. */
  restarts?: number;
  /** In the order in which they are drawn on. */
  topUps?: TopUp[];
}

export interface TopUp {
  grantId: Uuid;
  value: number;
}

export interface Contribution {
  term: Term;
  resourceKey: string;
  /** Already multiplied by the quantity. */
  value: number;
  oneTime: boolean;
}

const KINDS_IN_ORDER = ['package', 'addon', 'grant'];

/** What each term in force gives, in the order in which they came into force. */
export function contributionsOf(holdings: Holdings, catalog: Catalog): Contribution[] {
  return termsAndGrants(holdings)
    .filter((term) => term.inForceSince && rulesOf(term, catalog).length > 0)
    .sort(
      (a, b) =>
        compareInstants(a.inForceSince, b.inForceSince) ||
        KINDS_IN_ORDER.indexOf(a.kind) - KINDS_IN_ORDER.indexOf(b.kind) ||
        compareText(a.key, b.key),
    )
    .flatMap((term) =>
      rulesOf(term, catalog).map(({ resourceKey, value, perUnit, oneTime = false }) => ({
        term,
        resourceKey,
        value: perUnit && value !== UNLIMITED && term.kind !== 'grant' ? capped(value * term.quantity) : value,
        oneTime,
      })),
    );
}

/** The limits that holdings give. A resource that the company once had stays, at zero, to keep its anchor. */
export function resolveLimits(holdings: Holdings, catalog: Catalog, previous: readonly Limit[]): readonly Limit[] {
  const contributions = groupBy(contributionsOf(holdings, catalog), ({ resourceKey }) => resourceKey);
  if (contributions.size + previous.length === 0) return previous;

  const limits = new Map(
    previous.map((known): [Uuid, Limit] => [known.resourceId, { ...known, limit: 0, topUps: undefined }]),
  );
  for (const [key, own] of contributions) {
    const resource = catalog.resource.get(key);
    const [firstStart] = own.map(({ term }) => term.startsAt ?? term.inForceSince).sort(compareInstants);
    if (!resource || !firstStart) continue;
    const recurring = own.filter(({ oneTime }) => !oneTime).map(({ value }) => value);
    limits.set(resource.id, {
      resourceId: resource.id,
      anchor: firstStart,
      ...limits.get(resource.id),
      limit: stack(resource, recurring),
      topUps: topUpsOf(own),
    });
  }
  return [...limits.values()];
}

/** The one that ends first is drawn on first, so that the least is lost. */
function topUpsOf(contributions: Contribution[]): TopUp[] | undefined {
  const topUps = contributions
    .filter(({ oneTime }) => oneTime)
    .sort(({ term: a }, { term: b }) => Number(endsBefore(b.endsAt, a.endsAt)) - Number(endsBefore(a.endsAt, b.endsAt)))
    .map(({ term, value }) => ({ grantId: term.id, value }));
  return topUps.length > 0 ? topUps : undefined;
}

/** Begins a new period at `at` for each quota that the term gives. `mayHaveUsage` if usage can be dated `at` already. */
export function resetQuotas(
  limits: readonly Limit[],
  term: Term,
  catalog: Catalog,
  { at, mayHaveUsage }: { at: Instant; mayHaveUsage: boolean },
): Limit[] {
  const resources = rulesOf(term, catalog).map(({ resourceKey }) => catalog.resource.get(resourceKey));
  return limits.map((limit) => {
    const resetPeriod = resources.find((resource) => resource?.id === limit.resourceId)?.resetPeriod;
    if (!resetPeriod) return limit;
    const isRestart = mayHaveUsage && periodAt(limit.anchor, resetPeriod, at).periodStart === at;
    return { ...limit, anchor: at, restarts: isRestart ? (limit.restarts ?? 0) + 1 : limit.restarts };
  });
}

export interface LimitChange {
  resourceKey: string;
  /** Zero if the company did not have the resource. Null is unlimited. */
  before: number | null;
  after: number | null;
}

/** It expects `after` to have been resolved from `before`, which keeps their order. */
export function limitChanges(before: readonly Limit[], after: readonly Limit[], catalog: Catalog): LimitChange[] {
  return after.flatMap(({ resourceId, limit }, index) => {
    const old = before[index];
    if (old?.limit === limit) return [];
    return {
      resourceKey: findById(catalog.resource, resourceId)?.key ?? resourceId,
      before: old ? old.limit : 0,
      after: limit,
    };
  });
}

function rulesOf(term: Term, catalog: Catalog): readonly Rule[] {
  return term.pinnedRules ?? productOf(term, catalog)?.rules ?? [];
}

function stack({ stacking }: Resource, values: number[]): number | null {
  const counted = stacking === 'replace' ? values.slice(-1) : values;
  if (counted.includes(UNLIMITED)) return null;
  return stacking === 'additive' ? capped(counted.reduce((sum, value) => sum + value, 0)) : Math.max(0, ...counted);
}

export function capped(amount: number): number {
  return Math.min(amount, Number.MAX_SAFE_INTEGER);
}
