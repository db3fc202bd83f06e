import { randomUUID } from 'node:crypto';
import type { Context, TxContext } from '../../../platform/context.ts';
import { transactFor } from '../../../platform/database/transaction.ts';
import type { Tx } from '../../../platform/database/tx.ts';
import { found, invalid, mistake, mistakes } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { audit } from '../../../platform/requests/audit.ts';
import { changesBetween, type FieldChange, prefixed } from '../../../platform/requests/audit-entry.ts';
import { without } from '../../../platform/values/objects.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { reviseCompany } from '../store.ts';
import type { Collection, Draft, Place, Row } from './collection.ts';

/** Makes a locked company's list equal to `drafts`, and says what that changed. */
export async function syncRows<Values>(
  tx: Tx,
  collection: Collection<Values>,
  companyId: Uuid,
  drafts: Draft<Values>[],
): Promise<FieldChange[]> {
  const { field } = collection;
  const stored = await collection.select(tx, { ids: [companyId] });
  const rows = await replaceRows(tx, collection, companyId, stored, drafts, (index) => `${field}[${index}].`);
  const idsOf = (list: Place[]) => ({ [field]: list.map(({ id }) => id) });
  return [...changesBetween(idsOf(stored), idsOf(rows), 'all'), ...rowChanges(collection, stored, rows)];
}

function rowChanges<Values>({ field, impersonal }: Collection<Values>, stored: Place[], rows: Place[]): FieldChange[] {
  return rows.flatMap((row) => {
    const before = stored.find(({ id }) => id === row.id);
    return prefixed(`${field}[${row.id}]`, changesBetween(before, row, impersonal));
  });
}

/** Adds a row at the end of the list, or changes the one that the draft names. */
export function saveRow<Values>(
  context: Context,
  collection: Collection<Values>,
  companyId: Uuid,
  draft: Draft<Values>,
): Promise<Row<Values>> {
  const { noun, field } = collection;
  return transactFor(context, companyId, async (tx) => {
    const { db } = tx;
    await reviseCompany(db, companyId);
    const stored = await collection.select(db, { ids: [companyId] });
    const index = draft.id ? stored.indexOf(rowById(collection, stored, draft.id)) : stored.length;
    if (!draft.id && index >= LIMITS.rowsPerList) {
      throw invalid(`${field} already has the limit of ${LIMITS.rowsPerList} items`);
    }
    const nothing: Partial<Values> = {};
    const drafts = stored.map(({ id }): Draft<Values> => ({ ...nothing, id })).toSpliced(index, 1, draft);
    const others = (await replaceRows(db, collection, companyId, stored, drafts, () => '')).toSpliced(index, 1);
    const row = found((await collection.select(db, { ids: [companyId] }))[index], noun);
    auditRow(tx, collection, row, [
      ...changesBetween(stored[index], row, collection.impersonal),
      ...rowChanges(collection, stored, others),
    ]);
    return row;
  });
}

export function deleteRow<Values>(
  context: Context,
  collection: Collection<Values>,
  companyId: Uuid,
  id: Uuid,
): Promise<Uuid> {
  return transactFor(context, companyId, async (tx) => {
    const { db } = tx;
    await reviseCompany(db, companyId);
    const row = rowById(collection, await collection.select(db, { ids: [companyId] }), id);
    await db.deleteFrom(collection.table).where('id', '=', id).execute();
    auditRow(tx, collection, row, changesBetween(row, undefined, collection.impersonal));
    return id;
  });
}

function auditRow<Values>(tx: TxContext, { entityType }: Collection<Values>, row: Place, changes: FieldChange[]): void {
  audit(tx, { entityType, entityId: row.id, companyId: row.companyId, changes });
}

function rowById<Values>(collection: Collection<Values>, rows: Row<Values>[], id: Uuid): Row<Values> {
  return found(
    rows.find((row) => row.id === id),
    collection.noun,
  );
}

async function replaceRows<Values>(
  tx: Tx,
  collection: Collection<Values>,
  companyId: Uuid,
  stored: Row<Values>[],
  drafts: Draft<Values>[],
  pathOf: (index: number) => string,
): Promise<(Values & Place)[]> {
  const rows = (collection.reconcile?.(drafts) ?? drafts).map((draft, position): Values & Place => {
    if (!draft.id) {
      const values = collection.complete(draft, (field) => {
        throw mistakes([mistake(pathOf(position) + field, 'is required')]);
      });
      return { ...values, id: randomUUID(), companyId, position };
    }
    const before = stored.find(({ id }) => id === draft.id);
    if (!before) throw invalid(`${pathOf(position)}id ${draft.id} is not one of this company's ${collection.field}`);
    const after = { ...before, ...draft, id: before.id, position };
    return JSON.stringify(after) === JSON.stringify(before) ? before : after;
  });
  const changed = without(rows, stored);

  const dropped = stored.map(({ id }) => id).filter((id) => !drafts.some((draft) => draft.id === id));
  if (dropped.length > 0) await tx.deleteFrom(collection.table).where('id', 'in', dropped).execute();
  if (changed.length > 0) await collection.save(tx, changed);
  return rows;
}
