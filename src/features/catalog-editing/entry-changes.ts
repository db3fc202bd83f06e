import { sql } from 'kysely';
import type { Tx } from '../../platform/database/tx.ts';
import { type Audited, changesBetween, type EntityType } from '../../platform/requests/audit-entry.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { billingProductById } from '../catalog/billing-products.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import { type Catalog, findById } from '../catalog/model.ts';
import type { Edited } from './edit.ts';

const TABLES = { module: 'modules', package: 'packages', addon: 'addons', resource: 'resources' } as const;

function entityIn(catalog: Catalog, id: Uuid): { type: EntityType; table: string; fields: object } | undefined {
  for (const type of keysOf(TABLES)) {
    const entry = findById<CatalogEntry>(catalog[type], id);
    if (entry) return { type, table: TABLES[type], fields: { ...entry, kind: undefined, billingProducts: undefined } };
  }
  const mapping = billingProductById(catalog, id);
  return mapping && { type: 'billing_product', table: 'billing_products', fields: mapping };
}

/** Raises the revision of an entry that an edit has changed, and says whether it did. */
export async function raiseRevision(tx: Tx, { id }: Edited, before: Catalog, after: Catalog): Promise<boolean> {
  const [old, current] = [entityIn(before, id), entityIn(after, id)];
  if (!old || !current || changesBetween(old.fields, current.fields, 'all').length === 0) return false;
  await sql`update ${sql.table(old.table)} set revision = revision + 1 where id = ${id}`.execute(tx);
  return true;
}

/** One entry, however many companies the edit reaches. */
export function auditOfEdit(
  { id, key }: Edited,
  before: Catalog,
  after: Catalog,
  repinned: number,
): Audited | undefined {
  const [old, current] = [entityIn(before, id), entityIn(after, id)];
  const changes = changesBetween(old?.fields, current?.fields, 'all');
  const moved = changes.length === 0 && repinned > 0 && [{ field: 'holdersMoved', before: null, after: repinned }];
  const entityType = (current ?? old)?.type;
  return entityType && { entityType, entityId: id, entityKey: key, companyId: null, changes: moved || changes };
}
