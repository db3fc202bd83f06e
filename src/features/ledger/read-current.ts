import DataLoader from 'dataloader';
import { sql } from 'kysely';
import { type Context, perService, systemContext } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import { isInTransaction } from '../../platform/database/transaction.ts';
import { type CoreError, found, notFound } from '../../platform/errors.ts';
import { loader } from '../../platform/graphql/loaders.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { settle } from './settle.ts';
import type { Snapshot } from './state.ts';

const selectSettled = prepare(
  (param: ByIds) => sql<Snapshot>`
    select company_id, entitlement_version, updated_at, state from company_entitlement_versions
    where company_id = ${anyOf(param('ids'))} and (next_change_at <= ${NOW}) is not true`,
);

const selectCompanyIds = prepare((param: ByIds, db) =>
  db
    .selectFrom('companies')
    .select('id')
    .where('id', '=', anyOf(param('ids'))),
);

/** The stored state of each company that has no start or end waiting to be applied. */
async function readSettled(db: Db, ids: readonly Uuid[]): Promise<(Snapshot | undefined)[]> {
  const rows = new Map((await selectSettled(db, { ids })).map((row) => [row.companyId, row]));
  return ids.map((id) => rows.get(id));
}

/** The slow way, for companies that are due, new to the ledger, or unknown. */
async function settleAndRead(context: Context, db: Db, ids: readonly Uuid[]): Promise<(Snapshot | undefined)[]> {
  const known = (await selectCompanyIds(db, { ids })).map((row) => row.id);
  const accounts = known.length > 0 ? await settle(context, known) : [];
  const snapshots = new Map(accounts.map((account) => [account.companyId, account.current]));
  return ids.map((id) => snapshots.get(id));
}

export async function readAllCurrent(context: Context, ids: readonly Uuid[]): Promise<(Snapshot | CoreError)[]> {
  const stored = await readSettled(context.db, ids);
  const due = ids.filter((_, index) => !stored[index]);
  const settled = due.length > 0 ? await settleAndRead(context, context.db, due) : [];
  return stored.map((snapshot) => snapshot ?? settled.shift() ?? notFound('company'));
}

/** The current entitlements of the companies of one request. */
export const loadCurrent = loader<Uuid, Snapshot>('entitlements', readAllCurrent);

// Shared by all requests. With no cache, a read joins only a statement that has not been sent yet,
// so it sees every write that was acknowledged before it began.
const shared = perService((services) => {
  const db = services.database.entitlements;
  const options = { cache: false, batchScheduleFn: setImmediate, maxBatchSize: 500 };
  return {
    settled: new DataLoader((ids: readonly Uuid[]) => {
      services.metrics.batchSizes.observe({ loader: 'sharedEntitlements' }, ids.length);
      return readSettled(db, ids);
    }, options),
    due: new DataLoader((ids: readonly Uuid[]) => settleAndRead(systemContext(services), db, ids), options),
  };
});

/** The current entitlements of one company, batched with those of other requests. */
export function readCurrent(context: Context, companyId: Uuid): Promise<Snapshot> {
  if (isInTransaction(context)) return loadCurrent(context, companyId);
  const { settled, due } = shared(context.services);
  // Two loaders, so that waiting for one company's lock holds up no settled company.
  return settled
    .load(companyId)
    .then((snapshot) => snapshot ?? due.load(companyId).then((late) => found(late, 'company')));
}

/** Call this before reading a company's terms or history, so that they include what time has changed. */
export async function ensureSettled(context: Context, ids: readonly Uuid[]): Promise<void> {
  await Promise.all(ids.map((id) => loadCurrent(context, id)));
}
