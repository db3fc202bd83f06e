import { type RawBuilder, sql } from 'kysely';
import { type Context, perService, type Services, systemContext, type TxContext } from '../../../platform/context.ts';
import { inBatches } from '../../../platform/database/batches.ts';
import { NOW } from '../../../platform/database/expressions.ts';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import { transact } from '../../../platform/database/transaction.ts';
import { inBackground } from '../../../platform/requests/priority.ts';
import { Progress } from '../../../platform/runtime/progress.ts';
import { EARLIEST, type Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { shareCatalogLock } from '../store/open.ts';
import { retryWhileLocked, settleUnlocked } from './settle.ts';

// A company is settled whenever it is read. The sweep settles those that nobody reads, and that is also how
// companies are adopted and converted. Processes that sweep together skip each other's rows.

const BATCH = 500;

function dueBy(instant: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`from company_entitlement_versions where next_change_at <= ${instant} order by next_change_at`;
}

const UNCONVERTED = sql`from company_entitlement_versions where not is_converted order by company_id`;

/** Gives the cut-off, which is `until` or else now, if any company is unconverted or was due by then. */
const selectIfAnyStale = prepare(
  (param: Params<{ until: Instant | null }>) => sql<{ until: Instant }>`
    with asked as materialized (select coalesce(${param('until')}::timestamptz, ${NOW}) as until)
    select until from asked where (select true ${dueBy(sql`until`)} limit 1) or (select true ${UNCONVERTED} limit 1)`,
);

const lockStale = prepare(() => {
  const some = (source: RawBuilder<unknown>) =>
    sql`select * from (select company_id ${source} limit ${sql.lit(BATCH)} for no key update skip locked) some_of`;
  return sql<{ companyId: Uuid }>`${some(dueBy(NOW))} union all ${some(UNCONVERTED)} limit ${sql.lit(BATCH)}`;
});

async function settleBatch(tx: TxContext): Promise<number> {
  const [, rows] = await Promise.all([shareCatalogLock(tx), lockStale(tx.db, {})]);
  const ids = [...new Set(rows.map(({ companyId }) => companyId))];
  if (ids.length > 0) await settleUnlocked(tx, ids);
  return ids.length;
}

const inFlight = perService((): { batch?: Promise<number> } => ({}));

/** All who sweep in one process share a batch, which leaves the other connections to reads of single companies. */
function sweepBatch(services: Services): Promise<number> {
  const shared = inFlight(services);
  shared.batch ??= transact(systemContext(services), settleBatch, services.database.settling).finally(() => {
    shared.batch = undefined;
  });
  return shared.batch;
}

/** Returns once every company is converted, and none is left that was due by `until`. It waits for those that are locked. */
async function settleUntil(context: Context, until: Instant | null, signal?: AbortSignal): Promise<void> {
  const staleBy = async (by: Instant | null) => (await selectIfAnyStale(context.db, { until: by }))[0]?.until;
  const by = await staleBy(until);
  for (let isDone = !by; !isDone; ) {
    signal?.throwIfAborted();
    isDone = await retryWhileLocked(context, async () => {
      const settled = await context.waits.during('database', sweepBatch(context.services));
      if (!(await staleBy(by ?? null))) return true;
      return settled > 0 ? false : undefined;
    });
  }
}

/** Settles every company that is due now. */
export function sweep(context: Context): Promise<void> {
  return settleUntil(context, null);
}

export function convertAll(context: Context, signal?: AbortSignal): Promise<void> {
  return settleUntil(context, EARLIEST, signal);
}

/** A sweep that no request waits for. It gives way to requests and to locks, and a long one logs how far it is. */
export async function sweepInBackground(context: Context, signal: AbortSignal): Promise<void> {
  // Asked first, so that waiting for a database that is away is not logged as progress.
  if ((await selectIfAnyStale(context.db, { until: null })).length === 0) return;
  const { services } = context;
  const progress = new Progress('0 companies so far');
  let settledSoFar = 0;
  async function runBatch(): Promise<number> {
    signal.throwIfAborted();
    const settled = await inBackground(() => sweepBatch(services));
    settledSoFar += settled;
    progress.activity = `${settledSoFar} companies so far`;
    return settled;
  }
  const companies = await progress.logDuring(services.log, 'bringing companies up to date', inBatches(1, runBatch));
  if (companies >= BATCH) services.log.info({ companies }, 'companies brought up to date');
}

export function measureSweepLag({ metrics, database }: Services): void {
  metrics.gauge(
    'sweep_lag_seconds',
    'How long the oldest start or end has waited to be applied.',
    [],
    async (gauge) => {
      const { rows } = await sql<{ lag: number }>`
        select extract(epoch from ${NOW} - next_change_at) as lag ${dueBy(NOW)} limit 1`.execute(database.entitlements);
      gauge.set(rows[0]?.lag ?? 0);
    },
  );
}
