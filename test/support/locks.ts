import { onTestFinished, vi } from 'vitest';
import { connect, runSql } from './sql.ts';

/** Holds a lock in a transaction of its own, so that a test can catch Core in the middle of one. */
export async function holdLock(databaseUrl, statement, values) {
  const client = await connect(databaseUrl);
  onTestFinished(() => client.end());
  // A session that finds a deadlock loses it, so this one never looks.
  await client.query(`begin; set local deadlock_timeout = '1h'`);
  await client.query(statement, values);
  const waiting = `select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  return {
    client,
    /** Resolves to the ids of the server processes that wait, once there are this many. */
    waiters: (count = 1) =>
      vi.waitUntil(
        async () => {
          const rows = await runSql(databaseUrl, waiting);
          return rows.length >= count && rows.map(({ pid }) => pid);
        },
        { timeout: 10_000 },
      ),
    release: () => client.query('rollback'),
  };
}
