import { sql } from 'kysely';
import type { Tx } from '../../platform/database/tx.ts';
import type { CoreEvent } from '../../platform/events.ts';
import { changesBetween, type FieldChange } from '../../platform/requests/audit-entry.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import type { Catalog, Product } from '../catalog/model.ts';
import { mappingsOf } from './file-model.ts';

// The one definition of "this entry changed", for revisions, webhooks, the audit log and diffs.

export const ENTITY_TYPES = ['module', 'package', 'addon', 'resource'] as const;

export interface EntryChange {
  entityType: (typeof ENTITY_TYPES)[number];
  id: Uuid;
  key: string;
  action: 'created' | 'updated' | 'deleted';
  fields: FieldChange[];
}

function fieldsOf(entry: CatalogEntry | Product | undefined): object | undefined {
  return entry && 'kind' in entry
    ? { ...entry, kind: undefined, fallbackSince: undefined, billingProducts: mappingsOf(entry) }
    : entry;
}

export function entryChanges(before: Catalog, after: Catalog): EntryChange[] {
  return ENTITY_TYPES.flatMap((entityType) => {
    const entries = new Map<string, CatalogEntry>([...before[entityType], ...after[entityType]]);
    return [...entries.values()].flatMap(({ id, key }): EntryChange[] => {
      const [old, current] = [before[entityType].get(key), after[entityType].get(key)];
      const fields = changesBetween(fieldsOf(old), fieldsOf(current), 'all');
      const action = !old ? 'created' : current ? 'updated' : 'deleted';
      return fields.length > 0 ? [{ entityType, id, key, action, fields }] : [];
    });
  });
}

/** It says whether there was any to raise. */
export async function raiseRevisions(tx: Tx, changes: EntryChange[]): Promise<boolean> {
  const updated = changes.filter(({ action }) => action === 'updated');
  for (const { entityType, id } of updated) {
    await sql`update ${sql.table(`${entityType}s`)} set revision = revision + 1 where id = ${id}`.execute(tx);
  }
  return updated.length > 0;
}

export function eventsOf(changes: EntryChange[], timestamp: Instant): CoreEvent[] {
  return changes.map(({ fields, ...data }) => ({ type: 'catalog.changed', timestamp, data }));
}
