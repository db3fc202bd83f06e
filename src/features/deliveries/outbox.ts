import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Outbox, Services } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import type { Job } from '../../platform/events.ts';
import type { Destination } from './destination.ts';
import { OWN_TASKS } from './queue.ts';

export function outboxFor(destinations: Destination[], schema: string): Outbox {
  const addJobs = prepare(
    (param: Params<{ jobs: string }>) => sql`
      select count(*) from ${sql.id(schema)}.add_jobs(array(
        select json_populate_record(null::${sql.id(schema)}.job_spec, job) from json_array_elements(${param('jobs')}) job))`,
  );

  async function enqueue(db: Db, jobs: Job<object>[]): Promise<void> {
    const specs = jobs.map(({ task, payload, runAt, attempts }) => ({
      identifier: task,
      payload: { ...payload, earlierAttempts: attempts || undefined },
      run_at: runAt,
    }));
    if (specs.length > 0) await addJobs(db, { jobs: JSON.stringify(specs) });
  }

  return {
    tasks: destinations.map(({ task }) => task),
    schema,
    enqueue,
    async publish({ db }, events, { isQuiet } = { isQuiet: false }) {
      const wanted = destinations.filter(({ channel }) => !isQuiet || channel !== 'email');
      if (wanted.length === 0) return;
      const jobs = events().flatMap((event) => {
        const payload = { eventId: randomUUID(), event };
        return wanted.filter((destination) => destination.wants(event)).map(({ task }) => ({ task, payload }));
      });
      await enqueue(db, jobs);
    },
  };
}

export function measureDeliveries({ metrics, database, outbox }: Services): void {
  const queued = sql`from ${sql.id(outbox.schema, 'jobs')} where not starts_with(task_identifier, ${OWN_TASKS})`;
  const sources = { failed: sql`from failed_deliveries`, ...(outbox.tasks.length > 0 && { queued }) };
  for (const [state, source] of Object.entries(sources)) {
    metrics.gauge(`deliveries_${state}`, `Deliveries that are ${state} now, across all replicas.`, [], async (gauge) =>
      gauge.set(await countRows(database.queries, source)),
    );
  }
}
