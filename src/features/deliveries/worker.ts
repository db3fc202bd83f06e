import { once } from 'node:events';
import { Logger, type RunnerOptions, run, runMigrations, type Task } from 'graphile-worker';
import { sql } from 'kysely';
import type pg from 'pg';
import type { Logger as Log } from 'pino';
import { type Services, systemContext } from '../../platform/context.ts';
import { sessionPool } from '../../platform/database/pool.ts';
import { rootCause } from '../../platform/errors.ts';
import { isRecord } from '../../platform/objects.ts';
import { repeat, type Stop } from '../../platform/repeat.ts';
import { DELIVERY_TIMEOUT_MS, type Delivery, type Destination, PermanentFailure } from './destination.ts';
import { recordFailure } from './failures.ts';

/** graphile-worker waits e^attempt seconds, at most about 6 hours: the first retry after 3 s, the last after 28 hours. */
const ATTEMPTS = 14;
const CONCURRENCY = 10;
/** How long a job may wait in a worker's memory before it goes back to the queue. */
const PREFETCH_MS = 3000;
/** No live worker holds a job this long. */
const ABANDONED_MS = PREFETCH_MS + DELIVERY_TIMEOUT_MS + 4000;

export function installQueue(pgPool: pg.Pool, log: Log): Promise<void> {
  return runMigrations({ pgPool, logger: loggerFor(log) });
}

/** Each destination has workers of its own, so one that is dead holds up no other. */
export function startWorkers(services: Services, directUrl: string, destinations: Destination[]): Stop {
  const { log, database } = services;
  const stops = destinations.map((destination) =>
    // A runner stops when it loses the database, so it is started again until we stop.
    repeat(log, 'delivery worker', 1000, async (signal) => {
      const pgPool = sessionPool(directUrl, 3, { query_timeout: DELIVERY_TIMEOUT_MS });
      try {
        const runner = await run({
          ...runnerOptions(log),
          pgPool,
          taskList: { [destination.task]: taskFor(services, destination) },
        });
        const stop = () => runner.stop().catch(() => {});
        if (signal.aborted) await stop();
        signal.addEventListener('abort', stop);
        await runner.promise.finally(() => signal.removeEventListener('abort', stop));
      } finally {
        await pgPool.end();
      }
    }),
  );
  // graphile-worker would leave the jobs of a killed worker locked for four hours.
  const release = sql`
    select graphile_worker.force_unlock_workers(array_agg(distinct locked_by)) from graphile_worker.jobs
    where locked_at < now() - ${ABANDONED_MS} * interval '1 millisecond' having count(*) > 0`;
  stops.push(repeat(log, 'releasing abandoned deliveries', 5000, () => release.execute(database.queries)));
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}

function runnerOptions(log: Log): RunnerOptions {
  return {
    concurrency: CONCURRENCY,
    pollInterval: 1000,
    noHandleSignals: true,
    noPreparedStatements: true,
    parsedCronItems: [],
    logger: loggerFor(log),
    // Fetching in batches keeps another destination's backlog from slowing each delivery.
    preset: { worker: { localQueue: { size: 100, ttl: PREFETCH_MS }, completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
  };
}

function taskFor(services: Services, destination: Destination): Task {
  const { log, metrics } = services;
  const { channel, label } = destination;
  return async (delivery, { job: { attempts } }) => {
    assertDelivery(delivery);
    const context = systemContext(services);
    try {
      await withinTimeout((signal) => destination.deliver(context, delivery, signal));
      metrics.deliveries.inc({ channel, outcome: 'delivered' });
    } catch (error) {
      const givesUp = attempts >= ATTEMPTS || error instanceof PermanentFailure;
      const problem = rootCause(error).slice(0, 500);
      metrics.deliveries.inc({ channel, outcome: givesUp ? 'gave_up' : 'will_retry' });
      log[givesUp ? 'error' : 'warn'](
        { destination: label, eventId: delivery.eventId, attempts, problem },
        'delivery failed',
      );
      if (!givesUp) throw new Error(problem);
      await recordFailure(context.db, destination, delivery, attempts, problem);
    }
  };
}

function assertDelivery(payload: unknown): asserts payload is Delivery {
  if (!isRecord(payload) || !isRecord(payload.event)) throw new Error('the job was not queued by Core');
}

/** Not every client library takes a signal, so the wait ends here whether or not the work does. */
async function withinTimeout(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const timeout = new AbortController();
  const timer = setTimeout(
    () => timeout.abort(new Error(`no answer within ${DELIVERY_TIMEOUT_MS / 1000} s`)),
    DELIVERY_TIMEOUT_MS,
  );
  const expired = once(timeout.signal, 'abort').then(() => timeout.signal.throwIfAborted());
  await Promise.race([work(timeout.signal), expired]).finally(() => clearTimeout(timer));
}

/** Each failed delivery is logged above in our own words, and the rest is mostly chatter. */
function loggerFor(log: Log): Logger {
  return new Logger(() => (level, message) => {
    log[level === 'error' && !message.startsWith('Failed task') ? 'warn' : 'debug']({ component: 'queue' }, message);
  });
}
