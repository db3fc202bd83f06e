import { sql } from 'kysely';
import { type Context, type Services, systemContext, type TxContext } from '../../platform/context.ts';
import { groupCommit, type Outcome } from '../../platform/database/group-commit.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact, transactFor } from '../../platform/database/transaction.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { CoreError, found, notFound } from '../../platform/errors.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Catalog } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import type { Account } from './model/account.ts';
import type { CatalogEdit } from './model/catalog-change.ts';
import type { View } from './model/head.ts';
import { causeOf } from './model/history.ts';
import { auditAmendments } from './store/audit.ts';
import { readMoment } from './store/backlog.ts';
import { openAccounts, openNewAccount, shareCatalogLock } from './store/open.ts';
import { saveAccounts } from './store/save.ts';
import { type Scrubbers, scrubStatements } from './store/scrub.ts';
import { backlogAlarm, catchUp } from './upkeep/catch-up.ts';
import { enqueueChange, type PendingChange } from './upkeep/pending-change.ts';
import { convertAll, sweepInBackground } from './upkeep/sweep.ts';

// The way in for every write. A caller gets settled accounts and amends them. Locks, dry runs, the audit log
// and saving are done here, and the guards by `Account.amend`, so that no caller can leave one out.

interface Options {
  /** Runs the same rules and guards, but takes no lock and saves nothing. */
  isDryRun?: boolean;
}

/**
 * Changes one company, while the catalog stands still. Changes that arrive together share a commit, so
 * `decide` may be run more than once, and must make its checks before it amends the account.
 */
export async function change<Result>(
  context: Context,
  companyId: Uuid,
  decide: (account: Account) => Result,
  { isDryRun }: Options = {},
): Promise<Result> {
  if (isDryRun) return changeAlone(context, companyId, async (account) => decide(account), { isDryRun });
  let last: { result: Result } | undefined;
  function decideAndKeep(account: Account): void {
    last = { result: decide(account) };
  }
  await changeInGroup(context, { companyId, author: context, decide: decideAndKeep });
  return found(last, 'result').result;
}

interface Request {
  companyId: Uuid;
  author: Context;
  decide(account: Account): void;
}

const changeInGroup = groupCommit<Request, 'done'>({
  name: 'sharedChanges',
  pool: 'writes',
  maxRequests: 50,
  maxOfOneCompany: 1,
  async run(tx, requests, { mayWait }) {
    const ids = requests.map(({ companyId }) => companyId);
    const { opened } = await openAccounts(tx, ids, mayWait ? 'wait' : 'skip');
    const unclaimed = new Map(opened.map(({ account }) => [account.companyId, account]));
    const outcomes = requests.map(({ companyId, author, decide }): Outcome<'done'> => {
      const account = unclaimed.get(companyId);
      if (!account) return mayWait ? notFound('company') : undefined;
      unclaimed.delete(companyId);
      try {
        decide(account);
      } catch (error) {
        if (error instanceof CoreError && account.amendments.length === 0) return error;
        throw error;
      }
      auditAmendments(tx, account, author);
      return 'done';
    });
    await saveAccounts(tx, opened);
    return outcomes;
  },
});

/** Changes one company in a transaction of its own, in which `work` can also read and write other tables. */
export function changeAlone<Result>(
  context: Context,
  companyId: Uuid,
  work: (account: Account, tx: TxContext) => Promise<Result>,
  options?: Options,
): Promise<Result> {
  return transactFor(context, companyId, (tx) =>
    changeMany(tx, [companyId], ({ accounts }) => work(found(accounts.get(companyId), 'company'), tx), options),
  );
}

export interface OpenAccounts {
  /** Unknown companies are left out. With `skipsLocked`, so are those that somebody else has locked. */
  accounts: Map<Uuid, Account>;
  now: Instant;
  /** Opens the account of a company whose row this transaction inserts before `work` returns. */
  add(company: { id: Uuid; createdAt: Instant; status: string }, recordsSince: Instant): Account;
}

