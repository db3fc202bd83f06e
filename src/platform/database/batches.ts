import type { RawBuilder } from 'kysely';
import type { Db } from './database.ts';

/** Repeats a statement that changes at most `size` rows until it finds fewer, and returns how many there were. */
export async function inBatches(db: Db, size: number, statement: RawBuilder<unknown>): Promise<number> {
  for (let total = 0; ; ) {
    const count = Number((await statement.execute(db)).numAffectedRows);
    total += count;
    if (count < size) return total;
  }
}
