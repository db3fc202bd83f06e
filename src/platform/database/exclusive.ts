import { setTimeout as sleep } from 'node:timers/promises';
import { sessionPool } from './pool.ts';
import { applying, FOR_UPKEEP } from './settings.ts';

/** Runs long work that one process at a time may do. The lock is a transaction's, so a pooler keeps it and a kill frees it. */
export async function exclusively<Result>(
  url: string,
  lock: number,
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const pool = sessionPool(url, 1);
  const client = await pool.connect();
  const tryLock = `select where pg_try_advisory_xact_lock(${lock}, hashtext(current_schema()))`;
  try {
    await client.query(`begin isolation level read committed; ${applying(FOR_UPKEEP, 'transaction')}`);
    while ((await client.query(tryLock)).rowCount === 0) {
      await sleep(500);
      signal?.throwIfAborted();
    }
    return await work();
  } finally {
    client.release(true);
    await pool.end();
  }
}
