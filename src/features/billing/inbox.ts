import { z } from 'zod';
import { type Context, type Services, systemContext } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { CoreError } from '../../platform/errors.ts';
import { OWN_TASKS } from '../../platform/queue/jobs.ts';
import { backOffSeconds, type Task } from '../../platform/queue/worker.ts';
import { beginEvent, failEvent, insertEvent } from './events-store.ts';
import type { Billing, Provider, ProviderEvent } from './provider.ts';
import { trySync } from './sync.ts';

// An event is only a hint that a customer has changed. What it says of that customer is never read.

const SYNC_TASK = `${OWN_TASKS}billing-sync`;
const CONCURRENT_SYNCS = 4;
/** After the last attempt, the daily reconcile sees to the customer. */
const ATTEMPTS = 25;

const syncJob = z.object({ seq: z.number() });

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
    await services.queue.add(db, [{ task: SYNC_TASK, payload: { seq: stored.seq } }]);
    return 'received';
  });
  services.metrics.billingEvents.inc({ outcome });
}

/** Syncing the customers of queued events. */
export function syncingEvents(services: Services, billing: Billing): Task {
  const { log, metrics } = services;
  return {
    key: SYNC_TASK,
    spanName: 'sync billing event',
    concurrency: CONCURRENT_SYNCS,
    async run({ payload, attempts }, signal) {
      const { seq } = syncJob.parse(payload);
      const context = systemContext(services, 'syncBilling');
      try {
        await handleEvent(context, billing, seq, signal);
        metrics.billingEvents.inc({ outcome: 'completed' });
        return undefined;
      } catch (error) {
        const isKnown = error instanceof CoreError || signal.aborted;
        const problem = error instanceof CoreError ? error.message : isKnown ? 'the worker stopped' : 'internal error';
        metrics.billingEvents.inc({ outcome: 'failed' });
        log.warn({ attempts, problem, ...(!isKnown && { err: error }) }, 'billing sync failed');
        await failEvent(context.db, { seq, message: problem });
        return attempts < ATTEMPTS ? { problem, seconds: backOffSeconds(attempts) } : undefined;
      }
    },
  };
}

/** If another sync wrote the customer first, that sync has usually completed this event too, so a burst of events takes few fetches. */
async function handleEvent(context: Context, billing: Billing, seq: number, signal: AbortSignal): Promise<void> {
  for (;;) {
    const [event] = await beginEvent(context.db, { seq });
    if (!event || (await trySync(context, billing, event.customerId, { signal }))) return;
  }
}
