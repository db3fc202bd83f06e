import { sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import { changedItems, haveSameFields } from '../../../platform/values/objects.ts';
import { deletePackageRows, writeRows } from '../legacy/rows.ts';
import type { Account } from '../model/account.ts';
import type { HistoryEntry } from '../model/history.ts';
import { gatesOf, type Ownership } from '../model/resolve.ts';
import { announceBumps } from './announce.ts';
import { writeBlocks } from './blocks.ts';
import { bookingsToSave, writeBookings } from './bookings.ts';
import { writeGrants } from './grants.ts';
import type { Opened } from './open.ts';
import { sentTerms, termsToSave, writeTerms } from './terms.ts';

/** Each is a JSON array of rows, except `ownerships`, which has one version's JSON on each line. */
type Rows = Params<Record<'versions' | 'ownerships' | 'history' | 'terms', string>>;

// One statement for one company or a thousand. Updates are written as upserts, which always find
// their row by its index. The bulkiest rows are sent as arrays, which are quicker to write and read.
const write = prepare(
  (rows: Rows) => sql`
    with sent_terms as (${sentTerms(rows('terms'))}),
    terms as (${writeTerms(sql`sent_terms`)}),
    package_rows as (${writeRows('package', sql`sent_terms`)}),
    addon_rows as (${writeRows('addon', sql`sent_terms`)}),
    sent (company_id, entitlement_version, updated_at, state, is_new, head) as (
      select (v ->> 0)::uuid, (v -> 1)::int, (v ->> 2)::timestamptz, state::json, (v -> 3)::boolean, v -> 4
      from rows from (jsonb_array_elements(${rows('versions')}), string_to_table(${rows('ownerships')}, E'\\n')) as sent (v, state)
    ),
    heads as (
      insert into company_entitlement_versions
        (company_id, entitlement_version, updated_at, state, updated_by, next_change_at, records_since, limits, catalog_seq,
         takes_fallback, granted_module_keys, is_blocked, blocked_module_keys, is_converted)
      select company_id, entitlement_version, updated_at, state, head ->> 0, (head ->> 1)::timestamptz, (head ->> 2)::timestamptz,
        (head -> 3)::json, (head -> 4)::int, gates.*, true
      from sent, jsonb_to_record(head -> 5)
        as gates ("takesFallback" boolean, "grantedModuleKeys" text[], "isBlocked" boolean, "blockedModuleKeys" text[])
      where head <> 'null'
      on conflict (company_id) do update set
        entitlement_version = excluded.entitlement_version, updated_at = excluded.updated_at,
        updated_by = excluded.updated_by, state = excluded.state, next_change_at = excluded.next_change_at,
        records_since = excluded.records_since, limits = excluded.limits, catalog_seq = excluded.catalog_seq,
        takes_fallback = excluded.takes_fallback, granted_module_keys = excluded.granted_module_keys,
        is_blocked = excluded.is_blocked, blocked_module_keys = excluded.blocked_module_keys,
        is_converted = true, has_edits_by_hand = false, unconverted_schedule = null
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

/** A new version gets a snapshot. The current version also carries the rest of the company's version row. */
function versionRows({ head, snapshots, view }: Account): { owned: Ownership; row: unknown[] }[] {
  const areNew = snapshots.length > 0;
  const rest = [head.updatedBy, head.nextChangeAt, head.recordsSince, head.limits, head.catalogSeq, gatesOf(view)];
  return (areNew ? snapshots : [head]).map(({ companyId, entitlementVersion, updatedAt, owned }) => {
    const isCurrent = entitlementVersion === head.entitlementVersion;
    return { owned, row: [companyId, entitlementVersion, updatedAt, areNew, isCurrent ? rest : null] };
  });
}

function historyRow({ companyId, entitlementVersion, createdAt, change, cause }: HistoryEntry): unknown[] {
  const { changeType, entityType, entityKey, previousStatus, newStatus, payload } = change;
  const what = [changeType, entityType, entityKey, previousStatus, newStatus, payload];
  return [companyId, entitlementVersion, createdAt, ...what, cause.source, cause.changedBy, cause.caller, cause.reason];
}

/** The only writer of terms, bookings, versions and history. Erasure and pruning only take text and old records away. */
export async function saveAccounts(tx: TxContext, opened: readonly Opened[]): Promise<void> {
  const accounts = opened.map(({ account }) => account);
  // Whatever changes holdings changes the head too. So an edit by hand that nothing has acted on stays unsaved,
  // and its repair can still put it in the history.
  const changed = opened.filter(
    ({ account, stored }) => !stored.isConverted || !haveSameFields(account.head, stored.head),
  );
  const versions = changed.flatMap(({ account }) => versionRows(account));
  const history = accounts.flatMap((account) => account.history);
  const terms = changed.flatMap(({ account, stored, shownInRows }) =>
    termsToSave(account, stored.holdings, shownInRows),
  );
  if (versions.length + history.length === 0) return;

  // A term whose holder was moved has left its row, and no other term may be there to show.
  const vacatedRowIds = changed.flatMap(({ account, stored }) =>
    stored.holdings.terms.flatMap(({ kind, rowId }) =>
      kind === 'package' && !account.holdings.terms.some((term) => term.rowId === rowId) ? rowId : [],
    ),
  );
  const vacated = vacatedRowIds.length > 0 && deletePackageRows(tx.db, { ids: vacatedRowIds });
  const written = write(tx.db, {
    versions: JSON.stringify(versions.map(({ row }) => row)),
    ownerships: versions.map(({ owned }) => JSON.stringify(owned)).join('\n'),
    history: JSON.stringify(history.map(historyRow)),
    terms: JSON.stringify(terms),
  }).catch((error: unknown) => {
    if (history.length > 0) tx.services.metrics.historyFailures.inc();
    throw error;
  });
  const bookings = changed.flatMap(({ account, stored }) => bookingsToSave(account, stored.holdings));
  const overlays = changed.flatMap(({ account, stored }) =>
    changedItems(stored.holdings.overlays, account.holdings.overlays),
  );
  const [grants, blocks] = [
    overlays.filter(({ kind }) => kind === 'grant'),
    overlays.filter(({ kind }) => kind === 'block'),
  ];
  await Promise.all([
    vacated,
    written,
    bookings.length > 0 && writeBookings(tx.db, { bookings: JSON.stringify(bookings) }),
    grants.length > 0 && writeGrants(tx.db, { grants: JSON.stringify(grants) }),
    blocks.length > 0 && writeBlocks(tx.db, { blocks: JSON.stringify(blocks) }),
    announceBumps(tx, accounts),
  ]);
}
