import { type RawBuilder, sql } from 'kysely';
import type { Uuid } from '../values/uuid.ts';
import type { Db } from './database.ts';
import type { Tx } from './tx.ts';

/** Repeats a step that handles at most `size` rows until it finds fewer, and returns how many there were. */
export async function inBatches(size: number, step: () => Promise<number>): Promise<number> {
  for (let total = 0; ; ) {
    const count = await step();
    total += count;
    if (count < size) return total;
  }
}

/** Runs a statement, and returns how many rows it changed. */
export async function countChanged(db: Db, statement: RawBuilder<unknown>): Promise<number> {
  return Number((await statement.execute(db)).numAffectedRows);
}

const IDS_PER_BATCH = 200;

/**
 * The `company_id`s that a query selects, a batch at a time so that memory stays flat.
 * A caller that stops early must roll back.
 */
export async function* companyIdBatches(tx: Tx, query: RawBuilder<unknown>): AsyncGenerator<Uuid[]> {
  await sql`declare batches no scroll cursor for ${query}`.execute(tx);
  for (;;) {
    const { rows } = await sql<{ companyId: Uuid }>`fetch ${sql.lit(IDS_PER_BATCH)} from batches`.execute(tx);
    if (rows.length === 0) break;
    yield rows.map(({ companyId }) => companyId);
  }
  await sql`close batches`.execute(tx);
}
