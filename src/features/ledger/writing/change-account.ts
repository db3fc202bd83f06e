import { type Context, type Services, systemContext, type TxContext } from '../../../platform/context.ts';
import { isInTransaction, transact } from '../../../platform/database/transaction.ts';
import { CoreError } from '../../../platform/errors.ts';
import { sharedLoader } from '../../../platform/graphql/loaders.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Cause } from '../rules/history.ts';
import type { Account } from './account.ts';
import { withAudit } from './audit-terms.ts';
import { openAccount, openFreeAccounts } from './open-accounts.ts';
import { saveAccounts } from './save-accounts.ts';

interface Request {
  companyId: Uuid;
  apply(tx: TxContext, account: Account): void;
}

/** `alone` means that nothing was done, and the change needs a transaction of its own. */
type Outcome = 'done' | 'alone' | CoreError;

// Changes to different companies that arrive together share one transaction, and so one commit.
const changeShared = sharedLoader('sharedChanges', 50, changeTogether);

/**
 * Changes what one company owns, while the catalog stands still. `change` may be run more than
 * once, and must make its checks before it touches the account.
 */
export async function changeAccount<Result>(
  context: Context,
  companyId: Uuid,
  change: (account: Account) => Result,
): Promise<Result> {
  if (!isInTransaction(context)) {
    let made: { result: Result } | undefined;
    const apply = (tx: TxContext, account: Account) => {
      made = { result: withAudit(tx, account, () => change(account), context) };
    };
    if ((await changeShared(context, { companyId, apply })) === 'done' && made) return made.result;
  }
  return transact(context, async (tx) => {
    const account = await openAccount(tx, companyId);
    const result = withAudit(tx, account, () => change(account));
    await saveAccounts(tx, [account]);
    return result;
  });
}

/** Waits for no company's lock and lets no change fail another: each troublesome one goes alone. */
async function changeTogether(services: Services, requests: readonly Request[]): Promise<Outcome[]> {
  if (requests.length === 1) return ['alone'];
  try {
    return await transact(systemContext(services), async (tx) => {
      const ids = requests.map(({ companyId }) => companyId);
      const accounts = await openFreeAccounts(tx, ids);
      const unclaimed = new Map(accounts.map((account) => [account.companyId, account]));
      const outcomes = requests.map(({ companyId, apply }): Outcome => {
        const account = unclaimed.get(companyId);
        unclaimed.delete(companyId);
        return account ? attempt(() => apply(tx, account)) : 'alone';
      });
      await saveAccounts(tx, accounts);
      return outcomes;
    });
  } catch (error) {
    // After an outage the commit may have happened, so the changes must not be made again.
    return requests.map(() => (error instanceof CoreError ? error : 'alone'));
  }
}

function attempt(apply: () => void): Outcome {
  try {
    apply();
    return 'done';
  } catch (error) {
    if (error instanceof CoreError) return error;
    throw error;
  }
}

export function causeOf(
  { caller, changedBy, requestId, isQuiet }: Context,
  reason?: string | null,
  source?: string | null,
): Cause {
  return { caller: caller.name, changedBy, source: source ?? null, reason: reason ?? null, requestId, isQuiet };
}
