import { type Services, systemContext } from '../../platform/context.ts';
import { rootCause } from '../../platform/errors.ts';
import type { Delivery } from '../../platform/events.ts';
import { backOffSeconds, type Task } from '../../platform/queue/worker.ts';
import { withinTimeout } from '../../platform/runtime/timeout.ts';
import { annotateSpan } from '../../platform/runtime/tracing.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { DELIVERY_TIMEOUT_MS, type Destination, PermanentFailure, RetryLater } from './destination.ts';
import { giveUp } from './failures.ts';

/** With the queue's back-off, the last comes after 28 hours. */
const ATTEMPTS = 14;
const CONCURRENCY = 10;
const LONGEST_RETRY_AFTER_SECONDS = 86_400;
const PROBLEM_LENGTH = 500;

/** Sending to one destination. An attempt that has begun is finished, even if the process is stopping. */
export function deliveringTo(services: Services, destination: Destination): Task {
  const { log, metrics } = services;
  const { task, channel, label } = destination;
  return {
    key: task,
    spanName: `deliver ${channel}`,
    concurrency: CONCURRENCY,
    async run({ id, payload, attempts }) {
      assertDelivery(payload);
      const { eventId, event } = payload;
      const context = systemContext(services);
      annotateSpan(() => ({
        attributes: {
          'platform_core.destination': label,
          'platform_core.event.id': eventId,
          'platform_core.event.type': event.type,
        },
      }));
      try {
        await withinTimeout(DELIVERY_TIMEOUT_MS, (signal) => destination.deliver(context, payload, signal));
        metrics.deliveries.inc({ channel, outcome: 'delivered' });
        return undefined;
      } catch (error) {
        const givesUp = attempts >= ATTEMPTS || error instanceof PermanentFailure;
        const problem = problemOf(error);
        metrics.deliveries.inc({ channel, outcome: givesUp ? 'gave_up' : 'will_retry' });
        log[givesUp ? 'error' : 'warn']({ destination: label, eventId, attempts, problem }, 'delivery failed');
        if (!givesUp) return { problem, seconds: Math.max(secondsAskedFor(error), backOffSeconds(attempts)) };
        annotateSpan(() => ({ failure: 'gave_up' }));
        await giveUp(context, { id, task, payload, attempts }, label, problem);
        return undefined;
      }
    },
  };
}

/** It may quote another server, which can send what PostgreSQL cannot store: a NUL, or half of a character. */
function problemOf(error: unknown): string {
  return rootCause(error)
    .slice(0, PROBLEM_LENGTH)
    .replace(/[\0\p{Surrogate}]/gu, '');
}

function secondsAskedFor(error: unknown): number {
  return error instanceof RetryLater ? Math.min(error.seconds, LONGEST_RETRY_AFTER_SECONDS) : 0;
}

function assertDelivery(payload: unknown): asserts payload is Delivery {
  if (!isRecord(payload) || !isRecord(payload.event)) throw new Error('the job was not queued by Core');
}
