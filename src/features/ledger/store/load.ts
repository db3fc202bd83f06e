import { type RawBuilder, sql } from 'kysely';
import type { Context, TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { found } from '../../../platform/errors.ts';
import { groupBy } from '../../../platform/values/objects.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Legacy, parseLegacy, selectLegacy } from '../legacy/rows.ts';
import type { Booking } from '../model/booking.ts';
import type { Head, Moment } from '../model/head.ts';
import { type Holdings, inReadingOrder } from '../model/holdings.ts';
import type { Block, GrantTerm, ProductTerm } from '../model/term.ts';
import { MOMENT, type MomentRow, momentOf } from './backlog.ts';
import { parseBlocks, selectCurrentBlocks } from './blocks.ts';
import { parseBookings, selectBookings } from './bookings.ts';
import { parseGrants, selectCurrentGrants } from './grants.ts';
import { parseTerms, selectCurrentTerms, selectTermRows } from './terms.ts';

/** A company as it is stored. */
export interface StoredCompany {
  head: Head;
  holdings: Holdings;
  /** Whether the terms have been made from what an earlier release or service wrote. */
  isConverted: boolean;
  /** Whether the specified rows may say something that the terms do not: before conversion, or after an edit by hand. */
  needsTakeUp: boolean;
  /** Those rows, if they were loaded. */
  legacy: Legacy | null;
}

export interface Loaded {
  moment: Moment;
  /** A company that is unknown, or has no version row yet, is left out. */
  companies: StoredCompany[];
}

interface CompanyRow extends Head, Pick<StoredCompany, 'isConverted' | 'needsTakeUp' | 'legacy'> {
  terms: ProductTerm[] | null;
  bookings: Booking[] | null;
  grants: GrantTerm[] | null;
  blocks: Block[] | null;
}

type Row = MomentRow & (CompanyRow | { companyId: null });

const OWN_ID = sql`head.company_id`;
const NEEDS_TAKE_UP = sql`(not is_converted or has_edits_by_hand or head.state is null)`;

// One statement, so that even with no lock all that it gives is of one version. The list of
// the backlog can be long, so only the first row has it.
function selecting(
  terms: RawBuilder<unknown>,
  legacy: RawBuilder<unknown>,
): (db: Db, args: { ids: readonly Uuid[] }) => Promise<Row[]> {
  return prepare(
    (param: ByIds) => sql<Row>`
      with moment as materialized (${MOMENT})
      select now, stamp, case when row_number() over () = 1 then backlog_ids end as backlog_ids,
        company_id, entitlement_version, updated_at, updated_by, state as owned, limits, next_change_at, records_since,
        earliest_write_at, is_erased, coalesce(catalog_seq, 0) as catalog_seq, is_converted, ${NEEDS_TAKE_UP} as needs_take_up,
        ${terms} as terms, ${selectBookings(OWN_ID)} as bookings,
        ${selectCurrentGrants(OWN_ID)} as grants, ${selectCurrentBlocks(OWN_ID)} as blocks, ${legacy} as legacy, company.*
      from moment left join company_entitlement_versions head on company_id = ${param.anyOf('ids')}
      left join lateral (
        select created_at as company_created_at, status as company_status from companies where id = head.company_id limit 1
      ) company on true`,
    { writesNothing: true },
  );
}

const selectWithoutTerms = selecting(sql`null`, sql`null`);
const selectWithTerms = selecting(selectCurrentTerms(OWN_ID), sql`null`);
const selectWithRows = selecting(
  selectCurrentTerms(OWN_ID),
  sql`case when ${NEEDS_TAKE_UP} then ${selectLegacy(sql`head`)} end`,
);

/** `withRows` adds the specified rows of the companies that need them. */
export async function load(context: Context, ids: readonly Uuid[], { withRows = false } = {}): Promise<Loaded> {
  const rows = await (withRows ? selectWithRows : selectWithTerms)(context.db, { ids });
  return (await loadedFrom(context, rows, (row) => parseTerms(row.terms))) ?? load(context, ids, { withRows });
}

/** Quicker, but in two statements, so what it gives is of one version only for companies that the transaction has locked. */
export async function loadLocked(tx: TxContext, ids: readonly Uuid[]): Promise<Loaded> {
  const [rows, terms] = await Promise.all([selectWithoutTerms(tx.db, { ids }), selectTermRows(tx.db, { ids })]);
  const termsOf = groupBy(terms, ({ companyId }) => companyId);
  return (await loadedFrom(tx, rows, ({ companyId }) => termsOf.get(companyId) ?? [])) ?? loadLocked(tx, ids);
}

async function loadedFrom(
  context: Context,
  rows: Row[],
  termsOf: (row: CompanyRow) => ProductTerm[],
): Promise<Loaded | undefined> {
  const moment = await momentOf(context, found(rows[0], 'catalog stamp'));
  return moment && { moment, companies: rows.flatMap((row) => (row.companyId ? storedOf(row, termsOf(row)) : [])) };
}

function storedOf(row: CompanyRow, terms: ProductTerm[]): StoredCompany {
  const { companyId, entitlementVersion, updatedAt, updatedBy, owned, limits, nextChangeAt, recordsSince } = row;
  const { earliestWriteAt, isErased, catalogSeq, isConverted, needsTakeUp, legacy, companyCreatedAt, companyStatus } =
    row;
  return {
    head: {
      companyId,
      entitlementVersion,
      updatedAt,
      updatedBy,
      owned,
      limits,
      nextChangeAt,
      recordsSince,
      earliestWriteAt,
      isErased,
      catalogSeq,
      companyCreatedAt,
      companyStatus,
    },
    holdings: {
      terms: inReadingOrder(terms),
      archived: [],
      bookings: parseBookings(row.bookings),
      overlays: [...parseGrants(row.grants), ...parseBlocks(row.blocks)],
    },
    isConverted,
    needsTakeUp,
    legacy: legacy && parseLegacy(legacy),
  };
}