/** Changes any number of companies in the caller's transaction. They are saved when `work` returns. */
export async function changeMany<Result>(
  tx: TxContext,
  ids: readonly Uuid[],
  work: (open: OpenAccounts) => Promise<Result>,
  { isDryRun = false, skipsLocked }: Options & { skipsLocked?: boolean } = {},
): Promise<Result> {
  const { moment, opened } = await openAccounts(tx, ids, isDryRun ? 'none' : skipsLocked ? 'skip' : 'wait');
  for (const { account } of opened) account.isDryRun = isDryRun;
  const result = await work({
    accounts: new Map(opened.map(({ account }) => [account.companyId, account])),
    now: moment.now,
    add({ id, createdAt, status }, recordsSince) {
      const added = openNewAccount(id, { companyCreatedAt: createdAt, companyStatus: status }, recordsSince, moment);
      opened.push(added);
      return added.account;
    },
  });
  if (isDryRun) return result;
  for (const { account } of opened) auditAmendments(tx, account);
  await saveAccounts(tx, opened);
  return result;
}

/** Recomputes what a company owns from its specified rows. It reads the rows even if an edit got past the trigger that notes edits. */
export function repair(context: Context, companyId: Uuid, reason?: string | null): Promise<View> {
  return transactFor(context, companyId, async (tx) => {
    await shareCatalogLock(tx);
    await sql`update company_entitlement_versions set has_edits_by_hand = true where company_id = ${companyId}`.execute(
      tx.db,
    );
    return change(tx, companyId, (account) => {
      account.repair(causeOf(tx, { reason }));
      return account.view;
    });
  });
}

export type { Scrubbers };

/** Takes a company's free text out of the ledger. The transaction must have its lock, and have called `Account.erase`. */
export async function eraseFromLedger(tx: TxContext, companyId: Uuid, scrubbers: Scrubbers): Promise<void> {
  for (const statement of scrubStatements(companyId, scrubbers)) await statement.execute(tx.db);
}

/** For a transaction that takes other locks first, and may need the ledger's later. The catalog's lock comes before all others. */
export function reserveLedger(tx: TxContext): Promise<void> {
  return shareCatalogLock(tx);
}

interface CatalogOutcome<Edited> {
  edited: Edited;
  before: Catalog;
  after: Catalog;
  /** Undefined if the change concerns no company. */
  pending: PendingChange | undefined;
}

/** Makes an edit to the catalog, and passes it on to the companies that it concerns. `finish` runs in the same transaction. */
export async function changeCatalog<Edited extends CatalogEdit, Result>(
  context: Context,
  edit: (tx: Tx, before: Catalog) => Promise<Edited>,
  finish: (tx: TxContext, outcome: CatalogOutcome<Edited>) => Promise<Result>,
  { isDryRun }: Options = {},
): Promise<Result> {
  // Holders are found by their terms. This can take long after an upgrade, so it comes before the transaction.
  await convertAll(context);
  async function run(tx: TxContext): Promise<Result> {
    if (isDryRun) await sql`savepoint preview`.execute(tx.db);
    // A real change waits for sales in flight and keeps new ones out, so that each is clearly before it or after it.
    await (isDryRun ? shareCatalogLock(tx) : sql`select pg_advisory_xact_lock(${LOCKS.catalog}, 0)`.execute(tx.db));
    const { catalog: before, backlog } = await readMoment(tx);
    const edited = await edit(tx.db, before);
    const after = await readCatalog(tx);
    const { key: entityKey, repins = [], objections = [] } = edited;
    const cause = causeOf(tx, { source: 'catalog' });
    const pending = await enqueueChange(tx, { before, after, repins, entityKey, cause }, backlog, objections);
    // Undoing a dry run also frees its locks, before the long work of trying the change on each company.
    if (isDryRun) await sql`rollback to savepoint preview`.execute(tx.db);
    return finish(tx, { edited, before, after, pending });
  }
  return transact(context, run, context.services.database[isDryRun ? 'previews' : 'writes']);
}

/** Saves what time has changed for the companies that nobody reads, and adopts or converts those that need it. */
export function bringUpToDate(services: Services, signal: AbortSignal): Promise<void> {
  return sweepInBackground(systemContext(services), signal);
}

/** Repeats `bringUpToDate` from now on, and has companies follow the catalog's backlog. */
export function keepUpToDate(services: Services, pauseMs: number): Stop[] {
  const followBacklog = (signal: AbortSignal) => catchUp(systemContext(services), signal);
  return [
    repeat(services, 'sweep', pauseMs, (signal) => bringUpToDate(services, signal)),
    repeat(services, 'catching up', pauseMs, followBacklog, backlogAlarm(services)),
  ];
}
