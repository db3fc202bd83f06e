import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../../../platform/context.ts';
import { lockTimedOut } from '../../../platform/database/failures.ts';
import { transact } from '../../../platform/database/transaction.ts';
import { LIMITS } from '../../../platform/limits.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Account } from '../model/account.ts';
import { openAccounts } from '../store/open.ts';
import { saveAccounts } from '../store/save.ts';

/** Applies and saves the starts, ends and catalog changes that these companies have waiting. A locked company is left out. */
export function settleUnlocked(
  context: Context,
  ids: readonly Uuid[],
  pool = context.services.database.settling,
): Promise<Account[]> {
  return transact(
    context,
    async (tx) => {
      const { opened } = await openAccounts(tx, ids, 'skip');
      await saveAccounts(tx, opened);
      return opened.map(({ account }) => account);
    },
    pool,
  );
}

/** Waits for a lock by trying again, so that it keeps no connection from the companies that need not wait. */
export async function retryWhileLocked<Result>(
  { waits }: Context,
  attempt: () => Promise<Result | undefined>,
): Promise<Result> {
  const deadline = performance.now() + LIMITS.lockTimeoutMs;
  for (let pauseMs = 2; performance.now() < deadline; pauseMs = Math.min(pauseMs * 2, 200)) {
    const result = await attempt();
    if (result !== undefined) return result;
    await waits.during('database', sleep(pauseMs));
  }
  throw lockTimedOut();
}
