import type { Tx } from '../../platform/database/tx.ts';
import { checkRevision, conflict, found, invalid } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import { type Catalog, findById } from '../catalog/model.ts';
import type { CatalogEdit } from '../ledger/model/catalog-change.ts';

/** Checks a change against the catalog and writes its rows. `makeEdit` sees to the companies. */
export type Edit = (tx: Tx, catalog: Catalog) => Promise<Edited>;

export interface Edited extends CatalogEdit {
  id: Uuid;
}

export function refuseTakenKey(entries: ReadonlyMap<string, CatalogEntry>, noun: string, key: string): void {
  if (entries.has(key)) throw conflict('already_exists', `${noun} key already exists`);
}

/** The entry that a patch is for. */
export function entryToEdit<Entry extends CatalogEntry>(
  entries: ReadonlyMap<string, Entry>,
  noun: string,
  id: Uuid,
  { key: sentKey, expectedRevision }: { key?: string; expectedRevision?: number | null } = {},
): Entry {
  const entry = found(findById(entries, id), noun);
  if (sentKey && sentKey !== entry.key.toLowerCase())
    throw invalid(`key is immutable; this ${noun} stays ${entry.key}`);
  checkRevision(noun, entry.revision, expectedRevision);
  return entry;
}
