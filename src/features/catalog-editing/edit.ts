import type { RawBuilder } from 'kysely';
import type { Tx } from '../../platform/database/tx.ts';
import { checkRevision, conflict, found, invalid } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CatalogEntry } from '../catalog/entry.ts';
import { type Catalog, findById } from '../catalog/model.ts';
import type { Holdings } from '../ledger/rules/holdings.ts';

/** Checks a change against the catalog and writes its rows. `changeCatalog` sees to the companies. */
export type Edit = (tx: Tx, catalog: Catalog) => Promise<Edited>;

export interface Edited {
  id: Uuid;
  key: string;
  repins?: Repin[];
}

/** What an edit does to some holders, beyond giving them the new catalog. It takes no bump of its own. */
export interface Repin {
  /** Selects `company_id`. */
  companies: RawBuilder<unknown>;
  /** Gets settled holdings, and returns those that it does not change as they are. It may refuse the edit. */
  apply(holdings: Holdings): Holdings;
}

export function refuseTakenKey(entries: ReadonlyMap<string, CatalogEntry>, noun: string, key: string): void {
  if (entries.has(key)) throw conflict(`${noun} key already exists`);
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
