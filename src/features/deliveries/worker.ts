import { once } from 'node:events';
import { type RunnerOptions, run, type Task } from 'graphile-worker';
import { type Services, systemContext } from '../../platform/context.ts';
import { configureEachStatement, sessionPool } from '../../platform/database/pool.ts';
import { rootCause } from '../../platform/errors.ts';
import type { Delivery } from '../../platform/events.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { instantFromMs } from '../../platform/values/time.ts';
import { DELIVERY_TIMEOUT_MS, type Destination, PermanentFailure, RetryLater } from './destination.ts';
import { recordFailure } from './failures.ts';
import { loggerFor, PREFETCH_MS } from './queue.ts';
import { claimOf, TENDING_INTERVAL_MS, tendQueue } from './upkeep.ts';

/** graphile-worker waits e^attempt seconds, at most about 6 hours: the first retry after 3 s, the last after 28 hours. */
const ATTEMPTS = 14;
const CONCURRENCY = 10;
const LONGEST_RETRY_AFTER_SECONDS = 86_400;

/** Each destination has workers of its own, so one that is dead holds up no other. */
export function startWorkers(services: Services, directUrl: string, destinations: Destination[]): Stop {
  const { log } = services;
  const stops = destinations.map((destination) =>
    // A runner stops when it loses the database, so it is started again until we stop.
    repeat(log, 'delivery worker', 1000, async (signal) => {
      const pgPool = sessionPool(directUrl, 3, {
        query_timeout: DELIVERY_TIMEOUT_MS,
        alsoOnConnect: claimOf(destination.task),
        onPooler(client) {
          configureEachStatement(client);
          log.warn('the queue is behind a pooler, so new jobs wait up to a second; set DATABASE_DIRECT_URL');
        },
      });
      try {
        const runner = await run({
          ...runnerOptions(services),
          pgPool,
          taskList: { [destination.task]: taskFor(services, destination) },
        });
        const stop = () => runner.stop().catch(() => {});
        if (signal.aborted) await stop();
        signal.addEventListener('abort', stop);
        await runner.promise.finally(() => signal.removeEventListener('abort', stop));
      } finally {
        await pgPool.end();
        // Another application's queue has announced a migration, which graphile-worker takes for fatal.
        if (process.exitCode === 57) process.exitCode = undefined;
      }
    }),
  );
  stops.push(repeat(log, 'tending the queue', TENDING_INTERVAL_MS, () => tendQueue(services)));
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}

function runnerOptions({ log, outbox }: Services): RunnerOptions {
  return {
    schema: outbox.schema,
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
  const { log, metrics, outbox } = services;
  const { task, channel, label } = destination;
  return async (payload, { job }) => {
    assertDelivery(payload);
    const { earlierAttempts = 0, ...delivery } = payload;
    const attempts = earlierAttempts + job.attempts;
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
      if (givesUp) return recordFailure(context.db, destination, delivery, attempts, problem);
      const asked = error instanceof RetryLater ? Math.min(error.seconds, LONGEST_RETRY_AFTER_SECONDS) : 0;
      if (asked + earlierAttempts === 0) throw new Error(problem);
      // A job cannot choose when it is tried again, so a new one takes its place.
      const runAt = instantFromMs(Date.now() + 1000 * Math.max(asked, Math.exp(Math.min(attempts, 10))));
      await outbox.enqueue(context.db, [{ task, payload: delivery, attempts, runAt }]);
    }
  };
}

function assertDelivery(payload: unknown): asserts payload is Delivery & { earlierAttempts?: number } {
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
