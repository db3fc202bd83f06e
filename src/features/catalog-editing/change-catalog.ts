import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { countRows, readClock } from '../../platform/database/expressions.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import { audit } from '../../platform/requests/audit.ts';
import { inBackground } from '../../platform/requests/priority.ts';
import { readCatalog } from '../catalog/store.ts';
import { beginCatchingUp } from '../ledger/catch-up.ts';
import type { CatalogChange } from '../ledger/rules/catalog-change.ts';
import { addToBacklog, readMoment } from '../ledger/storage/backlog.ts';
import { batchesOf, type Companies, companiesReached, distinct, isAnyone } from '../ledger/storage/holders.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { holdCatalog, peekAtAccounts } from '../ledger/writing/open-accounts.ts';
import type { Edit } from './edit.ts';
import { entryChanges, eventsOf, raiseRevisions } from './entry-changes.ts';
import { Impact } from './impact.ts';
import { hear } from './objections.ts';
import { auditOfEdit, type Outcome } from './outcome.ts';

/** The database refuses a catalog change from a replica that is too old to know of schedules and the backlog. */
const NAME_FORMAT = sql`set_config('platform_core.format', '2', true)`;

interface Made {
  outcome: Outcome;
  /** The same, as companies follow it, unless it reaches none. */
  forHolders?: { change: CatalogChange; companies: Companies; isOnlyOne: boolean };
}

/** Makes an edit. It takes no longer for many holders, who follow it from the backlog. */
export function changeCatalog(context: Context, edit: Edit): Promise<Outcome> {
  return transact(context, async (tx) => {
    // Waits for assignments in flight and keeps new ones out, so that each is clearly before the change or after it.
    await sql`select pg_advisory_xact_lock(${LOCKS.catalog}, 0), ${NAME_FORMAT}`.execute(tx.db);
    const { outcome, forHolders } = await make(tx, edit);
    const { changes } = outcome;
    const after = (await raiseRevisions(tx.db, changes)) ? await readCatalog(tx) : outcome.after;
    const onlyMoves = changes.length === 0 && forHolders?.companies;
    const moved = onlyMoves ? await countRows(tx.db, sql`from (${distinct(onlyMoves)}) moved`) : 0;
    audit(tx, auditOfEdit({ ...outcome, after }, moved));
    const now = await readClock(tx.db);
    await tx.services.outbox.publish(tx, () => eventsOf(changes, now));
    if (forHolders) await beginCatchingUp(tx, forHolders.change, forHolders.isOnlyOne);
    return { ...outcome, after };
  });
}

/** Makes the edit and undoes it, which also frees its locks, before the long work of trying it on each holder. */
export function previewChange(context: Context, edit: Edit): Promise<Outcome & { impact: Impact }> {
  return transact(context, (tx) => preview(tx, edit), context.services.database.previews);
}

async function preview(tx: TxContext, edit: Edit): Promise<Outcome & { impact: Impact }> {
  await sql`savepoint preview`.execute(tx.db);
  await holdCatalog(tx);
  const { outcome, forHolders } = await make(tx, edit);
  await sql`rollback to savepoint preview`.execute(tx.db);
  const impact = new Impact();
  if (!forHolders) return { ...outcome, impact };
  for await (const ids of batchesOf(tx, distinct(forHolders.companies))) {
    for (const account of await inBackground(() => peekAtAccounts(tx, ids))) {
      const change = account.follow(forHolders.change);
      if (change) impact.add(account.companyId, change);
    }
  }
  return { ...outcome, impact };
}

async function make(tx: TxContext, edit: Edit): Promise<Made> {
  const { catalog: before, backlog } = await readMoment(tx);
  const edited = await edit(tx.db, before);
  const after = await readCatalog(tx);
  const outcome = { edited, before, after, changes: entryChanges(before, after) };

  const substance = { before, after, repins: edited.repins ?? [] };
  const companies = companiesReached(substance, backlog);
  const details = { entityKey: edited.key, cause: causeOf(tx, null, 'catalog') };
  const reachesAnyone = companies && (await isAnyone(tx.db, companies));
  const change = reachesAnyone && (await addToBacklog(tx, { ...substance, ...details, at: await readClock(tx.db) }));

  for (const objection of edited.objections ?? []) await hear(tx, objection, change ? [...backlog, change] : backlog);
  return { outcome, forHolders: change ? { change, companies, isOnlyOne: backlog.length === 0 } : undefined };
}
