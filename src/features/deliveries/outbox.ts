import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Services } from '../../platform/context.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import type { Tx } from '../../platform/database/transaction.ts';
import type { Outbox } from '../../platform/events.ts';
import type { Delivery, Destination } from './destination.ts';

export interface Job {
  task: string;
  payload: Delivery;
}

const addJobs = prepare(
  (param: Params<{ jobs: string }>) => sql`
    select count(*) from graphile_worker.add_jobs(array(
      select json_populate_record(null::graphile_worker.job_spec, job) from json_array_elements(${param('jobs')}) job))`,
);

export async function enqueue(tx: Tx, jobs: Job[]): Promise<void> {
  if (jobs.length > 0)
    await addJobs(tx, { jobs: JSON.stringify(jobs.map(({ task, payload }) => ({ identifier: task, payload }))) });
}

export function outboxFor(destinations: Destination[]): Outbox {
  return {
    tasks: destinations.map(({ task }) => task),
    async publish({ db }, events) {
      if (destinations.length === 0) return;
      const jobs = events().flatMap((event) => {
        const payload = { eventId: randomUUID(), event };
        return destinations.filter((destination) => destination.wants(event)).map(({ task }) => ({ task, payload }));
      });
      await enqueue(db, jobs);
    },
  };
}

export function measureDeliveries({ metrics, database, outbox }: Services): void {
  const tables = { failed: 'failed_deliveries', ...(outbox.tasks.length > 0 && { queued: 'graphile_worker.jobs' }) };
  for (const [state, table] of Object.entries(tables)) {
    metrics.gauge(
      `deliveries_${state}`,
      `Deliveries that are ${state} now, across all replicas.`,
      [],
      async (gauge) => {
        const { rows } = await sql<{ count: number }>`select count(*) from ${sql.table(table)}`.execute(
          database.queries,
        );
        gauge.set(rows[0]?.count ?? 0);
      },
    );
  }
}
