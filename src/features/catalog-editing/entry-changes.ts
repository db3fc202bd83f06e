import { sql } from 'kysely';
import type { Tx } from '../../platform/database/tx.ts';
import type { CoreEvent } from '../../platform/events.ts';
import { type Audited, changesBetween, type FieldChange, prefixed } from '../../platform/requests/audit-entry.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { billingProductById } from '../catalog/billing-products.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import type { Catalog, Product } from '../catalog/model.ts';
import type { Edited } from './edit.ts';
import { mappingsOf } from './file-model.ts';

// The one definition of "this entry changed", for revisions, webhooks, the audit log and diffs.

const ENTITY_TYPES = ['module', 'package', 'addon', 'resource'] as const;

export interface EntryChange {
  entityType: (typeof ENTITY_TYPES)[number];
  id: Uuid;
  key: string;
  action: 'created' | 'updated' | 'deleted';
  fields: FieldChange[];
}

function fieldsOf(entry: CatalogEntry | Product | undefined): object | undefined {
  return entry && 'kind' in entry ? { ...entry, kind: undefined, billingProducts: mappingsOf(entry) } : entry;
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

interface Done {
  edited: Edited;
  before: Catalog;
  after: Catalog;
  changes: EntryChange[];
  repinned: number;
}

/** One entry, however many companies and catalog entries the edit reaches. */
export function auditOfEdit({ edited: { id, key }, before, after, changes, repinned }: Done): Audited {
  const subject = { entityId: id, entityKey: key, companyId: null };
  const [old, current] = [billingProductById(before, id), billingProductById(after, id)];
  if (old || current)
    return { ...subject, entityType: 'billing_product', changes: changesBetween(old, current, 'all') };

  const fields = changes.flatMap((change) =>
    change.id === id ? change.fields : prefixed(`${change.entityType}[${change.key}]`, change.fields),
  );
  const moved = fields.length === 0 && repinned > 0 ? [{ field: 'holdersMoved', before: null, after: repinned }] : [];
  const entityType = ENTITY_TYPES.find((type) => (after[type].get(key) ?? before[type].get(key))?.id === id);
  const what = entityType
    ? { ...subject, entityType }
    : ({ entityType: 'catalog', entityId: null, companyId: null } as const);
  return { ...what, changes: [...fields, ...moved] };
}
