import { sql } from 'kysely';
import { type Context, perRequest, type Services, type TxContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { prepare } from '../../platform/database/prepare.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Account } from './writing/account.ts';
import { addMissingVersions, holdCatalog, openFreeAccounts } from './writing/open-accounts.ts';
import { saveAccounts } from './writing/save-accounts.ts';

const SWEEP_BATCH = 500;

const DUE = sql`from company_entitlement_versions where next_change_at <= ${NOW} order by next_change_at`;

const selectAnyDue = prepare(() => sql`select ${DUE} limit 1`);

const lockDue = prepare(
  () => sql<{ companyId: Uuid }>`select company_id ${DUE} limit ${sql.lit(SWEEP_BATCH)} for no key update skip locked`,
);

/** Applies the starts, ends and catalog changes that these companies have waiting, leaving out any that is locked. */
export function settleFree(
  context: Context,
  ids: readonly Uuid[],
  pool = context.services.database.settling,
): Promise<Account[]> {
  return transact(
    context,
    async (tx) => {
      let accounts = await openFreeAccounts(tx, ids);
      if (accounts.length < ids.length && (await addMissingVersions(tx, ids)))
        accounts = await openFreeAccounts(tx, ids);
      await saveAccounts(tx, accounts);
      return accounts;
    },
    pool,
  );
}

async function lockDueIds(tx: TxContext): Promise<Uuid[]> {
  const [, rows] = await Promise.all([holdCatalog(tx), lockDue(tx.db, {})]);
  return rows.map((row) => row.companyId);
}

/** Settles every company that is due, and returns how many. Replicas skip each other's rows. */
export async function sweep(context: Context, signal?: AbortSignal): Promise<number> {
  if ((await selectAnyDue(context.db, {})).length === 0) return 0;
  let total = 0;
  while (!signal?.aborted) {
    const settled = await transact(
      context,
      async (tx) => settleFree(tx, await lockDueIds(tx)),
      context.services.database.settling,
    );
    total += settled.length;
    if (settled.length < SWEEP_BATCH) break;
  }
  return total;
}

/** For a query across companies, which must see what time has changed whether or not the sweep has run. */
export const sweepOnce = perRequest((context) => sweep(context));

export function measureSweepLag({ metrics, database }: Services): void {
  metrics.gauge(
    'sweep_lag_seconds',
    'How long the oldest start or end has waited to be applied.',
    [],
    async (gauge) => {
      const { rows } = await sql<{
        lag: number;
      }>`select extract(epoch from ${NOW} - next_change_at) as lag ${DUE} limit 1`.execute(database.entitlements);
      gauge.set(rows[0]?.lag ?? 0);
    },
  );
}
