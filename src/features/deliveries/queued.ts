import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { found } from '../../platform/errors.ts';
import { companyOf, type Delivery } from '../../platform/events.ts';
import type { Page, PageArgs } from '../../platform/graphql/connections.ts';
import { newestFirst } from '../../platform/graphql/newest-first.ts';
import type { Job } from '../../platform/queue/jobs.ts';
import { audit } from '../../platform/requests/audit.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { IS_DELIVERY } from './delivery-jobs.ts';
import { requireDestination } from './outbox.ts';
import { retryAll } from './retry-all.ts';

export type QueuedDelivery = Job<Delivery> & { seq: number };

/** The queue numbers its jobs, and every id in the APIs is a UUID. So the number becomes the last part of a UUID. */
const ID_PREFIX = '00000000-0000-8000-8000-';

export function idOfQueued({ id }: QueuedDelivery): Uuid {
  return ID_PREFIX + id.toString(16).padStart(12, '0');
}

function jobNumberOf(id: Uuid): number | null {
  return id.startsWith(ID_PREFIX) ? Number.parseInt(id.slice(ID_PREFIX.length), 16) : null;
}

/** To select from. Until a destination has been configured there is no queue, and so nothing in it. */
async function queuedDeliveries({ db, services: { queue } }: Context): Promise<RawBuilder<unknown>> {
  return (await queue.isUsable(db))
    ? sql`(select *, id as seq from ${queue.jobs} where ${IS_DELIVERY}) delivery`
    : sql`(select 0::bigint as seq, null as last_error limit 0) delivery`;
}

export async function pageOfQueued(
  context: Context,
  args: PageArgs & { isRetrying?: boolean | null },
): Promise<Page<QueuedDelivery>> {
  const isWanted = sql`coalesce((last_error is not null) = ${args.isRetrying ?? null}, true)`;
  const wanted = sql`(select * from ${await queuedDeliveries(context)} where ${isWanted}) wanted`;
  return newestFirst<QueuedDelivery>(context.db, wanted, args);
}

/** A delivery that is due already, or is being sent, is left as it is. */
export function retryQueued(context: Context, id: Uuid): Promise<Uuid> {
  const job = jobNumberOf(id);
  return transact(context, async (tx) => {
    const { db, services } = tx;
    const { rows } = await sql<QueuedDelivery>`select * from ${await queuedDeliveries(tx)} where seq = ${job}`.execute(
      db,
    );
    const { task, payload } = found(rows[0], 'queued delivery');
    requireDestination(services, task, task);
    const hastened = await services.queue.hasten(db, sql`id = ${job}`, 1);
    const changes = hastened > 0 ? [{ field: 'status', before: 'waiting', after: 'due' }] : [];
    audit(tx, { entityType: 'delivery', entityId: payload.eventId, companyId: companyOf(payload.event), changes });
    return id;
  });
}

/** Makes every delivery due that waits for a retry to a configured destination, and returns how many. */
export async function retryAllQueued(context: Context): Promise<number> {
  const tasks = [...context.services.outbox.labels.keys()];
  if (tasks.length === 0) return 0;
  const isOurs = sql`task = any(${tasks}) and ${IS_DELIVERY}`;
  return retryAll(context, 'due', ({ db, services }, limit) => services.queue.hasten(db, isOurs, limit));
}
