import { sql } from 'kysely';
import type { Services } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { IS_DESTINATION } from './delivery-jobs.ts';

export function measureDeliveries({ metrics, database, queue, outbox }: Services): void {
  const queued = sql`from ${queue.jobs} where ${IS_DESTINATION}`;
  const hasDestinations = outbox.labels.size > 0;
  const sources = { failed: sql`from failed_deliveries`, ...(hasDestinations && { queued }) };
  for (const [state, source] of Object.entries(sources)) {
    metrics.gauge(`deliveries_${state}`, `Deliveries that are ${state} now, across all replicas.`, [], async (gauge) =>
      gauge.set(await countRows(database.queries, source)),
    );
  }
  if (!hasDestinations) return;
  metrics.gauge('delivery_lag_seconds', 'How long the oldest delivery that is due has waited.', [], async (gauge) => {
    const { rows } = await sql<{ lag: number }>`
      select greatest(0, extract(epoch from now() - min(run_at))) as lag ${queued}`.execute(database.queries);
    gauge.set(rows[0]?.lag ?? 0);
  });
}
