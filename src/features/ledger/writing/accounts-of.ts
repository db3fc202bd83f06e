import { sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Companies } from '../storage/holders.ts';
import type { Account } from './account.ts';

const BATCH = 200;

/** The accounts of any number of companies, a batch at a time so that memory stays flat. One that stops early must roll back. */
export async function* accountsOf(
  tx: TxContext,
  companies: Companies,
  open: (ids: Uuid[]) => Promise<Account[]>,
): AsyncGenerator<Account[]> {
  await sql`declare accounts no scroll cursor for ${companies}`.execute(tx.db);
  for (;;) {
    const { rows } = await sql<{ companyId: Uuid }>`fetch ${sql.lit(BATCH)} from accounts`.execute(tx.db);
    if (rows.length === 0) break;
    yield await open(rows.map(({ companyId }) => companyId));
  }
  await sql`close accounts`.execute(tx.db);
}
