import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { json } from '../../platform/database/expressions.ts';
import { transact } from '../../platform/database/transaction.ts';
import { found } from '../../platform/errors.ts';
import { companyOf, type Delivery } from '../../platform/events.ts';
import type { Job, NewJob } from '../../platform/queue/jobs.ts';
import { audit } from '../../platform/requests/audit.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { isForgotten } from './forget.ts';
import { requireDestination } from './outbox.ts';
import { retryAll } from './retry-all.ts';

export interface FailedDelivery {
  id: Uuid;
  task: string;
  payload: Delivery;
  seq: number;
  destination: string;
  attempts: number;
  lastError: string;
  failedAt: Instant;
}

type Failed = Pick<Job<Delivery>, 'id' | 'task' | 'payload' | 'attempts'>;

export async function insertFailures(db: Db, jobs: Failed[], destination: string, lastError: string): Promise<void> {
  const rows = jobs.map(({ task, payload: { eventId, event }, attempts }) => ({
    task,
    destination,
    payload: json({ eventId, event }),
    attempts,
    lastError,
  }));
  await db.insertInto('failedDeliveries').values(rows).execute();
}

/** Moves a job to the failures in one step, so that a worker that dies meanwhile leaves it in only one of the two. */
export function giveUp(context: Context, job: Failed, destination: string, problem: string): Promise<void> {
  return transact(context, async (tx) => {
    if (await isForgotten(tx, job.task, job.payload)) return;
    const wasQueued = (await tx.services.queue.remove(tx.db, sql`id = ${job.id}`)) > 0;
    if (wasQueued) await insertFailures(tx.db, [job], destination, problem);
  });
}

export function retryFailure(context: Context, id: Uuid): Promise<Uuid> {
  return transact(context, async (tx) => {
    const { db, services } = tx;
    const { rows } = await sql<FailedDelivery>`delete from failed_deliveries where id = ${id} returning *`.execute(db);
    const { task, destination, payload } = found(rows[0], 'failed delivery');
    requireDestination(services, task, destination);
    await services.queue.add(db, [{ task, payload }]);
    const changes = [{ field: 'status', before: 'failed', after: 'queued' }];
    audit(tx, { entityType: 'delivery', entityId: id, companyId: companyOf(payload.event), changes });
    return id;
  });
}

/** Queues again every failure whose destination is still configured, and returns how many. */
export function retryAllFailures(context: Context): Promise<number> {
  return retryAll(context, 'queued', async ({ db, services }, limit) => {
    const { rows } = await sql<NewJob>`
      delete from failed_deliveries where id in (
        select id from failed_deliveries where task = any(${[...services.outbox.labels.keys()]})
        order by seq limit ${limit} for update skip locked)
      returning task, payload`.execute(db);
    await services.queue.add(db, rows);
    return rows.length;
  });
}
