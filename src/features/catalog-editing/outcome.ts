import { type Audited, changesBetween, prefixed } from '../../platform/requests/audit-entry.ts';
import { billingProductById } from '../catalog/billing-products.ts';
import type { Catalog } from '../catalog/model.ts';
import type { Edited } from './edit.ts';
import { ENTITY_TYPES, type EntryChange } from './entry-changes.ts';

/** What an edit has done to the catalog. */
export interface Outcome {
  edited: Edited;
  before: Catalog;
  after: Catalog;
  changes: EntryChange[];
}

/** One entry, however many companies and catalog entries the edit reaches. */
export function auditOfEdit({ edited: { id, key }, before, after, changes }: Outcome, repinned: number): Audited {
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
