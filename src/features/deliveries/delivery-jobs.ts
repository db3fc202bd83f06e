import { sql } from 'kysely';
import type { Services } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { SHARED_SCHEMA } from '../../platform/queue/install.ts';
import { Queue } from '../../platform/queue/jobs.ts';

// A queue also holds Core's other jobs, and a shared one holds those of other applications. These tell deliveries apart.

export const IS_DESTINATION = sql`task ~ '^(email|webhook:[0-9a-f]{16})$'`;
export const IS_DELIVERY = sql`${IS_DESTINATION} and payload ->> 'eventId' is not null and payload -> 'event' ->> 'type' is not null`;
export const COMPANY_ID = sql`payload -> 'event' -> 'data' ->> 'companyId'`;

const sharedQueue = new Queue(SHARED_SCHEMA);

/** Where deliveries may wait: in Core's own queue, and in the one that the first release used. */
export async function queuesInUse({ queue }: Services, db: Db): Promise<Queue[]> {
  const queues = queue.schema === SHARED_SCHEMA ? [queue] : [queue, sharedQueue];
  const areUsable = await Promise.all(queues.map((each) => each.isUsable(db)));
  return queues.filter((_, index) => areUsable[index]);
}
