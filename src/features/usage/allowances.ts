import { loader } from '../../platform/graphql/loaders.ts';
import { compareText, groupBy } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { findById } from '../catalog/model.ts';
import type { Resource } from '../catalog/resources.ts';
import { afterOverrides, type Contribution, contributionsOf } from '../ledger/model/contributions.ts';
import type { View } from '../ledger/model/head.ts';
import { loadView } from '../ledger/read.ts';
import { type Balance, balanceOf, type Counter } from './balance.ts';
import { selectCounters } from './store.ts';

export interface Allowance extends Balance {
  companyId: Uuid;
  resource: Resource;
  sources: Contribution[];
}

/** Each resource that a company is given, or is still using. */
export const loadAllowances = loader<Uuid, Allowance[]>('allowances', async (context, ids) => {
  const [views, counters] = await Promise.all([
    Promise.all(ids.map((id) => loadView(context, id).catch((error: Error) => error))),
    selectCounters(context.db, { ids }),
  ]);
  const countersOf = groupBy(counters, ({ companyId }) => companyId);
  return views.map((view) => (view instanceof Error ? view : allowancesOf(view, countersOf.get(view.companyId) ?? [])));
});

function allowancesOf(view: View, counters: Counter[]): Allowance[] {
  const { companyId, limits, catalog, now } = view;
  const contributions = contributionsOf(view);
  const counterOf = new Map(counters.map((counter) => [counter.resourceId, counter]));
  return limits
    .flatMap((limit) => {
      const resource = findById(catalog.resource, limit.resourceId);
      if (!resource) return [];
      const balance = balanceOf(resource, [limit], counterOf.get(resource.id), now);
      return { companyId, resource, sources: afterOverrides(contributions.get(resource.key) ?? []), ...balance };
    })
    .filter(({ sources, used }) => sources.length > 0 || used > 0)
    .sort((a, b) => compareText(a.resource.key, b.resource.key));
}
