import { type RawBuilder, sql } from 'kysely';
import { perService, type Services, systemContext } from '../../platform/context.ts';
import { inBatches } from '../../platform/database/batches.ts';
import type { Db } from '../../platform/database/database.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Delivery } from '../../platform/events.ts';
import { type Job, OWN_TASKS, type Queue } from '../../platform/queue/jobs.ts';
import { HAS_WORKER } from '../../platform/queue/listen.ts';
import { COMPANY_ID, IS_DELIVERY, IS_DESTINATION, queuesInUse } from './delivery-jobs.ts';
import { DELIVERY_TIMEOUT_MS } from './destination.ts';
import { insertFailures } from './failures.ts';

export const TENDING_INTERVAL_MS = 5000;
/** A minute, in which a worker that is starting, or has lost the database, makes itself known. */
const ROUNDS_OF_GRACE = 12;

/** How long the worker of an earlier release may keep a job before it begins. */
const PREFETCH_MS = 3000;
const RECORDING_MS = 4000;
/** No live worker holds a delivery this long. */
const ABANDONED = sql`locked_at < now() - ${PREFETCH_MS + DELIVERY_TIMEOUT_MS + RECORDING_MS} * interval '1 millisecond'`;
/** Tells our deliveries in the shared schema from those of another Core. */
const IS_OUR_COMPANY = sql`exists (select from companies where id = case when ${IS_DELIVERY} then (${COMPANY_ID})::uuid end)`;
const BATCH = 1000;

/** Sees to it that no job waits for ever. */
export async function tendQueue(services: Services): Promise<void> {
  const db = services.database.queries;
  for (const queue of await queuesInUse(services, db)) {
    if (queue !== services.queue) await takeOver(services, queue);
    else await queue.unlock(db, sql`${ABANDONED} and (${IS_DELIVERY} or starts_with(task, ${OWN_TASKS}))`);
    await failOrphans(services, queue);
  }
}

/** Moves deliveries that nobody is working on out of a queue, a batch at a time, and returns how many. */
function moveAll(
  services: Services,
  queue: Queue,
  which: RawBuilder<unknown>,
  put: (db: Db, jobs: Job<Delivery>[]) => Promise<void>,
): Promise<number> {
  const isMovable = sql`${which} and ${IS_DELIVERY} and (locked_at is null or ${ABANDONED})`;
  return inBatches(BATCH, () =>
    transact(systemContext(services), async ({ db }) => {
      const jobs = await queue.withdraw<Delivery>(db, isMovable, BATCH);
      if (jobs.length > 0) await put(db, jobs);
      return jobs.length;
    }),
  );
}

/** Moves to our queue what an earlier release left in the shared one, or still puts there during a roll. */
async function takeOver(services: Services, shared: Queue): Promise<void> {
  const tasks = [...services.outbox.labels.keys()];
  const isOurs = sql`task = any(${tasks}) and (${COMPANY_ID} is null or ${IS_OUR_COMPANY})`;
  await moveAll(services, shared, isOurs, (db, jobs) => services.queue.add(db, jobs));
}

const roundsWithoutWorker = perService(() => new Map<Queue, Map<string, number>>());

/** The destinations that neither we nor any living worker have had for a while. */
async function removedTasks(services: Services, queue: Queue): Promise<string[]> {
  const { rows } = await sql<{ task: string }>`
    select task from ${queue.tasks}
    where task <> all(${[...services.outbox.labels.keys()]}) and ${IS_DESTINATION} and not ${HAS_WORKER}`.execute(
    services.database.queries,
  );
  const before = roundsWithoutWorker(services).get(queue);
  const rounds = new Map(rows.map(({ task }) => [task, (before?.get(task) ?? 0) + 1]));
  roundsWithoutWorker(services).set(queue, rounds);
  return [...rounds].flatMap(([task, count]) => (count > ROUNDS_OF_GRACE ? task : []));
}

async function failOrphans(services: Services, queue: Queue): Promise<void> {
  const isOurs = queue === services.queue ? sql`true` : IS_OUR_COMPANY;
  for (const destination of await removedTasks(services, queue)) {
    const count = await moveAll(services, queue, sql`task = ${destination} and ${isOurs}`, (db, jobs) =>
      insertFailures(db, jobs, destination, 'its destination is no longer configured'),
    );
    if (count === 0) continue;
    services.log.error({ destination, count }, 'deliveries failed, because their destination is no longer configured');
  }
}
