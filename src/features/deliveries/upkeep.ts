import { type RawBuilder, sql } from 'kysely';
import { perService, type Services, systemContext } from '../../platform/context.ts';
import { inBatches } from '../../platform/database/batches.ts';
import type { Db } from '../../platform/database/database.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import type { Job } from '../../platform/events.ts';
import { DELIVERY_TIMEOUT_MS } from './destination.ts';
import { OWN_TASKS, PREFETCH_MS, SHARED_SCHEMA } from './queue.ts';

export const TENDING_INTERVAL_MS = 5000;
/** A minute, in which a worker that is starting, or has lost the database, makes its claim. */
const ROUNDS_OF_GRACE = 12;

/** No live worker holds a job this long. */
const ABANDONED = sql`locked_at < now() - ${PREFETCH_MS + DELIVERY_TIMEOUT_MS + 4000} * interval '1 millisecond'`;
const IS_OUR_TASK = sql`identifier ~ '^(email|webhook:[0-9a-f]{16})$'`;
const IS_DELIVERY = sql`${IS_OUR_TASK} and payload ->> 'eventId' is not null and payload -> 'event' ->> 'type' is not null`;
export const COMPANY_ID = sql`payload -> 'event' -> 'data' ->> 'companyId'`;
/** Tells our deliveries in the shared schema from those of another Core. */
const IS_OUR_COMPANY = sql`exists (select from companies where id = case when ${IS_DELIVERY} then (${COMPANY_ID})::uuid end)`;
const BATCH = 1000;

/** A worker holds this while it lives, which tells a destination that was removed from one that only we lack. */
export function claimOf(task: string): string {
  return `select pg_advisory_lock_shared(${LOCKS.destination}, hashtext('${task}'))`;
}

/** Sees to it that no delivery waits for ever. */
export async function tendQueue(services: Services): Promise<void> {
  const { database, outbox } = services;
  for (const schema of await usableQueues(database.queries, [outbox.schema, SHARED_SCHEMA])) {
    if (schema === outbox.schema) await releaseAbandoned(database.queries, schema);
    else while ((await adopt(services, schema)) === BATCH);
    await failOrphans(services, schema);
  }
}

export async function usableQueues(db: Db, schemas: string[]): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select nspname as name from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relname = '_private_jobs' and nspname = any(${schemas})
      and has_schema_privilege(relnamespace, 'usage') and has_table_privilege(pg_class.oid, 'delete')`.execute(db);
  return rows.map(({ name }) => name);
}

export function jobsIn(schema: string): RawBuilder<unknown> {
  return sql`${sql.id(schema, '_private_jobs')} jobs join ${sql.id(schema, '_private_tasks')} tasks on tasks.id = task_id`;
}

/** graphile-worker would leave the jobs of a killed worker locked for four hours. */
async function releaseAbandoned(db: Db, schema: string): Promise<void> {
  await sql`
    select ${sql.id(schema)}.force_unlock_workers(array_agg(distinct locked_by)) from ${jobsIn(schema)}
    where ${ABANDONED} and (${IS_DELIVERY} or starts_with(identifier, ${OWN_TASKS})) having count(*) > 0`.execute(db);
}

/** Deletes a batch of our jobs that nobody is working on, and returns them. */
function taking(schema: string, which: RawBuilder<unknown>): RawBuilder<Job> {
  return sql`
    delete from ${sql.id(schema, '_private_jobs')} taken using (
      select jobs.id, identifier from ${jobsIn(schema)}
      where ${which} and ${IS_DELIVERY} and (locked_at is null or ${ABANDONED}) limit ${BATCH} for update of jobs skip locked
    ) chosen where chosen.id = taken.id
    returning identifier as task, payload, attempts, run_at`;
}

/** Moves to our queue what an earlier release left in the shared one, or still puts there during a roll. */
function adopt(services: Services, schema: string): Promise<number> {
  return transact(systemContext(services), async ({ db }) => {
    const ours = sql`identifier = any(${services.outbox.tasks}) and (${COMPANY_ID} is null or ${IS_OUR_COMPANY})`;
    const { rows } = await taking(schema, ours).execute(db);
    await services.outbox.enqueue(db, rows);
    return rows.length;
  });
}

const roundsUnclaimed = perService(() => new Map<string, Map<string, number>>());

/** The destinations that neither we nor any living worker have had for a while. */
async function removedTasks(services: Services, schema: string): Promise<string[]> {
  const { rows } = await sql<{ identifier: string }>`
    select identifier from ${sql.id(schema, '_private_tasks')}
    where identifier <> all(${services.outbox.tasks}) and ${IS_OUR_TASK} and not exists (
      select from pg_locks where locktype = 'advisory' and classid = ${LOCKS.destination} and objid = hashtext(identifier)::oid
        and database = (select oid from pg_database where datname = current_database()))`.execute(
    services.database.queries,
  );
  const before = roundsUnclaimed(services).get(schema);
  const rounds = new Map(rows.map(({ identifier }) => [identifier, (before?.get(identifier) ?? 0) + 1]));
  roundsUnclaimed(services).set(schema, rounds);
  return [...rounds].flatMap(([task, count]) => (count > ROUNDS_OF_GRACE ? task : []));
}

async function failOrphans(services: Services, schema: string): Promise<void> {
  const {
    database: { queries },
    outbox,
    log,
  } = services;
  const ours = schema === outbox.schema ? sql`true` : IS_OUR_COMPANY;
  for (const identifier of await removedTasks(services, schema)) {
    const fail = sql`
      with orphans as (${taking(schema, sql`identifier = ${identifier} and ${ours}`)})
      insert into failed_deliveries (task, destination, payload, attempts, last_error)
      select task, task, payload, attempts, 'its destination is no longer configured' from orphans`;
    const count = await inBatches(queries, BATCH, fail);
    if (count === 0) continue;
    log.error(
      { destination: identifier, count },
      'deliveries failed, because their destination is no longer configured',
    );
  }
}
