import { type RawBuilder, sql } from 'kysely';
import type pg from 'pg';
import { countChanged } from '../database/batches.ts';
import type { Db } from '../database/database.ts';
import { type Params, prepare } from '../database/prepare.ts';
import type { Instant } from '../values/time.ts';

// The only file that knows graphile-worker's private tables. They may change in any of its versions, so
// package.json pins one, and test/queue.test.ts checks these statements against the library's own worker.

type Sql = RawBuilder<unknown>;

export interface NewJob<Payload = object> {
  task: string;
  payload: Payload;
  runAt?: Instant;
  /** The attempts that the job had in another queue. */
  attempts?: number;
}

export interface Job<Payload = unknown> {
  id: number;
  task: string;
  payload: Payload;
  /** How many have begun. */
  attempts: number;
  runAt: Instant;
  /** When a worker took it, while one has it. */
  lockedAt: Instant | null;
  lastError: string | null;
  createdAt: Instant;
}

/** Why a job is not done, and how long it waits for its next attempt. */
export interface Retry {
  problem: string;
  seconds: number;
}

/** How one attempt at a job went. */
export interface Outcome extends Pick<Job, 'id' | 'attempts'> {
  retry: Retry | undefined;
}

/** Begins the name of each of Core's tasks that is not a delivery. */
export const OWN_TASKS = 'platform-core:';

/** The channel on which graphile-worker announces each new job. */
export const JOBS_CHANNEL = 'jobs:insert';

/** A new job cannot be given a count, so the attempts that it had in another queue are kept in its payload. */
const ATTEMPTS = sql`attempts + coalesce((payload ->> 'earlierAttempts')::int, 0)`;

/** Core decides when to give up. A job that reached graphile-worker's own limit would never be taken again. */
const UNLOCKED = sql`locked_at = null, locked_by = null, attempts = least(attempts, max_attempts - 1)`;

/** The jobs in one schema. A condition called `which` is on the fields of `Job`. */
export class Queue {
  readonly schema: string;
  /** To select from, with a row for each `Job`. */
  readonly jobs: Sql;
  /** To select from, with a row for each `task` that has ever had a job. */
  readonly tasks: Sql;
  readonly #jobsTable: Sql;
  readonly #tasksTable: Sql;
  readonly #columns: Sql;
  readonly #add: (db: Db, args: { specs: string }) => Promise<unknown>;

