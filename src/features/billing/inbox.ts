import type { Task } from 'graphile-worker';
import { z } from 'zod';
import { type Context, type Services, systemContext } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { CoreError } from '../../platform/errors.ts';
import { OWN_TASKS } from '../deliveries/queue.ts';
import { beginEvent, failEvent, insertEvent } from './events-store.ts';
import type { Billing, Provider, ProviderEvent } from './provider.ts';
import { trySync } from './sync.ts';

// An event is only a hint that a customer has changed. What it says of that customer is never read.

export const SYNC_TASK = `${OWN_TASKS}billing-sync`;

const payload = z.object({ seq: z.number() });

/** Keeps the event and queues its job, both or neither. */
export async function receiveEvent(
  services: Services,
  { name: provider }: Provider,
  event: ProviderEvent,
): Promise<void> {
  const outcome = await transact(systemContext(services), async ({ db }) => {
    const [stored] = await insertEvent(db, { ...event, provider });
    if (!stored) return 'repeated';
    if (stored.status === 'skipped') return 'skipped';
    await services.outbox.enqueue(db, [{ task: SYNC_TASK, payload: { seq: stored.seq } }]);
    return 'received';
  });
  services.metrics.billingEvents.inc({ outcome });
}

export function syncTask(services: Services, billing: Billing, signal: AbortSignal): Task {
  const { log, metrics } = services;
  return async (sent, { job }) => {
    const { seq } = payload.parse(sent);
    const context = systemContext(services, 'syncBilling');
    try {
      await handleEvent(context, billing, seq, signal);
      metrics.billingEvents.inc({ outcome: 'completed' });
    } catch (error) {
      const isKnown = error instanceof CoreError || signal.aborted;
      const message = error instanceof CoreError ? error.message : isKnown ? 'the worker stopped' : 'internal error';
      metrics.billingEvents.inc({ outcome: 'failed' });
      log.warn({ attempts: job.attempts, problem: message, ...(!isKnown && { err: error }) }, 'billing sync failed');
      await failEvent(context.db, { seq, message });
      // After the last attempt, the daily reconcile sees to it.
      if (job.attempts < job.max_attempts) throw new Error(message);
    }
  };
}

/** A sync that gets in between has usually completed this event too, so a burst of events takes few fetches. */
async function handleEvent(context: Context, billing: Billing, seq: number, signal: AbortSignal): Promise<void> {
  for (;;) {
    const [event] = await beginEvent(context.db, { seq });
    if (!event || (await trySync(context, billing, event.customerId, { signal }))) return;
  }
}
