import { loader } from '../../platform/graphql/loaders.ts';
import { compareText, groupBy } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Resource } from '../catalog/resources.ts';
import { readCatalog } from '../catalog/store.ts';
import { loadHoldings } from '../ledger/reading/load-holdings.ts';
import { type Contribution, contributionsOf, resolveLimits } from '../ledger/rules/limits.ts';
import { type Standing, standingOf } from './standing.ts';
import { selectCounters, selectMeters } from './store.ts';

export interface Allowance extends Standing {
  companyId: Uuid;
  resource: Resource;
  sources: Contribution[];
}

/** Each resource that a company is given, or is still using. */
export const loadAllowances = loader<Uuid, Allowance[]>('allowances', async (context, ids) => {
  const companies = await Promise.all(ids.map((id) => loadHoldings(context, id)));
  const [meters, counters, catalog] = await Promise.all([
    selectMeters(context.db, { ids }),
    selectCounters(context.db, { ids }),
    readCatalog(context),
  ]);
  const countersOf = groupBy(counters, ({ companyId }) => companyId);
  const meterOf = new Map(meters.map((meter) => [meter.companyId, meter]));
  const resources = new Map([...catalog.resource.values()].map((resource) => [resource.id, resource]));

  return companies.map(({ companyId, holdings }) => {
    const meter = meterOf.get(companyId);
    if (!meter) return [];
    // Stored limits are behind only while the database takes no writes, or for the moment before a sweep.
    const limits = meter.isDue ? resolveLimits(holdings, catalog, meter.limits) : meter.limits;
    const contributions = groupBy(contributionsOf(holdings, catalog), ({ resourceKey }) => resourceKey);
    const counterOf = new Map(countersOf.get(companyId)?.map((counter) => [counter.resourceId, counter]));
    return limits
      .flatMap((limit) => {
        const resource = resources.get(limit.resourceId);
        if (!resource) return [];
        const standing = standingOf(resource, [limit], counterOf.get(resource.id), meter.now);
        return { companyId, resource, sources: contributions.get(resource.key) ?? [], ...standing };
      })
      .filter(({ sources, used }) => sources.length > 0 || used > 0)
      .sort((a, b) => compareText(a.resource.key, b.resource.key));
  });
});
