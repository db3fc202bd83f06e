import type { CoreEvent } from '../../platform/events.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import type { Catalog } from '../catalog/model.ts';

const ENTITY_TYPES = ['module', 'package', 'addon', 'resource'] as const;

/** One event for each entry that differs. A patch that repeats what is stored gives none. */
export function catalogEvents(before: Catalog, after: Catalog, timestamp: Instant): CoreEvent[] {
  return ENTITY_TYPES.flatMap((entityType) => {
    const entries = new Map<string, CatalogEntry>([...before[entityType], ...after[entityType]]);
    return [...entries.values()].flatMap(({ id, key }): CoreEvent[] => {
      const [old, current] = [before[entityType].get(key), after[entityType].get(key)];
      if (old && current && essenceOf(old) === essenceOf(current)) return [];
      const action = !old ? 'created' : current ? 'updated' : 'deleted';
      return [{ type: 'catalog.changed', timestamp, data: { entityType, id, key, action } }];
    });
  });
}

function essenceOf(entry: CatalogEntry): string {
  return JSON.stringify(entry, (field, value) => (field === 'updatedAt' || field === 'revision' ? undefined : value));
}
