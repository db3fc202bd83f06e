import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { json } from '../../platform/database/expressions.ts';
import { transact } from '../../platform/database/transaction.ts';
import { conflict, found } from '../../platform/errors.ts';
import { companyOf, type Delivery, type Job } from '../../platform/events.ts';
import { audit } from '../../platform/requests/audit.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Destination } from './destination.ts';

export interface FailedDelivery extends Job {
  id: Uuid;
  seq: number;
  destination: string;
  attempts: number;
  lastError: string;
  failedAt: Instant;
}

const RETRY_BATCH = 1000;

export async function recordFailure(
  db: Db,
  { task, label }: Destination,
  delivery: Delivery,
  attempts: number,
  problem: string,
): Promise<void> {
  // The problem may quote another server, which can send any bytes.
  const lastError = problem.replaceAll('\0', '');
  await db
    .insertInto('failedDeliveries')
    .values({ task, destination: label, payload: json({ ...delivery }), attempts, lastError })
    .execute();
}

export function retryFailure(context: Context, id: Uuid): Promise<Uuid> {
  return transact(context, async (tx) => {
    const { db, services } = tx;
    const { rows } = await sql<FailedDelivery>`delete from failed_deliveries where id = ${id} returning *`.execute(db);
    const { task, destination, payload } = found(rows[0], 'failed delivery');
    if (!services.outbox.tasks.includes(task)) throw conflict(`the destination ${destination} is no longer configured`);
    await services.outbox.enqueue(db, [{ task, payload }]);
    const changes = [{ field: 'status', before: 'failed', after: 'queued' }];
    audit(tx, { entityType: 'delivery', entityId: id, companyId: companyOf(payload.event), changes });
    return id;
  });
}

/** Queues again every failure whose destination is still configured, and returns how many. */
export function retryAllFailures(context: Context): Promise<number> {
  return transact(context, async (tx) => {
    const { db, services } = tx;
    for (let total = 0; ; ) {
      const { rows } = await sql<Job>`
        delete from failed_deliveries where id in (
          select id from failed_deliveries where task = any(${services.outbox.tasks})
          order by seq limit ${RETRY_BATCH} for update skip locked)
        returning task, payload`.execute(db);
      await services.outbox.enqueue(db, rows);
      total += rows.length;
      if (rows.length === RETRY_BATCH) continue;
      const changes = total > 0 ? [{ field: 'queued', before: null, after: total }] : [];
      audit(tx, { entityType: 'delivery', entityId: null, companyId: null, changes });
      return total;
    }
  });
}
