import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { type Context, perService, systemContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { NOW } from '../../../platform/database/expressions.ts';
import { isReadOnly, lockTimedOut } from '../../../platform/database/failures.ts';
import { anyOf, type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { isInTransaction, transact } from '../../../platform/database/transaction.ts';
import { type CoreError, found, notFound } from '../../../platform/errors.ts';
import { loader, sharedLoader } from '../../../platform/graphql/loaders.ts';
import { LIMITS } from '../../../platform/limits.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Current } from '../rules/state.ts';
import { settleFree } from '../settle.ts';
import { HAS_FOLLOWED } from '../storage/backlog.ts';
import type { Account } from '../writing/account.ts';
import { peekAtAccounts } from '../writing/open-accounts.ts';
import { readBehind } from './read-behind.ts';

/** Undefined means that the company is due and someone else holds its lock. */
type Attempt = Current | CoreError | undefined;

const selectSettled = prepare(
  (param: ByIds) => sql<Current>`
    select company_id, entitlement_version, updated_at, state, next_change_at as valid_until,
      round(date_part('epoch', next_change_at - ${NOW}) * 1000) as valid_for_ms
    from company_entitlement_versions
    where company_id = ${anyOf(param('ids'))} and (next_change_at <= ${NOW}) is not true and ${HAS_FOLLOWED}`,
);

const selectCompanyIds = prepare((param: ByIds, db) =>
  db
    .selectFrom('companies')
    .select('id')
    .where('id', '=', anyOf(param('ids'))),
);

/** The stored state of each company that has no start, end or catalog change waiting to be applied. */
async function readSettled(db: Db, ids: readonly Uuid[]): Promise<(Current | undefined)[]> {
  const rows = new Map((await selectSettled(db, { ids })).map((row) => [row.companyId, row]));
  return ids.map((id) => rows.get(id));
}

/** The same, and that of each company that waits only for the backlog. */
async function readUnlocked(context: Context, ids: readonly Uuid[]): Promise<(Current | undefined)[]> {
  const stored = await readSettled(context.db, ids);
  const others = ids.filter((_, index) => !stored[index]);
  if (others.length === 0) return stored;
  const behind = new Map((await readBehind(context, others)).map((current) => [current.companyId, current]));
  return ids.map((id, index) => stored[index] ?? behind.get(id));
}

/** The slow way, for companies that are due, behind, new to the ledger, or unknown. */
async function settleAndRead(context: Context, db: Db, ids: readonly Uuid[]): Promise<Attempt[]> {
  const known = (await selectCompanyIds(db, { ids })).map((row) => row.id);
  const accounts =
    known.length > 0
      ? await settleFree(context, known).catch((error: unknown) => settleUnsaved(context, known, error))
      : [];
  const snapshots = new Map(accounts.map((account) => [account.companyId, account.withValidity]));
  return ids.map((id) => (known.includes(id) ? snapshots.get(id) : notFound('company')));
}

/** A primary that takes no writes still serves reads: time gives the same versions whenever they come to be saved. */
function settleUnsaved(context: Context, ids: readonly Uuid[], error: unknown): Promise<Account[]> {
  if (!isReadOnly(error) || isInTransaction(context)) throw error;
  return transact(context, (tx) => peekAtAccounts(tx, ids), context.services.database.settling);
}

/** Waits for a lock by trying again, so that it keeps no connection from the companies that need not wait. */
export async function whenFree<Result>(
  { waits }: Context,
  attempt: () => Promise<Result | undefined>,
): Promise<Result> {
  const deadline = performance.now() + LIMITS.lockTimeoutMs;
  for (let pauseMs = 2; performance.now() < deadline; pauseMs = Math.min(pauseMs * 2, 200)) {
    const result = await attempt();
    if (result) return result;
    await waits.during('database', sleep(pauseMs));
  }
  throw lockTimedOut();
}

export function readAllCurrent(context: Context, ids: readonly Uuid[]): Promise<(Current | CoreError)[]> {
  return whenFree(context, async () => {
    const stored = await readSettled(context.db, ids);
    const due = ids.filter((_, index) => !stored[index]);
    const settled = due.length > 0 ? await settleAndRead(context, context.db, due) : [];
    const all = stored.map((snapshot) => snapshot ?? settled.shift());
    return all.every((result) => result !== undefined) ? all : undefined;
  });
}

/** The current entitlements of the companies of one request. */
export const loadCurrent = loader<Uuid, Current>('entitlements', readAllCurrent);

const sharedReader = perService((services) => ({ ...systemContext(services), db: services.database.entitlements }));

const loadSettled = sharedLoader('sharedEntitlements', 500, (services, ids: readonly Uuid[]) =>
  readUnlocked(sharedReader(services), ids),
);
const loadDue = sharedLoader<Uuid, Current | undefined>('sharedSettling', 500, (services, ids) =>
  settleAndRead(systemContext(services), services.database.entitlements, ids),
);

/** The current entitlements of one company, batched with those of other requests. */
export function readCurrent(context: Context, companyId: Uuid): Promise<Current> {
  if (isInTransaction(context)) return loadCurrent(context, companyId);
  const retry = async () => (await loadDue(context, companyId)) ?? loadSettled(context, companyId);
  return loadSettled(context, companyId).then((snapshot) => snapshot ?? whenFree(context, retry));
}

/** Call this before reading a company's terms or history, so that they include what time and the catalog have changed. */
export async function ensureSettled(context: Context, ids: readonly Uuid[]): Promise<void> {
  await Promise.all(ids.map((id) => loadCurrent(context, id)));
}

/** For a write that needs the stored row to be settled. */
export async function settleOrWait(context: Context, companyId: Uuid): Promise<void> {
  const ids = [companyId];
  found((await selectCompanyIds(context.db, { ids }))[0], 'company');
  await whenFree(context, async () => (await readSettled(context.db, ids))[0] ?? (await settleFree(context, ids))[0]);
}
