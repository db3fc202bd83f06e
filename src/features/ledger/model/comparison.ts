import { compareText, without } from '../../../platform/values/objects.ts';
import { type Catalog, findById } from '../../catalog/model.ts';
import { type Limit, resolveLimits } from './limits.ts';
import { modulesGiven } from './resolve.ts';
import type { Basis } from './sources.ts';

// What a company gains and loses. Operations, catalog changes, moves of holders and webhooks all say it in these words.

export interface ModuleChange {
  modulesGained: string[];
  modulesLost: string[];
}

export interface LimitChange {
  resourceKey: string;
  /** Zero if the company did not have the resource. Null is unlimited. */
  before: number | null;
  after: number | null;
}

export interface OwnershipChange extends ModuleChange {
  limitsChanged: LimitChange[];
}

export interface Given {
  modules: readonly string[];
  limits: readonly Limit[];
}

export function moduleChange(before: readonly string[], after: readonly string[]): ModuleChange {
  return { modulesGained: without(after, before), modulesLost: without(before, after) };
}

/** The limits of `after` must have been resolved from those of `before`, so that a resource that is lost is still listed. */
export function ownershipChange(before: Given, after: Given, catalog: Catalog): OwnershipChange {
  const oldOf = new Map(before.limits.map((old) => [old.resourceId, old]));
  const limitsChanged = after.limits.flatMap(({ resourceId, limit }) => {
    const old = oldOf.get(resourceId);
    if (old?.limit === limit) return [];
    const resourceKey = findById(catalog.resource, resourceId)?.key ?? resourceId;
    return { resourceKey, before: old ? old.limit : 0, after: limit };
  });
  return { ...moduleChange(before.modules, after.modules), limitsChanged };
}

export function isAnyChange({ modulesGained, modulesLost, limitsChanged }: OwnershipChange): boolean {
  return modulesGained.length + modulesLost.length + limitsChanged.length > 0;
}

/** How what a company is given differs between two of its states. Blocks are ignored. */
export function compare(before: Basis, after: Basis): OwnershipChange {
  const old = { modules: modulesGiven(before), limits: resolveLimits(before, []) };
  const next = { modules: modulesGiven(after), limits: resolveLimits(after, old.limits) };
  const { limitsChanged, ...modules } = ownershipChange(old, next, after.catalog);
  // A resource that is new to the company at zero has to be stored, but is no news.
  const noticeable = limitsChanged.filter((limit) => limit.before !== limit.after);
  return { ...modules, limitsChanged: noticeable.sort((a, b) => compareText(a.resourceKey, b.resourceKey)) };
}
