import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { readClock } from '../../platform/database/expressions.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import type { Tx } from '../../platform/database/transaction.ts';
import { type TxContext, transact } from '../../platform/database/transaction.ts';
import { conflict, found, invalid } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { allProducts, type Catalog, type CatalogEntry, findById, type Product, TABLES } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import { causeOf } from '../ledger/change-account.ts';
import { forEachAccount } from '../ledger/for-each-account.ts';
import { HELD_STATUSES } from '../ledger/terms.ts';
import { catalogEvents } from './events.ts';

/** Checks a change against the catalog and writes its rows. It knows nothing of companies. */
export type Edit = (tx: Tx, catalog: Catalog) => Promise<Edited>;

export interface Edited {
  id: Uuid;
  key: string;
}

/** Makes an edit and, in the same transaction, bumps exactly the companies that it affects. */
export function changeCatalog(context: Context, edit: Edit): Promise<Edited & { catalog: Catalog }> {
  return transact(context, async (tx) => {
    // Waits for assignments in flight and keeps new ones out, so that no holder is missed.
    await sql`select pg_advisory_xact_lock(${LOCKS.catalog}, 0)`.execute(tx.db);
    const before = await readCatalog(tx);
    const edited = await edit(tx.db, before);
    const after = await readCatalog(tx);
    await updateHolders(tx, before, after, edited);
    const now = await readClock(tx.db);
    await tx.services.outbox.publish(tx, () => catalogEvents(before, after, now));
    return { ...edited, catalog: after };
  });
}

async function updateHolders(tx: TxContext, before: Catalog, after: Catalog, { key }: Edited): Promise<void> {
  const changed = allProducts(before).filter((product) => {
    const edited = after[product.kind].get(product.key);
    return edited && !isDeepStrictEqual(activeModules(product, before), activeModules(edited, after));
  });
  if (changed.length === 0) return;
  const cause = causeOf(tx, null, 'catalog');
  await forEachAccount(tx, sql.join(changed.map(holdersOf), sql` union all `), before, (account) => {
    account.follow(after, key, cause);
  });
}

function activeModules(product: Product, catalog: Catalog): string[] {
  return product.moduleKeys.filter((key) => catalog.module.get(key)?.isActive);
}

/** Scheduled and paused holders too: locking them keeps a start from being settled under the old mapping. */
export function holdersOf({ kind, id }: Product): RawBuilder<unknown> {
  const { terms, productId } = TABLES[kind];
  return sql`select company_id from ${sql.table(terms)} where ${sql.ref(productId)} = ${id} and status = any(${HELD_STATUSES})`;
}

export function refuseTakenKey(entries: ReadonlyMap<string, CatalogEntry>, noun: string, key: string): void {
  if (entries.has(key)) throw conflict(`${noun} key already exists`);
}

/** The entry that a patch is for. */
export function entryToEdit<Entry extends CatalogEntry>(
  entries: ReadonlyMap<string, Entry>,
  noun: string,
  id: Uuid,
  sentKey?: string,
): Entry {
  const entry = found(findById(entries, id), noun);
  if (sentKey && sentKey !== entry.key.toLowerCase())
    throw invalid(`key is immutable; this ${noun} stays ${entry.key}`);
  return entry;
}
