import { sql } from 'kysely';
import type { Context } from '../../../platform/context.ts';
import { transact } from '../../../platform/database/transaction.ts';
import { audit } from '../../../platform/requests/audit.ts';
import { batchesOf } from '../storage/holders.ts';
import { causeOf } from './change-account.ts';
import { openAccounts } from './open-accounts.ts';
import { saveAccounts } from './save-accounts.ts';

const EPOCH_MS = Date.UTC(2026, 0, 1);

/**
 * Moves every version past any that a lost future of this database handed out, and returns how
 * many companies there are. Versions first catch up with the seconds since the epoch, so that
 * restoring one backup twice does not lead to the same numbers twice.
 */
export function advanceVersions(context: Context, margin: number): Promise<number> {
  return transact(context, async (tx) => {
    let companies = 0;
    for await (const ids of batchesOf(tx, sql`select id as company_id from companies order by id`)) {
      const accounts = await openAccounts(tx, ids);
      for (const account of accounts) {
        const clock = Math.floor((Date.parse(account.now) - EPOCH_MS) / 1000);
        account.skipTo(Math.max(account.current.entitlementVersion, clock) + margin, causeOf(tx));
      }
      await saveAccounts(tx, accounts);
      companies += accounts.length;
    }
    const changes = [{ field: 'companiesAdvanced', before: null, after: companies }];
    audit(tx, { entityType: 'entitlements', entityId: null, companyId: null, changes });
    return companies;
  });
}
