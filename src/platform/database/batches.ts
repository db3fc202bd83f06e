import type { RawBuilder } from 'kysely';
import type { Db } from './database.ts';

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
