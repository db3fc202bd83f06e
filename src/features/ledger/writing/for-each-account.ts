import { type RawBuilder, sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import type { Account } from './account.ts';
import { openAccounts, peekAtAccounts } from './open-accounts.ts';
import { saveAccounts } from './save-accounts.ts';

const IDS_PER_FETCH = 10_000;
const BATCH = 100;

interface Selection {
  /** Selects a `company_id` column. */
  companies: RawBuilder<unknown>;
  /** What each account is first settled under. */
  catalog: Catalog;
  isDryRun?: boolean;
}

/** Changes any number of companies in one transaction, a batch at a time so that memory stays flat. */
export async function forEachAccount(
  tx: TxContext,
  { companies, catalog, isDryRun }: Selection,
  change: (account: Account) => void,
): Promise<void> {
  await sql`declare accounts no scroll cursor for
    select distinct company_id from (${companies}) chosen order by company_id`.execute(tx.db);
  for (;;) {
    const { rows } = await sql<{ companyId: Uuid }>`fetch ${sql.lit(IDS_PER_FETCH)} from accounts`.execute(tx.db);
    if (rows.length === 0) break;
    const changeBatches = async () => {
      while (rows.length > 0) {
        const ids = rows.splice(0, BATCH).map((row) => row.companyId);
        const accounts = await (isDryRun ? peekAtAccounts : openAccounts)(tx, ids, catalog);
        accounts.forEach(change);
        if (!isDryRun) await saveAccounts(tx, accounts);
      }
    };
    // They share the connection, so the server works on one batch while we work on another.
    await Promise.all([changeBatches(), changeBatches(), changeBatches()]);
  }
  await sql`close accounts`.execute(tx.db);
}
