import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { Account } from './account.ts';
import type { Cause } from './history.ts';
import { holdCatalog, openAccount } from './open-accounts.ts';
import { saveAccounts } from './save-accounts.ts';

/** Changes what one company owns, in a transaction, while the catalog stands still. */
export function changeAccount<Result>(
  context: Context,
  companyId: Uuid,
  change: (account: Account) => Result,
): Promise<Result> {
  return transact(context, async (tx) => {
    await holdCatalog(tx);
    const account = await openAccount(tx, companyId);
    const result = change(account);
    await saveAccounts(tx, [account]);
    return result;
  });
}

export function causeOf({ caller, changedBy }: Context, reason?: string | null, source?: string | null): Cause {
  return { caller: caller.name, changedBy, source: source ?? null, reason: reason ?? null };
}
