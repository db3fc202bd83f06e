import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { type Context, perService, type TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { CHANGES_CHANNEL, EVERY_COMPANY } from '../../../platform/database/listener.ts';
import { LOCKS } from '../../../platform/database/locks.ts';
import { inBackground } from '../../../platform/requests/priority.ts';
import { Alarm } from '../../../platform/runtime/repeat.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { CatalogChange } from '../model/catalog-change.ts';
import { readMoment, removeFromBacklog } from '../store/backlog.ts';
import { companiesToFollow, distinct } from '../store/holders.ts';
import { settleUnlocked } from './settle.ts';
import { convertAll } from './sweep.ts';

// A company follows the backlog whenever its account is opened. This opens the accounts that nobody else opens.

/** Up to this many companies follow in the edit's transaction, which is cheaper than resetting every cache. */
const FOLLOW_AT_ONCE = 500;
const IDS_PER_PAGE = 10_000;
const BATCH = 200;
const FIRST_ID = '00000000-0000-0000-0000-000000000000';

/** Wakes this process's catching up. */
export const backlogAlarm = perService(() => new Alarm());

/** Sees to a change that has just joined the backlog. If the change reaches few companies, they follow in the edit's transaction. */
export async function beginCatchingUp(
  tx: TxContext,
  change: CatalogChange,
  { isOnlyOne }: { isOnlyOne: boolean },
): Promise<void> {
  if (isOnlyOne && (await followAtOnce(tx, change))) return removeFromBacklog(tx.db, change);
  await sql`select pg_notify(${CHANGES_CHANNEL}, ${EVERY_COMPANY})`.execute(tx.db);
  tx.afterCommit.push(() => backlogAlarm(tx.services).ring());
}

async function followAtOnce(tx: TxContext, change: CatalogChange): Promise<boolean> {
  const { rows } = await sql<{ companyId: Uuid }>`${companiesToFollow(change)} limit ${FOLLOW_AT_ONCE + 1}`.execute(
    tx.db,
  );
  if (rows.length > FOLLOW_AT_ONCE) return false;
  const ids = [...new Set(rows.map(({ companyId }) => companyId))];
  return (await settleUnlocked(tx, ids)).length === ids.length;
}

/** Has every company follow the backlog, oldest change first. One process does this, and another takes over if it dies. */
export async function catchUp(context: Context, signal?: AbortSignal): Promise<void> {
  const oldest = async () => (await readMoment(context)).backlog[0];
  if (!(await oldest())) return;
  async function drain(): Promise<void> {
    // An earlier release may have left the backlog, and holders are found by their terms.
    await convertAll(context, signal);
    for (let change = await oldest(); change && !signal?.aborted; change = await oldest()) {
      if (await followAll(context, change, signal)) await removeFromBacklog(context.db, change);
      // Whoever holds the lock of a company that is left needs a moment.
      else await sleep(100);
    }
  }
  await context.services.database.exclusively(LOCKS.catchUp, drain, signal);
}

/**
 * Gives false if a locked company was left out. A company that has followed cannot become stale again,
 * because a sale has the company follow the backlog first.
 */
async function followAll(context: Context, change: CatalogChange, signal?: AbortSignal): Promise<boolean> {
  let isWhole = true;
  for (let from = FIRST_ID; ; ) {
    const ids = await inBackground(() => pageToFollow(context.db, change, from));
    const isLast = ids.length < IDS_PER_PAGE;
    from = ids.at(-1) ?? from;
    const followBatches = async () => {
      while (ids.length > 0 && !signal?.aborted) {
        const batch = ids.splice(0, BATCH);
        const accounts = await inBackground(() => settleUnlocked(context, batch, context.services.database.backlog));
        if (accounts.length < batch.length) isWhole = false;
      }
    };
    // The server works on one batch while we work on another.
    await Promise.all([followBatches(), followBatches()]);
    if (isLast || signal?.aborted) return isWhole && !signal?.aborted;
  }
}

async function pageToFollow(db: Db, change: CatalogChange, from: Uuid): Promise<Uuid[]> {
  const { rows } = await sql<{ companyId: Uuid }>`
    ${distinct(companiesToFollow(change))} where company_id >= ${from} order by company_id limit ${IDS_PER_PAGE}`.execute(
    db,
  );
  return rows.map(({ companyId }) => companyId);
}
