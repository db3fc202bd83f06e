import { type RawBuilder, sql } from 'kysely';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import type { TxContext } from '../../platform/database/transaction.ts';
import { type ProductKind, TABLES } from '../catalog/model.ts';
import type { Account } from './account.ts';

/** Each is a JSON array of rows. */
type Rows = Params<Record<'versions' | 'snapshots' | 'history' | ProductKind, string>>;

function upsertTerms(kind: ProductKind, rows: RawBuilder<string>): RawBuilder<unknown> {
  const { terms, productId } = TABLES[kind];
  const columns = [
    'status',
    'startsAt',
    'endsAt',
    'source',
    'externalReference',
    'inForceSince',
    'updatedAt',
    'updatedBy',
  ];
  if (kind === 'package') columns.push('entitlementVersion');
  return sql`
    insert into ${sql.table(terms)} (id, company_id, ${sql.ref(productId)}, created_at, created_by, ${sql.join(columns.map(sql.ref))})
    select id, "companyId", "productId", "createdAt", "updatedBy", ${sql.raw(columns.map((name) => `"${name}"`).join())}
    from json_to_recordset(${rows}) as term (
      id uuid, "companyId" uuid, "productId" uuid, status text, "startsAt" timestamptz, "endsAt" timestamptz,
      source text, "externalReference" text, "inForceSince" timestamptz, "createdAt" timestamptz,
      "updatedAt" timestamptz, "updatedBy" text, "entitlementVersion" int)
    on conflict (id) do update set ${sql.join(columns.map((name) => sql`${sql.ref(name)} = excluded.${sql.ref(name)}`))}`;
}

// One statement for one company or a thousand. Updates are written as upserts, which always find
// their row by its index, whatever the planner believes about the table.
const write = prepare(
  (rows: Rows) => sql`
    with subscriptions as (${upsertTerms('package', rows('package'))}),
    addons as (${upsertTerms('addon', rows('addon'))}),
    versions as (
      insert into company_entitlement_versions
        (company_id, entitlement_version, updated_at, updated_by, state, next_change_at, records_since)
      select * from json_to_recordset(${rows('versions')}) as version (
        "companyId" uuid, "entitlementVersion" int, "updatedAt" timestamptz, "updatedBy" text, state jsonb,
        "nextChangeAt" timestamptz, "recordsSince" timestamptz)
      on conflict (company_id) do update set
        entitlement_version = excluded.entitlement_version, updated_at = excluded.updated_at,
        updated_by = excluded.updated_by, state = excluded.state, next_change_at = excluded.next_change_at,
        records_since = excluded.records_since
    ),
    snapshots as (
      insert into entitlement_snapshots (company_id, entitlement_version, updated_at, state)
      select * from json_to_recordset(${rows('snapshots')}) as snapshot (
        "companyId" uuid, "entitlementVersion" int, "updatedAt" timestamptz, state jsonb)
    )
    insert into entitlement_history (
      company_id, entitlement_version, created_at, change_type, entity_type, entity_key, previous_status,
      new_status, payload_json, source, changed_by, caller, reason)
    select * from json_to_recordset(${rows('history')}) as entry (
      "companyId" uuid, "entitlementVersion" int, "createdAt" timestamptz, "changeType" text, "entityType" text,
      "entityKey" text, "previousStatus" text, "newStatus" text, payload jsonb, source text, "changedBy" text,
      caller text, reason text)`,
);

/** The only writer of versions, history and terms. */
export async function saveAccounts(tx: TxContext, accounts: readonly Account[]): Promise<void> {
  const versions = accounts
    .filter((account) => account.unsavedSnapshots.length > 0)
    .map(({ current, updatedBy, nextChangeAt, recordsSince }) => ({
      ...current,
      updatedBy,
      nextChangeAt,
      recordsSince,
    }));
  const history = accounts.flatMap((account) => account.unsavedHistory);
  const terms = accounts.flatMap(({ unsavedTerms, updatedBy, current: { entitlementVersion } }) =>
    unsavedTerms.map((term) => ({ ...term, updatedBy, entitlementVersion })),
  );
  if (versions.length + history.length + terms.length === 0) return;

  await write(tx.db, {
    versions: JSON.stringify(versions),
    snapshots: JSON.stringify(accounts.flatMap((account) => account.unsavedSnapshots)),
    history: JSON.stringify(history),
    package: JSON.stringify(terms.filter((term) => term.kind === 'package')),
    addon: JSON.stringify(terms.filter((term) => term.kind === 'addon')),
  }).catch((error: unknown) => {
    if (history.length > 0) tx.services.metrics.historyFailures.inc();
    throw error;
  });
  reportBumps(
    tx,
    accounts.filter((account) => account.bumps > 0),
  );
}

const BUMPS_LOGGED_SINGLY = 20;

function reportBumps({ services, requestId, caller, afterCommit }: TxContext, bumped: Account[]): void {
  const entries =
    bumped.length > BUMPS_LOGGED_SINGLY
      ? [{ companies: bumped.length }]
      : bumped.map(({ current: { companyId, entitlementVersion } }) => ({ companyId, entitlementVersion }));
  const bumps = bumped.reduce((sum, account) => sum + account.bumps, 0);
  afterCommit.push(() => {
    services.metrics.bumps.inc(bumps);
    for (const entry of entries)
      services.log.info({ requestId, caller: caller.name, ...entry }, 'entitlement version bumped');
  });
}
