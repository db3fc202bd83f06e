import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type pg from 'pg';
import type { Services } from '../context.ts';
import { databaseUnavailable } from '../database/failures.ts';
import { LOCKS } from '../database/locks.ts';
import { repeat, type Stop } from '../runtime/repeat.ts';
import { JOBS_CHANNEL } from './jobs.ts';

const RECONNECT_MS = 1000;
const HEARTBEAT_MS = 2000;

/** Of a row with a `task`: some living process has a worker for it. */
export const HAS_WORKER: RawBuilder<unknown> = sql`exists (
  select from pg_locks where locktype = 'advisory' and classid = ${LOCKS.destination} and objid = hashtext(task)::oid
    and database = (select oid from pg_database where datname = current_database()))`;

/** Keeps a session that hears of new jobs, and whose locks tell other processes which tasks this one works on. */
export function listenForJobs(services: Services, tasks: string[], onNewJobs: () => void): Stop {
  const { database, log } = services;
  async function listen(client: pg.Client, signal: AbortSignal): Promise<void> {
    client.on('notification', onNewJobs);
    await client.query(`listen "${JOBS_CHANNEL}"`);
    await client.query('select pg_advisory_lock_shared($1, hashtext(task)) from unnest($2::text[]) task', [
      LOCKS.destination,
      tasks,
    ]);
    // A connection that has died quietly would otherwise look like one with no news.
    for (;;) {
      await sleep(HEARTBEAT_MS, undefined, { signal });
      await client.query('select');
    }
  }

  return repeat(services, 'listening for jobs', RECONNECT_MS, async (signal) => {
    await database
      .withSession(async (client, isOwnSession) => isOwnSession && listen(client, signal))
      .catch((error: unknown) => Promise.reject(databaseUnavailable(error)));
    // Listening ends only by failing, so this is a pooler, and another try would find the same.
    log.warn('the queue is behind a pooler, so new jobs wait up to a second; set DATABASE_DIRECT_URL');
    if (!signal.aborted) await once(signal, 'abort');
  });
}
