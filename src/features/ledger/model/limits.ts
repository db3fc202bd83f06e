import { compareEnds, compareInstants, type Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import { type Resource, UNLIMITED } from '../../catalog/resources.ts';
import { afterOverrides, type Contribution, capped, contributionsOf } from './contributions.ts';
import { grantsOf } from './holdings.ts';
import { periodAt } from './periods.ts';
import { type Basis, isFallbackSource, lacksPackage, rulesOf, type Source } from './sources.ts';
import type { Term } from './term.ts';

/** A company's limit for one resource. It is stored beside the version as JSON. */
export interface Limit {
  resourceId: Uuid;
  /** Null is unlimited. */
  limit: number | null;
  /** What quota periods count from: the start of the first term that gave the resource, or the last reset. */
  anchor: Instant;
  /** The anchor is the company's creation, because the fallback gave the resource and no term has yet. */
  isAnchoredByFallback?: true;
  /** How often a period was begun again at its own first instant, which its start cannot show. */
  restarts?: number;
  /** In the order in which they are drawn on. */
  topUps?: TopUp[];
}

export interface TopUp {
  grantId: Uuid;
  value: number;
}

/** A company's limits. A resource that the company once had stays, at zero, to keep its anchor. */
export function resolveLimits(basis: Basis, previous: readonly Limit[]): readonly Limit[] {
  const contributions = contributionsOf(basis);
  if (contributions.size + previous.length === 0) return previous;

  const limits = new Map(
    previous.map((known): [Uuid, Limit] => [known.resourceId, { ...known, limit: 0, topUps: undefined }]),
  );
  for (const [key, own] of contributions) {
    const resource = basis.catalog.resource.get(key);
    const anchored = resource && anchoredLimit(resource, own, limits.get(resource.id));
    if (!anchored) continue;
    const recurring = afterOverrides(own).flatMap(({ value, oneTime }) => (oneTime ? [] : value));
    limits.set(resource.id, { ...anchored, limit: stack(resource, recurring), topUps: topUpsOf(own) });
  }
  return withWaitingTopUps([...limits.values()], basis);
}

/** The limit whose periods go on, or a new one. Periods that the fallback began last only until a term, a trial too, gives the quota. */
function anchoredLimit(resource: Resource, own: Contribution[], known: Limit | undefined): Limit | undefined {
  if (known && !known.isAnchoredByFallback) return known;
  const sources = own.map(({ source }) => source);
  const terms = sources.filter((source) => source.kind !== 'grant' && !isFallbackSource(source));
  if (known) {
    const fresh = countingFromFirst(resource, terms);
    if (!fresh) return known;
    // The term may start at the very instant at which the fallback's period did, and only `restarts` then tells the two periods apart.
    return resource.resetPeriod ? { ...fresh, restarts: (known.restarts ?? 0) + 1 } : fresh;
  }
  const free = terms.length === 0 && countingFromFirst(resource, sources.filter(isFallbackSource));
  if (free) return { ...free, isAnchoredByFallback: true };
  return countingFromFirst(
    resource,
    sources.filter((source) => !isFallbackSource(source)),
  );
}

/** An empty limit whose periods count from the earliest start of the sources. Undefined if there is no source. */
function countingFromFirst(resource: Resource, sources: Source[]): Limit | undefined {
  const [anchor] = sources.map((source) => source.startsAt ?? source.inForceSince).sort(compareInstants);
  return anchor ? { resourceId: resource.id, limit: 0, anchor } : undefined;
}

/** The top-up that ends first is drawn on first, so that the least is lost. */
function topUpsOf(contributions: Contribution[]): TopUp[] | undefined {
  const topUps = contributions
    .filter(({ oneTime }) => oneTime)
    .sort(({ source: a }, { source: b }) => compareEnds(a.endsAt, b.endsAt))
    .map(({ source, value }) => ({ grantId: source.id, value }));
  return topUps.length > 0 ? topUps : undefined;
}

/** A top-up that waits for a package stays listed with nothing to give. Otherwise usage would forget what was drawn from it. */
function withWaitingTopUps(limits: Limit[], { holdings, catalog }: Basis): Limit[] {
  const waiting = grantsOf(holdings).filter((grant) => grant.inForceSince && lacksPackage(grant, holdings));
  if (waiting.length === 0) return limits;
  return limits.map((limit) => {
    const topsUp = (grant: Term) =>
      rulesOf(grant, catalog).some(
        ({ oneTime, resourceKey }) => oneTime && catalog.resource.get(resourceKey)?.id === limit.resourceId,
      );
    const empty = waiting.filter(topsUp).map(({ id }) => ({ grantId: id, value: 0 }));
    return empty.length > 0 ? { ...limit, topUps: [...(limit.topUps ?? []), ...empty] } : limit;
  });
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

function stack({ stacking }: Resource, values: number[]): number | null {
  const counted = stacking === 'replace' ? values.slice(-1) : values;
  if (counted.includes(UNLIMITED)) return null;
  return stacking === 'additive' ? capped(counted.reduce((sum, value) => sum + value, 0)) : Math.max(0, ...counted);
}
