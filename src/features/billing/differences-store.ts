import { sql } from 'kysely';
import type { TxContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { ByCustomers } from './customers-store.ts';
import type { Finding } from './rules/differences.ts';

export interface CustomerFinding extends Finding {
  customerId: string;
}

export interface Difference extends CustomerFinding {
  id: Uuid;
  seq: number;
  provider: string;
  openedAt: Instant;
}

/** A difference that is found again keeps its id and its age. The statement returns the differences that are new. */
const replace = prepare(
  (param: ByCustomers<{ findings: string }>) => sql<Difference>`
    with current as (
      select distinct on ("customerId", identity) * from jsonb_to_recordset(${param('findings')})
        as finding ("customerId" text, identity text, kind text, "companyId" uuid, "subscriptionId" text, cause text, "wayOut" text)
    ),
    resolved as (
      delete from billing_differences
      where provider = ${param('provider')} and customer_id = any(${param('customerIds')})
        and (customer_id, identity) not in (select "customerId", identity from current)
    ),
    written as (
      insert into billing_differences (provider, opened_at, customer_id, identity, kind, company_id, subscription_id, cause, way_out, seen_version)
      select ${param('provider')}, ${NOW}, *,
        (select entitlement_version from company_entitlement_versions where company_id = "companyId") from current
      on conflict (provider, customer_id, identity) do update
        set cause = excluded.cause, way_out = excluded.way_out, seen_version = excluded.seen_version
      returning *
    )
    select * from written where not exists (select from billing_differences earlier where earlier.seq = written.seq)`,
);

/** Makes these the customers' open differences, and announces those that open. */
export async function saveDifferences(
  tx: TxContext,
  customers: { provider: string; customerIds: string[] },
  findings: CustomerFinding[],
): Promise<void> {
  const rows = findings.map((finding) => {
    const { kind, companyId, subscriptionId, detail } = finding;
    return { ...finding, identity: [kind, companyId, subscriptionId, detail].join(' ') };
  });
  const opened = await replace(tx.db, { ...customers, findings: JSON.stringify(rows) });
  await tx.services.outbox.publish(tx, () =>
    opened.map(({ id, kind, provider, customerId, subscriptionId, companyId, openedAt: timestamp }) => ({
      type: 'billing.difference_opened',
      timestamp,
      data: { id, kind, provider, customerId, subscriptionId, companyId },
    })),
  );
}

/** The customers that pay for a slot in which staff had a term, and whose company has changed since. */
export const selectMaybeFreed = prepare(
  (param: Params<{ provider: string }>) => sql<{ customerId: string }>`
    select distinct customer_id from billing_differences join company_entitlement_versions using (company_id)
    where provider = ${param('provider')} and kind = 'slot_held' and entitlement_version > seen_version limit 100`,
);
