import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { companyIdBatches } from '../../platform/database/batches.ts';
import { transact } from '../../platform/database/transaction.ts';
import { audit } from '../../platform/requests/audit.ts';
import { changeMany } from '../ledger/change.ts';
import { causeOf } from '../ledger/model/history.ts';

const EPOCH_MS = Date.UTC(2026, 0, 1);

/**
 * Moves every version past any that a lost future of this database handed out, and returns how
 * many companies there are. Versions first catch up with the seconds since the epoch, so that
 * restoring one backup twice does not lead to the same numbers twice.
 */
export function advanceVersions(context: Context, margin: number): Promise<number> {
  return transact(context, async (tx) => {
    let companies = 0;
    for await (const ids of companyIdBatches(tx.db, sql`select id as company_id from companies order by id`)) {
      companies += await changeMany(tx, ids, async ({ accounts }) => {
        for (const account of accounts.values()) {
          const clock = Math.floor((Date.parse(account.now) - EPOCH_MS) / 1000);
          account.skipTo(Math.max(account.head.entitlementVersion, clock) + margin, causeOf(tx));
        }
        return accounts.size;
      });
    }
    const changes = [{ field: 'companiesAdvanced', before: null, after: companies }];
    audit(tx, { entityType: 'entitlements', entityId: null, companyId: null, changes });
    return companies;
  });
}
