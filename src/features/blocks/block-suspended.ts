import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { CompanyRound } from '../../platform/database/company-round.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { changeMany } from '../ledger/change.ts';
import type { Account } from '../ledger/model/account.ts';
import { type Cause, causeOf } from '../ledger/model/history.ts';
import { blockForSuspension } from './suspension.ts';

/** Each batch is a transaction of its own, so that no sale waits long. */
const BATCH = 50;

/** Blocks the suspended companies that have no block for their suspension, and yields their ids. */
export async function* blockSuspended(context: Context, isDryRun: boolean): AsyncGenerator<Uuid> {
  const suspended = new CompanyRound(
    context.db,
    sql`select id as company_id from companies where status = 'suspended'`,
  );
  for await (const ids of suspended.batches(BATCH)) yield* await blockBatch(context, ids, isDryRun);
}

function blockBatch(context: Context, ids: Uuid[], isDryRun: boolean): Promise<Uuid[]> {
  return transact(context, (tx) =>
    changeMany(tx, ids, async ({ accounts }) => ids.filter((id) => blockIfSuspended(accounts.get(id), causeOf(tx))), {
      isDryRun,
    }),
  );
}

/** The status is read again under the lock, since nothing would lift the block of a company that is already active. */
function blockIfSuspended(account: Account | undefined, cause: Cause): boolean {
  return account?.head.companyStatus === 'suspended' && !account.head.isErased && blockForSuspension(account, cause);
}
