import { type RawBuilder, sql } from 'kysely';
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
  /** Its only index leads with the company, so it is pruned a few companies at a time. */
  isByCompany?: boolean;
}

const BY_ID: Records['owner'] = ['companyId', 'id'];

/** A snapshot answers for the time until the next, so it is old only when that one is. */
export const SNAPSHOTS = 'snapshots';

export function isSupersededBy(instant: Instant | RawBuilder<unknown>): RawBuilder<unknown> {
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

export function recordsOf(config: Config): Records[] {
  const historyDays = config.CORE_HISTORY_RETENTION_DAYS;
  return [
    ...TIERS.map(
      (tier): Records => ({
        name: `audit.${tier}`,
        days: config.CORE_AUDIT_RETENTION_DAYS[tier],
        table: 'auditLogs',
        isOld: (before) => sql`tier = ${tier} and at < ${before}`,
        owner: BY_ID,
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
      name: SNAPSHOTS,
      days: historyDays,
      table: 'entitlementSnapshots',
      isOld: isSupersededBy,
      owner: BY_ID,
      isByCompany: true,
    },
    {
      name: 'usage_events',
      days: config.CORE_USAGE_RETENTION_DAYS,
      table: 'usageEvents',
      isOld: (before, now) => sql`created_at < ${before} and ${isPeriodOver(now)}`,
      owner: BY_ID,
      isByCompany: true,
    },
    {
      name: 'billing_events',
      days: config.CORE_BILLING_EVENT_RETENTION_DAYS,
      table: 'billingEvents',
      isOld: (before) => sql`completed_at < ${before}`,
      owner: ['customerId', 'stripeCustomerId'],
    },
  ];
}
