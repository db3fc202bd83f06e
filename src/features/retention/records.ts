import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { TIERS } from '../../platform/requests/audit-entry.ts';
import type { Config } from '../../platform/settings/config.ts';
import type { Instant } from '../../platform/values/time.ts';

export interface Cutoff {
  /** The earliest time that is kept. */
  before: Instant;
  now: Instant;
}

/** Rows of one table that age together. */
export interface Records {
  name: string;
  days: number | undefined;
  table: string;
  /** Whether the row, called `record`, is past keeping. It is asked of every row, so it may look up only a few others. */
  isOld(cutoff: Cutoff): RawBuilder<unknown>;
  /** The column that says whose it is, and the column of `companies` that it matches. */
  owner: [own: string, company: string];
  /** The columns of the index to walk the table by. */
  order: string[];
  /** Whether the first of those is the time that a row ages from, so that the walk can end at the cutoff. */
  isOrderedByAge: boolean;
  /** Runs in the transaction that deletes `rows`, and gives a condition to use there that is stricter than `isOld`. */
  prepare?(db: Db, rows: RawBuilder<unknown>, cutoff: Cutoff): Promise<RawBuilder<unknown>>;
}

const BY_ID: Records['owner'] = ['companyId', 'id'];

/** A snapshot answers for the time until the next. A later version never has an earlier time, so no other matters. */
const SUPERSEDED_AT = sql`(
  select updated_at from entitlement_snapshots later
  where company_id = record.company_id and entitlement_version > record.entitlement_version
  order by entitlement_version limit 1)`;

/** A quota's events stay until their period is over, since a repeat or a refund would otherwise change its count. */
function isPeriodOver(now: Instant): RawBuilder<unknown> {
  return sql`not exists (
    select from resources where key = record.resource_key and ${now} < record.period_start
      + case reset_period when 'daily' then 1 when 'monthly' then 31 else 366 end * interval '1 day')`;
}

/** A refund that outlived its usage would answer for the next usage with that key. */
function isRefundedSince(instant: Instant): RawBuilder<unknown> {
  // For an `exists`, the planner may choose to read every company's refunds in each statement.
  return sql`((
    select created_at from usage_events refund
    where company_id = record.company_id and refund_of = record.idempotency_key) >= ${instant}) is true`;
}

/** So that a read of the past says that it is too early rather than finding a gap. A busy company waits for the next run. */
async function moveStartOfRecords(db: Db, rows: RawBuilder<unknown>, { before }: Cutoff): Promise<RawBuilder<unknown>> {
  // The new starts are looked up in an object, because for a join the planner may read every company in each batch.
  await sql`
    with starts as materialized (
      select company_id, ${SUPERSEDED_AT} as oldest_kept from (
        select company_id, max(entitlement_version) as entitlement_version from ${rows} going group by company_id) record),
    moves as materialized (
      select company_id, oldest_kept from starts, lateral (
        select from company_entitlement_versions
        where company_id = starts.company_id and records_since < oldest_kept for no key update skip locked) free
      where oldest_kept <= ${before})
    update company_entitlement_versions
    set records_since = ((select jsonb_object_agg(company_id, oldest_kept) from moves) ->> company_id::text)::timestamptz
    where company_id = any(array(select company_id from moves))`.execute(db);
  return sql`${SUPERSEDED_AT} <= (
    select least(records_since, ${before}) from company_entitlement_versions
    where company_id = record.company_id and records_since is not null)`;
}

export function recordsOf(config: Config): Records[] {
  const historyDays = config.CORE_HISTORY_RETENTION_DAYS;
  return [
    ...TIERS.filter((tier) => tier !== 'debug').map(
      (tier): Records => ({
        name: `audit.${tier}`,
        days: config.CORE_AUDIT_RETENTION_DAYS[tier],
        table: 'auditLogs',
        isOld: ({ before }) => sql`tier = ${tier} and at < ${before}`,
        owner: BY_ID,
        order: ['at', 'seq'],
        isOrderedByAge: true,
      }),
    ),
    {
      name: 'history',
      days: historyDays,
      table: 'entitlementHistory',
      isOld: ({ before }) => sql`created_at < ${before}`,
      owner: BY_ID,
      order: ['createdAt'],
      isOrderedByAge: true,
    },
    {
      name: 'snapshots',
      days: historyDays,
      table: 'entitlementSnapshots',
      isOld: ({ before }) => sql`${SUPERSEDED_AT} <= ${before}`,
      owner: BY_ID,
      order: ['companyId', 'entitlementVersion'],
      isOrderedByAge: false,
      prepare: moveStartOfRecords,
    },
    {
      name: 'usage_events',
      days: config.CORE_USAGE_RETENTION_DAYS,
      table: 'usageEvents',
      isOld: ({ before, now }) =>
        sql`created_at < ${before} and ${isPeriodOver(now)} and not ${isRefundedSince(before)}`,
      owner: BY_ID,
      order: ['companyId', 'seq'],
      isOrderedByAge: false,
    },
    {
      name: 'billing_events',
      days: config.CORE_BILLING_EVENT_RETENTION_DAYS,
      table: 'billingEvents',
      isOld: ({ before }) => sql`completed_at < ${before}`,
      owner: ['customerId', 'stripeCustomerId'],
      order: ['completedAt'],
      isOrderedByAge: true,
    },
  ];
}
