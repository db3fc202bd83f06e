import { type RawBuilder, sql } from 'kysely';
import { LOCKS } from '../../platform/database/locks.ts';
import { type ByIds, type Params, prepare } from '../../platform/database/prepare.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Counter } from './balance.ts';
import type { UsageEvent } from './model.ts';

export type StoredEvent = UsageEvent & { seq: number };

const EVENT_COLUMNS = sql`
  company_id, resource_key, business_unit_id, idempotency_key, requested_quantity, quantity, allowed, used, remaining,
  period_start, recorded_by, created_at, restarts, top_ups, refund_of, refusal`;

const READS = { writesNothing: true };

/** A lock of its own rather than the ledger's, so that the usage of a settled company waits for no sale. */
export const lockUsage = prepare(
  (param: ByIds) => sql`
    select count(pg_advisory_xact_lock(${sql.lit(LOCKS.usage)}, hash))
    from (select distinct hashtext(id) as hash from unnest((select ${param('ids')}::text[])) id order by 1 offset 0) sorted`,
  READS,
);

/** Takes the same locks, but waits for none. It gives the companies whose lock somebody else has. */
export const lockFreeUsage = prepare(
  (param: ByIds) => sql<{ id: Uuid }>`
    select id from unnest((select ${param('ids')}::text[])) id
    where not pg_try_advisory_xact_lock(${sql.lit(LOCKS.usage)}, hashtext(id))`,
  READS,
);

export const selectCounters = prepare(
  (param: ByIds) => sql<Counter>`
    select company_id, resource_id, period_start, restarts, used, top_ups from usage_counters where company_id = ${param.anyOf('ids')}`,
  READS,
);

/** Keeps the resources as they are until commit. A change to a period locks its resource, and then looks for counters. */
export const lockResources = prepare(
  (param: Params<{ resourceKeys: string[] }>) => sql`
    select from resources where key = any((select ${param('resourceKeys')}::text[])::text[]) for key share`,
  READS,
);

type ByKeys = Params<{ ids: readonly Uuid[]; keys: (string | null)[] }>;

/** `ids` and `keys` are pairs. */
function eventsBy(column: string, param: ByKeys): RawBuilder<UsageEvent> {
  return sql`
    select event.* from unnest((select ${param('ids')}::uuid[]), (select ${param('keys')}::text[])) as sent (id, key), lateral (
      select ${EVENT_COLUMNS} from usage_events where company_id = sent.id and ${sql.ref(column)} = sent.key limit 1
    ) event`;
}

export const selectEventsByKey = prepare((param: ByKeys) => eventsBy('idempotencyKey', param), READS);
export const selectRefundsByKey = prepare((param: ByKeys) => eventsBy('refundOf', param), READS);

/** Each argument is a JSON array of rows. */
export const writeUsage = prepare(
  (param: Params<{ counters: string; events: string }>) => sql`
    with counted as (
      insert into usage_counters (company_id, resource_id, period_start, used, restarts, top_ups)
      select * from jsonb_to_recordset(${param('counters')})
        as counter ("companyId" uuid, "resourceId" uuid, "periodStart" timestamptz, used bigint, restarts int, "topUps" jsonb)
      on conflict (company_id, resource_id) do update set
        period_start = excluded.period_start, used = excluded.used, restarts = excluded.restarts, top_ups = excluded.top_ups
    )
    insert into usage_events (${EVENT_COLUMNS})
    select * from jsonb_to_recordset(${param('events')}) as event (
      "companyId" uuid, "resourceKey" text, "businessUnitId" uuid, "idempotencyKey" text, "requestedQuantity" bigint,
      quantity bigint, allowed boolean, used bigint, remaining bigint, "periodStart" timestamptz, "recordedBy" text,
      "createdAt" timestamptz, restarts int, "topUps" jsonb, "refundOf" text, refusal text)`,
);

export interface EventFilter {
  ids: readonly Uuid[];
  resourceKey: string | null;
}

function listed(resourceKey: RawBuilder<string | null>): RawBuilder<unknown> {
  return sql`quantity <> 0 and resource_key = coalesce(${resourceKey}, resource_key)`;
}

/** The same slice of each company's events, newest first. */
export const selectEvents = prepare(
  (param: Params<EventFilter & { before: number; limit: number }>) => sql<StoredEvent>`
    select event.* from unnest((select ${param('ids')}::uuid[])) as company (id), lateral (
      select seq, ${EVENT_COLUMNS} from usage_events
      where company_id = company.id and seq < ${param('before')} and ${listed(param('resourceKey'))}
      order by seq desc limit ${param('limit')}
    ) event`,
);

export const countEvents = prepare(
  (param: Params<EventFilter>) => sql<{ companyId: Uuid; total: number }>`
    select company_id, count(*) as total from usage_events
    where company_id = ${param.anyOf('ids')} and ${listed(param('resourceKey'))} group by company_id`,
);
