import { type RawBuilder, sql } from 'kysely';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import type { TxContext } from '../../../platform/database/transaction.ts';
import { type ProductKind, TABLES } from '../../catalog/model.ts';
import type { HistoryEntry } from '../rules/history.ts';
import { productOf, type Term } from '../rules/terms.ts';
import type { Account } from './account.ts';
import { announceBumps } from './announce.ts';

/** Each is a JSON array of rows, except `states`, which has one version's JSON on each line. */
type Rows = Params<Record<'versions' | 'states' | 'history' | ProductKind, string>>;

const TERM_COLUMNS = {
  status: 'text',
  startsAt: 'timestamptz',
  endsAt: 'timestamptz',
  source: 'text',
  externalReference: 'text',
  inForceSince: 'timestamptz',
  quantity: 'int',
  pinnedModuleKeys: 'text[]',
  pinnedRules: 'jsonb',
  updatedAt: 'timestamptz',
};

const COLUMNS_OF = {
  package: { ...TERM_COLUMNS, dropsAddonKeys: 'text[]', entitlementVersion: 'int' },
  addon: TERM_COLUMNS,
};

function upsertTerms(kind: ProductKind, rows: RawBuilder<string>): RawBuilder<unknown> {
  const { terms, productId } = TABLES[kind];
  const columns = Object.keys(COLUMNS_OF[kind]).map(sql.ref);
  const fields = Object.entries(COLUMNS_OF[kind]).map(([name, type]) => sql.raw(`"${name}" ${type}`));
  return sql`
    insert into ${sql.table(terms)} as stored (created_by, updated_by, id, company_id, ${sql.ref(productId)}, created_at, ${sql.join(columns)})
    select "updatedBy", * from jsonb_to_recordset(${rows})
      as term ("updatedBy" text, id uuid, "companyId" uuid, "productId" uuid, "createdAt" timestamptz, ${sql.join(fields)})
    on conflict (id) do update set updated_by = coalesce(excluded.updated_by, stored.updated_by),
      ${sql.join(columns.map((column) => sql`${column} = excluded.${column}`))}`;
}

// One statement for one company or a thousand. Updates are written as upserts, which always find
// their row by its index. The bulkiest rows are sent as arrays, which are quicker to write and read.
const write = prepare(
  (rows: Rows) => sql`
    with subscriptions as (${upsertTerms('package', rows('package'))}),
    addons as (${upsertTerms('addon', rows('addon'))}),
    sent (company_id, entitlement_version, updated_at, state, head) as (
      select (v ->> 0)::uuid, (v -> 1)::int, (v ->> 2)::timestamptz, state::json, v -> 3
      from rows from (jsonb_array_elements(${rows('versions')}), string_to_table(${rows('states')}, E'\\n')) as sent (v, state)
    ),
    versions as (
      insert into company_entitlement_versions
        (company_id, entitlement_version, updated_at, state, updated_by, next_change_at, records_since, limits)
      select company_id, entitlement_version, updated_at, state, head ->> 0, (head ->> 1)::timestamptz, (head ->> 2)::timestamptz,
        (head -> 3)::json
      from sent where head <> 'null'
      on conflict (company_id) do update set
        entitlement_version = excluded.entitlement_version, updated_at = excluded.updated_at,
        updated_by = excluded.updated_by, state = excluded.state, next_change_at = excluded.next_change_at,
        records_since = excluded.records_since, limits = excluded.limits
    ),
    snapshots as (
      insert into entitlement_snapshots (company_id, entitlement_version, updated_at, state)
      select company_id, entitlement_version, updated_at, state from sent
    )
    insert into entitlement_history (
      company_id, entitlement_version, created_at, change_type, entity_type, entity_key, previous_status,
      new_status, payload_json, source, changed_by, caller, reason)
    select (h ->> 0)::uuid, (h -> 1)::int, (h ->> 2)::timestamptz, h ->> 3, h ->> 4, h ->> 5, h ->> 6,
      h ->> 7, h -> 8, h ->> 9, h ->> 10, h ->> 11, h ->> 12
    from jsonb_array_elements(${rows('history')}) h`,
);

// What a grant gives never changes, so its row is inserted by whoever makes it.
const updateGrants = prepare(
  (param: Params<{ grants: string }>) => sql`
    update company_grants set status = sent.status, in_force_since = sent."inForceSince", updated_at = sent."updatedAt"
    from jsonb_to_recordset(${param('grants')}) as sent (id uuid, status text, "inForceSince" timestamptz, "updatedAt" timestamptz)
    where company_grants.id = sent.id`,
);

/** Every version gets a snapshot. The last also has a `head`: the rest of the company's version row. */
function versionRows({
  unsavedSnapshots,
  current,
  updatedBy,
  nextChangeAt,
  recordsSince,
  limits,
}: Account): unknown[][] {
  return unsavedSnapshots.map((snapshot) => {
    const head = snapshot === current ? [updatedBy, nextChangeAt, recordsSince, limits] : null;
    return [snapshot.companyId, snapshot.entitlementVersion, snapshot.updatedAt, head];
  });
}

function historyRow({ companyId, entitlementVersion, createdAt, change, cause }: HistoryEntry): unknown[] {
  const { changeType, entityType, entityKey, previousStatus, newStatus, payload } = change;
  const what = [changeType, entityType, entityKey, previousStatus, newStatus, payload];
  return [companyId, entitlementVersion, createdAt, ...what, cause.source, cause.changedBy, cause.caller, cause.reason];
}

/** A term that only gained bookkeeping, as on adoption, has no `updatedBy` and keeps the stored one. */
function termRows({ unsavedTerms, catalog, bumps, current: { entitlementVersion } }: Account): Term[] {
  return unsavedTerms.map((term) => {
    const bump = bumps.findLast(({ changedTerms }) => changedTerms.some(({ id }) => id === term.id));
    return { ...term, productId: productOf(term, catalog)?.id, updatedBy: bump?.cause.changedBy, entitlementVersion };
  });
}

/** The only writer of versions, history and terms. */
export async function saveAccounts(tx: TxContext, accounts: readonly Account[]): Promise<void> {
  const versions = accounts.flatMap(versionRows);
  const history = accounts.flatMap((account) => account.unsavedHistory);
  const terms = accounts.flatMap(termRows);
  if (versions.length + history.length + terms.length === 0) return;

  const written = write(tx.db, {
    versions: JSON.stringify(versions),
    states: accounts
      .flatMap(({ unsavedSnapshots }) => unsavedSnapshots.map(({ state }) => JSON.stringify(state)))
      .join('\n'),
    history: JSON.stringify(history.map(historyRow)),
    package: JSON.stringify(terms.filter((term) => term.kind === 'package')),
    addon: JSON.stringify(terms.filter((term) => term.kind === 'addon')),
  }).catch((error: unknown) => {
    if (history.length > 0) tx.services.metrics.historyFailures.inc();
    throw error;
  });
  const grants = terms.filter((term) => term.kind === 'grant');
  await Promise.all([
    written,
    grants.length > 0 && updateGrants(tx.db, { grants: JSON.stringify(grants) }),
    announceBumps(tx, accounts),
  ]);
}
