import type { Task } from 'graphile-worker';
import { type Services, systemContext } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { rootCause } from '../../platform/errors.ts';
import type { Delivery } from '../../platform/events.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import { withinTimeout } from '../../platform/runtime/timeout.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { instantFromMs } from '../../platform/values/time.ts';
import { DELIVERY_TIMEOUT_MS, type Destination, PermanentFailure, RetryLater } from './destination.ts';
import { recordFailure } from './failures.ts';
import { isForgotten } from './forget.ts';
import { PREFETCH_MS } from './queue.ts';
import { keepRunning } from './runner.ts';
import { claimOf, TENDING_INTERVAL_MS, tendQueue } from './upkeep.ts';

/** graphile-worker waits e^attempt seconds, at most about 6 hours: the first retry after 3 s, the last after 28 hours. */
const ATTEMPTS = 14;
const CONCURRENCY = 10;
const LONGEST_RETRY_AFTER_SECONDS = 86_400;

/** Fetching in batches keeps another destination's backlog from slowing each delivery. */
const IN_BATCHES = {
  worker: { localQueue: { size: 100, ttl: PREFETCH_MS }, completeJobBatchDelay: 0, failJobBatchDelay: 0 },
};

/** Each destination has workers of its own, so one that is dead holds up no other. */
export function startWorkers(services: Services, directUrl: string, destinations: Destination[]): Stop[] {
  const workers = destinations.map((destination) =>
    keepRunning(services, directUrl, {
      task: destination.task,
      concurrency: CONCURRENCY,
      handler: () => taskFor(services, destination),
      alsoOnConnect: claimOf(destination.task),
      preset: IN_BATCHES,
    }),
  );
  return [...workers, repeat(services.log, 'tending the queue', TENDING_INTERVAL_MS, () => tendQueue(services))];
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
      await withinTimeout(DELIVERY_TIMEOUT_MS, (signal) => destination.deliver(context, delivery, signal));
      metrics.deliveries.inc({ channel, outcome: 'delivered' });
    } catch (error) {
      const givesUp = attempts >= ATTEMPTS || error instanceof PermanentFailure;
      const problem = rootCause(error).slice(0, 500);
      metrics.deliveries.inc({ channel, outcome: givesUp ? 'gave_up' : 'will_retry' });
      log[givesUp ? 'error' : 'warn'](
        { destination: label, eventId: delivery.eventId, attempts, problem },
        'delivery failed',
      );
      const asked = error instanceof RetryLater ? Math.min(error.seconds, LONGEST_RETRY_AFTER_SECONDS) : 0;
      if (!givesUp && asked + earlierAttempts === 0) throw new Error(problem);
      await transact(context, async (tx) => {
        if (await isForgotten(tx, task, delivery)) return;
        if (givesUp) return recordFailure(tx.db, destination, delivery, attempts, problem);
        // A job cannot choose when it is tried again, so a new one takes its place.
        const runAt = instantFromMs(Date.now() + 1000 * Math.max(asked, Math.exp(Math.min(attempts, 10))));
        await outbox.enqueue(tx.db, [{ task, payload: delivery, attempts, runAt }]);
      });
    }
  };
}

function assertDelivery(payload: unknown): asserts payload is Delivery & { earlierAttempts?: number } {
  if (!isRecord(payload) || !isRecord(payload.event)) throw new Error('the job was not queued by Core');
}
