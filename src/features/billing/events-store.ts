import { sql } from 'kysely';
import type { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import { choice } from '../../platform/input/fields.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { ByCustomers } from './customers-store.ts';
import type { ProviderEvent } from './provider.ts';

export const eventStatus = choice('BillingEventStatus', 'How far an event of the payment provider has come.', {
  received: 'Waiting for a worker.',
  processing: 'Its customer is being synced.',
  completed: 'Its customer has been synced since it came.',
  failed: 'The last try failed, and another will follow.',
  skipped: 'Of no interest to Core.',
});

export interface BillingEvent {
  /** From the same sequence as the fencing tokens. */
  seq: number;
  provider: string;
  providerEventId: string;
  eventType: string;
  customerId: string | null;
  status: z.output<typeof eventStatus>;
  receivedAt: Instant;
  processingStartedAt: Instant | null;
  completedAt: Instant | null;
  errorMessage: string | null;
  retryCount: number;
}

/** Returns nothing for a repeat, unless the event has failed: sending it again is how to ask for another try. */
export const insertEvent = prepare(
  (param: Params<ProviderEvent & { provider: string }>) => sql<Pick<BillingEvent, 'seq' | 'status'>>`
    insert into billing_events as stored (provider, provider_event_id, event_type, customer_id, status, received_at, completed_at)
    select ${param('provider')}, ${param('id')}, ${param('type')}, customer_id,
      case when customer_id is null then 'skipped' else 'received' end, now, case when customer_id is null then now end
    from (select ${param('customerId')}::text as customer_id, ${NOW} as now) sent
    on conflict (provider, provider_event_id) do update set status = stored.status where stored.status = 'failed'
    returning seq, status`,
);

/** Returns nothing if a sync has seen to the event already. */
export const beginEvent = prepare(
  (param: Params<{ seq: number }>) => sql<{ customerId: string }>`
    update billing_events
    set status = 'processing', processing_started_at = ${NOW}, retry_count = retry_count + (status = 'failed')::int
    where seq = ${param('seq')} and completed_at is null returning customer_id`,
);

export const failEvent = prepare(
  (param: Params<{ seq: number; message: string }>) => sql`
    update billing_events set status = 'failed', error_message = ${param('message')}
    where seq = ${param('seq')} and completed_at is null`,
);

/** A sync deals with every event that arrived before the sync took its fencing token. */
export const completeEvents = prepare(
  (param: ByCustomers<{ token: number }>) => sql`
    update billing_events set status = 'completed', completed_at = ${NOW}, error_message = null
    where provider = ${param('provider')} and customer_id = any(${param('customerIds')})
      and seq < ${param('token')} and completed_at is null`,
);

/** How long the oldest unfinished event has waited. */
export async function readLagSeconds(db: Db): Promise<number> {
  const { rows } = await sql<{ lag: number }>`
    select extract(epoch from ${NOW} - received_at) as lag from billing_events
    where completed_at is null order by seq limit 1`.execute(db);
  return rows[0]?.lag ?? 0;
}
