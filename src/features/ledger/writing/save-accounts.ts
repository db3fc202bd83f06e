import { type RawBuilder, sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import { keysOf, pick } from '../../../platform/values/objects.ts';
import { type ProductKind, TABLES } from '../../catalog/model.ts';
import { type HistoryEntry, rowIdOf } from '../rules/history.ts';
import type { State } from '../rules/state.ts';
import { productOf, type Term } from '../rules/terms.ts';
import { detailsOf, scheduleOf } from '../storage/stored-holdings.ts';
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
  details: 'jsonb',
  updatedAt: 'timestamptz',
};

const OWN_COLUMNS = keysOf(TERM_COLUMNS).filter((column) => column !== 'details');

type SentRow = Pick<Term, 'kind'> & Record<string, unknown>;

// No term has `dropsAddonKeys`, so writing a row clears what the first release left there.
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
      as term ("updatedBy" text, "rowId" uuid, "companyId" uuid, "productId" uuid, "createdAt" timestamptz, ${sql.join(fields)})
    on conflict (id) do update set updated_by = coalesce(excluded.updated_by, stored.updated_by),
      ${sql.join(columns.map((column) => sql`${column} = excluded.${column}`))}`;
}

// One statement for one company or a thousand. Updates are written as upserts, which always find
// their row by its index. The bulkiest rows are sent as arrays, which are quicker to write and read.
const write = prepare(
  (rows: Rows) => sql`
    with subscriptions as (${upsertTerms('package', rows('package'))}),
    addons as (${upsertTerms('addon', rows('addon'))}),
    sent (company_id, entitlement_version, updated_at, state, is_new, head) as (
      select (v ->> 0)::uuid, (v -> 1)::int, (v ->> 2)::timestamptz, state::json, (v -> 3)::boolean, v -> 4
      from rows from (jsonb_array_elements(${rows('versions')}), string_to_table(${rows('states')}, E'\\n')) as sent (v, state)
    ),
    versions as (
      insert into company_entitlement_versions
        (company_id, entitlement_version, updated_at, state, updated_by, next_change_at, records_since, limits, schedule, catalog_seq)
      select company_id, entitlement_version, updated_at, state, head ->> 0, (head ->> 1)::timestamptz, (head ->> 2)::timestamptz,
        (head -> 3)::json, nullif(head -> 4, 'null'), (head -> 5)::int
      from sent where head <> 'null'
      on conflict (company_id) do update set
        entitlement_version = excluded.entitlement_version, updated_at = excluded.updated_at,
        updated_by = excluded.updated_by, state = excluded.state, next_change_at = excluded.next_change_at,
        records_since = excluded.records_since, limits = excluded.limits, schedule = excluded.schedule,
        catalog_seq = excluded.catalog_seq
    ),
    snapshots as (
      insert into entitlement_snapshots (company_id, entitlement_version, updated_at, state)
      select company_id, entitlement_version, updated_at, state from sent where is_new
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

/** A new version gets a snapshot. The current one also has a `head`: the rest of the company's version row. */
function versionRows(account: Account): { state: State; row: unknown[] }[] {
  const { isHeadChanged, unsavedSnapshots, current, holdings, now } = account;
  if (!isHeadChanged) return [];
  const schedule = scheduleOf(holdings, current.entitlementVersion, now);
  const head = [
    account.updatedBy,
    account.nextChangeAt,
    account.recordsSince,
    account.limits,
    schedule,
    account.catalogSeq,
  ];
  const areNew = unsavedSnapshots.length > 0;
  return (areNew ? unsavedSnapshots : [current]).map((snapshot) => {
    const { companyId, entitlementVersion, updatedAt, state } = snapshot;
    return { state, row: [companyId, entitlementVersion, updatedAt, areNew, snapshot === current ? head : null] };
  });
}

function historyRow({ companyId, entitlementVersion, createdAt, change, cause }: HistoryEntry): unknown[] {
  const { changeType, entityType, entityKey, previousStatus, newStatus, payload } = change;
  const what = [changeType, entityType, entityKey, previousStatus, newStatus, payload];
  return [companyId, entitlementVersion, createdAt, ...what, cause.source, cause.changedBy, cause.caller, cause.reason];
}

/** A term that only gained bookkeeping, as on adoption, has no `updatedBy` and keeps the stored one. */
function termRows({ unsavedRows, catalog, bumps, current: { entitlementVersion } }: Account): SentRow[] {
  return unsavedRows.map((term) => {
    const { kind, id, companyId, status, inForceSince, updatedAt } = term;
    if (term.kind === 'grant') return { kind, id, status, inForceSince, updatedAt };
    const bump = bumps.findLast(({ news }) =>
      news.some((item) => item.isRowChanged && rowIdOf(item.term) === term.rowId),
    );
    const columns = { ...pick(term, OWN_COLUMNS), details: detailsOf(term), entitlementVersion };
    return {
      kind,
      rowId: term.rowId,
      companyId,
      productId: productOf(term, catalog)?.id,
      createdAt: term.createdAt,
      updatedBy: bump?.cause.changedBy,
      ...columns,
    };
  });
}

/** The only writer of versions, history and terms. Erasure and pruning only take text and old records away. */
export async function saveAccounts(tx: TxContext, accounts: readonly Account[]): Promise<void> {
  const versions = accounts.flatMap(versionRows);
  const history = accounts.flatMap((account) => account.unsavedHistory);
  const terms = accounts.flatMap(termRows);
  if (versions.length + history.length + terms.length === 0) return;

  const written = write(tx.db, {
    versions: JSON.stringify(versions.map(({ row }) => row)),
    states: versions.map(({ state }) => JSON.stringify(state)).join('\n'),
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
