import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Account } from './writing/account.ts';
import { addMissingVersions, openFreeAccounts } from './writing/open-accounts.ts';
import { saveAccounts } from './writing/save-accounts.ts';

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
