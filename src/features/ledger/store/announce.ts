import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import { CHANGES_CHANNEL } from '../../../platform/database/listener.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import type { CoreEvent } from '../../../platform/events.ts';
import type { Account, Bump } from '../model/account.ts';
import { moduleChange } from '../model/comparison.ts';
import { isCovered } from '../model/cover.ts';
import type { RowChange } from '../model/history.ts';
import { statusOf } from '../model/term.ts';

/** As many as fit in a notification's 8000 bytes. */
const IDS_PER_NOTIFICATION = 200;
const BUMPS_LOGGED_SINGLY = 50;

const notify = prepare(
  (param: ByIds) => sql`
    select pg_notify(${sql.lit(CHANGES_CHANNEL)}, string_agg(id, ','))
    from unnest((select ${param('ids')}::text[])) with ordinality as changed (id, place)
    group by (place - 1) / ${sql.lit(IDS_PER_NOTIFICATION)}`,
);

/** Tells streams, the outbox, the log and the metrics of every bump. None hears of it unless it commits. */
export async function announceBumps(tx: TxContext, accounts: readonly Account[]): Promise<void> {
  const bumps = accounts.flatMap((account) => account.bumps);
  if (bumps.length === 0) return;
  report(tx, bumps);
  const ids = accounts.filter((account) => account.bumps.length > 0).map((account) => account.companyId);
  await Promise.all([notify(tx.db, { ids }), tx.services.outbox.publish(tx, () => bumps.flatMap(eventsOf))]);
}

function eventsOf({
  snapshot: { companyId, entitlementVersion, updatedAt: timestamp, owned },
  previous,
  cause,
  rowChanges,
}: Bump): CoreEvent[] {
  const data = { companyId, entitlementVersion, ...moduleChange(previous.modules, owned.modules) };
  const events: CoreEvent[] = [{ type: 'entitlements.changed', timestamp, data }];
  for (const kind of cause.isQuiet ? [] : (['package', 'addon'] as const)) {
    const terms = rowChanges.filter(concernsCustomer).flatMap(({ term }) => {
      if (term.kind !== kind || isCovered(term)) return [];
      const { key, startsAt, endsAt, state } = term;
      return { key, status: statusOf(term), startsAt, endsAt, isInForce: state === 'in_force' };
    });
    if (terms.length > 0) events.push({ type: 'terms.changed', timestamp, data: { companyId, kind, terms } });
  }
  return events;
}

const BOOKKEEPING = { source: null, externalReference: null, owner: null, subscriptionId: null, updatedAt: null };

function concernsCustomer({ term, previous }: RowChange): boolean {
  return !isDeepStrictEqual({ ...previous, ...BOOKKEEPING }, { ...term, ...BOOKKEEPING });
}

function report({ services, requestId, caller, afterCommit }: TxContext, bumps: Bump[]): void {
  // Only these outlive the batch, so a large change keeps little in memory until it commits.
  const count = bumps.length;
  const entries =
    count > BUMPS_LOGGED_SINGLY
      ? [{ requestId, caller: caller.name, bumps: count }]
      : bumps.map(({ cause, snapshot: { companyId, entitlementVersion } }) => ({
          requestId: cause.requestId,
          caller: cause.caller,
          companyId,
          entitlementVersion,
        }));
  afterCommit.push(() => {
    services.metrics.bumps.inc(count);
    for (const entry of entries) services.log.info(entry, 'entitlement version bumped');
  });
}