  constructor(schema: string) {
    this.schema = schema;
    this.#jobsTable = sql.id(schema, '_private_jobs');
    this.#tasksTable = sql.id(schema, '_private_tasks');
    // With a join in place of the subquery, locking a job would lock its task too.
    const task = sql`(select identifier from ${this.#tasksTable} where id = task_id)`;
    this.#columns = sql`id, ${task} as task, payload, ${ATTEMPTS} as attempts, run_at, locked_at, last_error, created_at`;
    this.jobs = sql`(select ${this.#columns} from ${this.#jobsTable}) job`;
    this.tasks = sql`(select identifier as task from ${this.#tasksTable}) tasks`;
    this.#add = prepare(
      (param: Params<{ specs: string }>) => sql`
        select count(*) from ${sql.id(schema)}.add_jobs(array(
          select json_populate_record(null::${sql.id(schema)}.job_spec, spec) from json_array_elements(${param('specs')}) spec))`,
    );
  }

  /** Whether it is installed, and this role may change it. */
  async isUsable(db: Db): Promise<boolean> {
    const { rows } = await sql`
      select from pg_class join pg_namespace on pg_namespace.oid = relnamespace
      where relname = '_private_jobs' and nspname = ${this.schema}
        and has_schema_privilege(relnamespace, 'usage') and has_table_privilege(pg_class.oid, 'delete')`.execute(db);
    return rows.length > 0;
  }

  async add(db: Db, jobs: NewJob[]): Promise<void> {
    const specs = jobs.map(({ task, payload, runAt, attempts }) => ({
      identifier: task,
      payload: { ...payload, earlierAttempts: attempts || undefined },
      run_at: runAt,
    }));
    if (specs.length > 0) await this.#add(db, { specs: JSON.stringify(specs) });
  }

  /** Locks a task's due jobs for a worker, earliest first. Those that were due before `since` are passed over. */
  async take(db: Db, worker: string, task: string, count: number, since: Instant = '-infinity'): Promise<Job[]> {
    // Core gives no job a priority or a named queue. Saying so lets the index start at `since`.
    const { rows } = await sql<Job>`
      with due as materialized (
        select id from ${this.#jobsTable}
        where is_available and job_queue_id is null and priority = 0 and run_at between ${since} and now()
          and task_id = (select id from ${this.#tasksTable} where identifier = ${task})
        order by run_at limit ${count} for update skip locked),
      taken as (
        update ${this.#jobsTable} set locked_by = ${worker}, locked_at = now(), attempts = attempts + 1
        where id = any(array(select id from due)) returning ${this.#columns})
      select * from taken order by run_at`.execute(db);
    return rows;
  }

  /** Deletes the jobs that are done, and puts the others back unless a later attempt has begun. */
  async record(db: Db, outcomes: Outcome[]): Promise<void> {
    const done = outcomes.flatMap(({ id, retry }) => (retry ? [] : id));
    const retries = outcomes.flatMap(({ id, attempts, retry }) => (retry ? { id, attempt: attempts, ...retry } : []));
    await sql`
      with done as (delete from ${this.#jobsTable} where id = any(${done}))
      update ${this.#jobsTable} jobs set ${UNLOCKED}, last_error = problem, run_at = now() + make_interval(secs => seconds)
      from json_to_recordset(${JSON.stringify(retries)}) as retry (id bigint, attempt int, problem text, seconds float8)
      where jobs.id = retry.id and jobs.id <> all(${done}) and ${ATTEMPTS} = attempt`.execute(db);
  }

  /** Takes jobs away from the workers that have them. */
  async unlock(db: Db, which: Sql): Promise<void> {
    await sql`update ${this.#jobsTable} set ${UNLOCKED} where ${this.#amongFree(which)}`.execute(db);
  }

  /** Makes up to `limit` jobs due now that were waiting for a later time, and returns how many. */
  async hasten(db: Db, which: Sql, limit: number): Promise<number> {
    const isWaiting = this.#amongFree(sql`${which} and locked_at is null and run_at > now()`, limit);
    const { rows } = await sql`
      update ${this.#jobsTable} set run_at = now() where ${isWaiting} returning pg_notify(${JOBS_CHANNEL}, '')`.execute(
      db,
    );
    return rows.length;
  }

  /** Deletes up to `limit` jobs, and returns them so that the transaction can put them elsewhere. */
  async withdraw<Payload>(db: Db, which: Sql, limit: number): Promise<Job<Payload>[]> {
    const { rows } = await sql<Job<Payload>>`
      delete from ${this.#jobsTable} where ${this.#amongFree(which, limit)} returning ${this.#columns}`.execute(db);
    return rows;
  }

  /** Deletes every such job, waiting for any that is being changed, and returns how many. */
  remove(db: Db, which: Sql): Promise<number> {
    const ids = sql`array(select id from ${this.jobs} where ${which})`;
    return countChanged(db, sql`delete from ${this.#jobsTable} where id = any(${ids})`);
  }

  /** Of a row of the table: it is one of those jobs, and no other transaction is changing it. */
  #amongFree(which: Sql, limit: number | null = null): Sql {
    return sql`id = any(array(select id from ${this.jobs} where ${which} limit ${limit} for update skip locked))`;
  }
}

/** Row security with no policy would shut out every role but the owner, whatever it is granted. */
export async function disableRowSecurity(pool: pg.Pool, schema: string): Promise<void> {
  const { rows } = await pool.query<{ name: string }>(
    `select oid::regclass::text as name from pg_class
     where relnamespace = $1::regnamespace and relname ~ '^(_private_|migrations$)'
       and relrowsecurity and pg_has_role(relowner, 'usage')`,
    [schema],
  );
  for (const { name } of rows) await pool.query(`alter table ${name} disable row level security`);
}
