import { sql } from 'kysely';
import { type Context, perRequest, type Services, type TxContext } from '../../platform/context.ts';
import { inBatches } from '../../platform/database/batches.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { prepare } from '../../platform/database/prepare.ts';
import { transact } from '../../platform/database/transaction.ts';
import { inBackground } from '../../platform/requests/priority.ts';
import { Progress } from '../../platform/runtime/progress.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { settleFree } from './settle.ts';
import { holdCatalog } from './writing/open-accounts.ts';

// A company is settled whenever it is read. The sweep settles those that nobody reads, and that is also how
// the companies of an adopted database enter the ledger. Processes that sweep together skip each other's rows.

const BATCH = 500;

const DUE = sql`from company_entitlement_versions where next_change_at <= ${NOW}`;

const selectAnyDue = prepare(() => sql`select ${DUE} order by next_change_at limit 1`);

const lockDue = prepare(
  () => sql<{ companyId: Uuid }>`
    select company_id ${DUE} order by next_change_at limit ${sql.lit(BATCH)} for no key update skip locked`,
);

const awaitAdoptions = prepare(() => sql`select ${DUE} and state is null order by company_id for share`);

async function isAnyDue({ db }: Context): Promise<boolean> {
  return (await selectAnyDue(db, {})).length > 0;
}

async function settleBatch(tx: TxContext): Promise<number> {
  const [, rows] = await Promise.all([holdCatalog(tx), lockDue(tx.db, {})]);
  const ids = rows.map(({ companyId }) => companyId);
  return (await settleFree(tx, ids)).length;
}

function sweepBatch(context: Context): Promise<number> {
  return transact(context, settleBatch, context.services.database.settling);
}

/** Runs batches until no company is due, and returns how many were settled. */
async function settleAllDue({ db }: Context, runBatch: () => Promise<number>): Promise<number> {
  const companies = await inBatches(BATCH, runBatch);
  // Another sweep may be adopting the last companies, and no filter finds them until that sweep commits.
  await awaitAdoptions(db, {});
  return companies;
}

/** Settles every company that is due. */
export async function sweep(context: Context): Promise<void> {
  if (await isAnyDue(context)) await settleAllDue(context, () => sweepBatch(context));
}

/** For a query across companies, which must see what time has changed whether or not the sweep has run. */
export const sweepOnce = perRequest(sweep);

/** A sweep that no request waits for. It gives way to requests, and a long one logs how far it is. */
export async function sweepInBackground(context: Context, signal: AbortSignal): Promise<void> {
  // Asked first, so that waiting for a database that is away is not logged as progress.
  if (!(await isAnyDue(context))) return;
  const { log } = context.services;
  const progress = new Progress('0 companies so far');
  let settledSoFar = 0;
  async function runBatch(): Promise<number> {
    signal.throwIfAborted();
    const settled = await inBackground(() => sweepBatch(context));
    settledSoFar += settled;
    progress.activity = `${settledSoFar} companies so far`;
    return settled;
  }
  const companies = await progress.logDuring(log, 'bringing companies up to date', settleAllDue(context, runBatch));
  if (companies >= BATCH) log.info({ companies }, 'companies brought up to date');
}

export function measureSweepLag({ metrics, database }: Services): void {
  metrics.gauge(
    'sweep_lag_seconds',
    'How long the oldest start or end has waited to be applied.',
    [],
    async (gauge) => {
      const { rows } = await sql<{ lag: number }>`
        select extract(epoch from ${NOW} - next_change_at) as lag ${DUE} order by next_change_at limit 1`.execute(
        database.entitlements,
      );
      gauge.set(rows[0]?.lag ?? 0);
    },
  );
}
