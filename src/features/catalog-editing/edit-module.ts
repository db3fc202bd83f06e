import { NOW } from '../../platform/database/expressions.ts';
import { conflict } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { allProducts, type Product } from '../catalog/model.ts';
import { type Edit, entryToEdit, refuseTakenKey } from './edit.ts';
import type { CreateModuleInput, ModulePatch } from './model.ts';

export function createModule(input: CreateModuleInput): Edit {
  return async (tx, catalog) => {
    refuseTakenKey(catalog.module, 'module', input.key);
    return tx.insertInto('modules').values(input).returning(['id', 'key']).executeTakeFirstOrThrow();
  };
}

export function updateModule(id: Uuid, { key: sentKey, expectedRevision, ...patch }: ModulePatch): Edit {
  return async (tx, catalog) => {
    const { key, type } = entryToEdit(catalog.module, 'module', id, { key: sentKey, expectedRevision });
    if (patch.type === 'base' && type !== 'base')
      refuseIfMapped(key, [...catalog.addon.values()], 'become a base module');
    await tx
      .updateTable('modules')
      .set({ ...patch, updatedAt: NOW })
      .where('id', '=', id)
      .execute();
    return { id, key };
  };
}

export function deleteModule(id: Uuid): Edit {
  return async (tx, catalog) => {
    const { key } = entryToEdit(catalog.module, 'module', id);
    refuseIfMapped(key, allProducts(catalog), 'be deleted');
    await tx.deleteFrom('modules').where('id', '=', id).execute();
    const message = `module ${key} cannot be deleted while a grant or an earlier mapping gives it; revoke or migrate first`;
    return { id, key, objections: [{ ifKept: 'module', key, message }] };
  };
}

function refuseIfMapped(key: string, products: Product[], change: string): void {
  const product = products.find(({ moduleKeys }) => moduleKeys.includes(key));
  if (product)
    throw conflict(
      'in_use',
      `module ${key} cannot ${change} while ${product.kind} ${product.key} maps it; unmap it first`,
    );
}
