import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { TIERS } from '../../platform/requests/audit-entry.ts';
import type { Config } from '../../platform/settings/config.ts';
import type { Instant } from '../../platform/values/time.ts';

/** Rows of one table that age together. */
export interface Records {
  name: string;
  days: number | undefined;
  table: string;
  /** Whether the row, called `record`, is past keeping. */
  isOld(before: Instant, now: Instant): RawBuilder<unknown>;
  /** The column that says whose it is, and the column of `companies` that it matches. */
  owner: [own: string, company: string];
  /** The indexed time to walk the table by. Without one it is walked by company. */
  byTime?: string;
  /** Runs before rows in `scope` are deleted, and gives the condition that a row must then also meet. */
  prepare?(db: Db, scope: RawBuilder<unknown>, before: Instant): Promise<RawBuilder<unknown>>;
}

const BY_ID: Records['owner'] = ['companyId', 'id'];

/** A snapshot answers for the time until the next, so it is old only when that one is. */
function isSupersededBy(instant: Instant | RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`exists (
    select from entitlement_snapshots later
    where company_id = record.company_id and entitlement_version > record.entitlement_version and updated_at <= ${instant})`;
}

/** A quota's events stay until their period is over, since a repeat or a refund would otherwise change its count. */
function isPeriodOver(now: Instant): RawBuilder<unknown> {
  return sql`not exists (
    select from resources where key = record.resource_key and ${now} < record.period_start
      + case reset_period when 'daily' then 1 when 'monthly' then 31 else 366 end * interval '1 day')`;
}

/** A refund that outlived its usage would answer for the next usage with that key. */
function isRefundedSince(instant: Instant): RawBuilder<unknown> {
  return sql`exists (
    select from usage_events refund
    where company_id = record.company_id and refund_of = record.idempotency_key and created_at >= ${instant})`;
}

/** First, so that a read of the past says that it is too early rather than finding a gap. A busy company waits for the next run. */
async function moveStartOfRecords(db: Db, scope: RawBuilder<unknown>, before: Instant): Promise<RawBuilder<unknown>> {
  await sql`
    update company_entitlement_versions versions set records_since = oldest_kept from (
      select company_id, oldest_kept from company_entitlement_versions own, lateral (
        select max(updated_at) as oldest_kept from entitlement_snapshots where company_id = own.company_id and updated_at <= ${before}
      ) kept
      where ${scope} and oldest_kept > records_since and company_id not in (select id from companies where legal_hold)
      for no key update of own skip locked
    ) chosen where chosen.company_id = versions.company_id`.execute(db);
  return isSupersededBy(
    sql`(select records_since from company_entitlement_versions where company_id = record.company_id)`,
  );
}

export function recordsOf(config: Config): Records[] {
  const historyDays = config.CORE_HISTORY_RETENTION_DAYS;
  return [
    ...TIERS.filter((tier) => tier !== 'debug').map(
      (tier): Records => ({
        name: `audit.${tier}`,
        days: config.CORE_AUDIT_RETENTION_DAYS[tier],
        table: 'auditLogs',
        isOld: (before) => sql`tier = ${tier} and at < ${before}`,
        owner: BY_ID,
        byTime: 'at',
      }),
    ),
    {
      name: 'history',
      days: historyDays,
      table: 'entitlementHistory',
      isOld: (before) => sql`created_at < ${before}`,
      owner: BY_ID,
    },
    {
      name: 'snapshots',
      days: historyDays,
      table: 'entitlementSnapshots',
      isOld: isSupersededBy,
      owner: BY_ID,
      prepare: moveStartOfRecords,
    },
    {
      name: 'usage_events',
      days: config.CORE_USAGE_RETENTION_DAYS,
      table: 'usageEvents',
      isOld: (before, now) => sql`created_at < ${before} and ${isPeriodOver(now)} and not ${isRefundedSince(before)}`,
      owner: BY_ID,
    },
    {
      name: 'billing_events',
      days: config.CORE_BILLING_EVENT_RETENTION_DAYS,
      table: 'billingEvents',
      isOld: (before) => sql`completed_at < ${before}`,
      owner: ['customerId', 'stripeCustomerId'],
      byTime: 'completedAt',
    },
  ];
}
