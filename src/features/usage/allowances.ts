import { loader } from '../../platform/graphql/loaders.ts';
import { groupBy } from '../../platform/objects.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { Resource } from '../catalog/resources.ts';
import { readCatalog } from '../catalog/store.ts';
import { loadHoldings } from '../ledger/reading/load-holdings.ts';
import { type Contribution, contributionsOf } from '../ledger/rules/limits.ts';
import { type Standing, standingOf } from './standing.ts';
import { selectCounters, selectMeters } from './store.ts';

export interface Allowance extends Standing {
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

  return companies.map(({ companyId: id, holdings }) => {
    const meter = meters.find(({ companyId }) => companyId === id);
    if (!meter) return [];
    const contributions = groupBy(contributionsOf(holdings, catalog), ({ resourceKey }) => resourceKey);
    return [...catalog.resource.values()]
      .map((resource) => ({
        resource,
        sources: contributions.get(resource.key) ?? [],
        ...standingOf(
          resource,
          meter.limits,
          countersOf.get(id)?.find(({ resourceId }) => resourceId === resource.id),
          meter.now,
        ),
      }))
      .filter(({ sources, used }) => sources.length > 0 || used > 0);
  });
});
