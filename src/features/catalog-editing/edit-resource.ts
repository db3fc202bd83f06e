import { sql } from 'kysely';
import { isAnyRow, NOW } from '../../platform/database/expressions.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { conflict, mistake, mistakes } from '../../platform/errors.ts';
import { patched } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { allProducts } from '../catalog/model.ts';
import type { Resource } from '../catalog/resources.ts';
import { isToppedUp } from '../ledger/companies-where.ts';
import { type Edit, entryToEdit, refuseTakenKey } from './edit.ts';
import type { CreateResourceInput, ResourcePatch } from './model.ts';

export function createResource(input: CreateResourceInput): Edit {
  return async (tx, catalog) => {
    checkPeriod(input.type, input.resetPeriod);
    refuseTakenKey(catalog.resource, 'resource', input.key);
    return tx.insertInto('resources').values(input).returning(['id', 'key']).executeTakeFirstOrThrow();
  };
}

export function updateResource(id: Uuid, { key: sentKey, expectedRevision, ...patch }: ResourcePatch): Edit {
  return async (tx, catalog) => {
    const stored = entryToEdit(catalog.resource, 'resource', id, { key: sentKey, expectedRevision });
    const type = patch.type ?? stored.type;
    const resetPeriod = patched(patch.resetPeriod, type === 'quota' ? stored.resetPeriod : null);
    checkPeriod(type, resetPeriod);
    if (resetPeriod !== stored.resetPeriod) await refuseIfUsed(tx, stored, 'change its type or resetPeriod');
    if (type === 'limit' && (await isToppedUp(tx, stored.key))) {
      throw conflict(
        'in_use',
        `resource ${stored.key} cannot become a limit while a grant tops it up; revoke that first`,
      );
    }
    await tx
      .updateTable('resources')
      .set({ ...patch, resetPeriod, updatedAt: NOW })
      .where('id', '=', id)
      .execute();
    return { id, key: stored.key };
  };
}

export function deleteResource(id: Uuid): Edit {
  return async (tx, catalog) => {
    const resource = entryToEdit(catalog.resource, 'resource', id);
    const { key } = resource;
    await refuseIfUsed(tx, resource, 'be deleted');
    const product = allProducts(catalog).find(({ rules }) => rules.some(({ resourceKey }) => resourceKey === key));
    if (product)
      throw conflict(
        'in_use',
        `resource ${key} cannot be deleted while ${product.kind} ${product.key} has a rule for it`,
      );
    await tx.deleteFrom('resources').where('id', '=', id).execute();
    const message = `resource ${key} cannot be deleted while a grant or an earlier mapping has a rule for it`;
    return { id, key, objections: [{ ifKept: 'resource', key, message }] };
  };
}

function checkPeriod(type: Resource['type'], resetPeriod: unknown): void {
  if (type === 'quota' && !resetPeriod) throw mistakes([mistake('resetPeriod', 'is required for a quota')]);
  if (type === 'limit' && resetPeriod) throw mistakes([mistake('resetPeriod', 'is only for a quota')]);
}

async function refuseIfUsed(tx: Tx, { id, key }: Resource, change: string): Promise<void> {
  // Waits for a first use that has been written but has not committed.
  await tx.selectFrom('resources').select('id').where('id', '=', id).forUpdate().execute();
  if (await isAnyRow(tx, sql`select company_id from usage_counters where resource_id = ${id}`)) {
    throw conflict(
      'in_use',
      `resource ${key} has recorded usage, so it cannot ${change}; create another resource instead`,
    );
  }
}
