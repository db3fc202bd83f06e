import { setTimeout as sleep } from 'node:timers/promises';
import { type Address, withClient } from './session.ts';
import { applying, FOR_UPKEEP } from './settings.ts';

/** Runs long work that one process at a time may do. The lock is a transaction's, so a pooler keeps it and a kill frees it. */
export function exclusively<Result>(
  { url, searchPath }: Address,
  lock: number,
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const tryLock = `select where pg_try_advisory_xact_lock(${lock}, hashtext(current_schema()))`;
  return withClient(url, async (client) => {
    await client.query(`begin isolation level read committed; ${applying(FOR_UPKEEP, 'transaction', searchPath)}`);
    while ((await client.query(tryLock)).rowCount === 0) await sleep(500, undefined, { signal });
    return work();
  });
}
