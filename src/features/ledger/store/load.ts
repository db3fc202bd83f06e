import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { found } from '../../../platform/errors.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Legacy, parseLegacy, selectLegacy } from '../legacy/rows.ts';
import type { Booking } from '../model/booking.ts';
import type { Head, Moment } from '../model/head.ts';
import type { Holdings } from '../model/holdings.ts';
import type { GrantTerm, ProductTerm } from '../model/term.ts';
import { MOMENT, type MomentRow, momentOf } from './backlog.ts';
import { parseBookings, selectBookings } from './bookings.ts';
import { parseGrants, selectCurrentGrants } from './grants.ts';
import { parseTerms, selectCurrentTerms } from './terms.ts';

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
}

type Row = MomentRow & (CompanyRow | { companyId: null });

const OWN_ID = sql`head.company_id`;
const NEEDS_TAKE_UP = sql`(not is_converted or has_edits_by_hand or head.state is null)`;

// One statement, so that even with no lock all that it gives is of one version. The list of
// the backlog can be long, so only the first row has it.
function selecting(legacy: RawBuilder<unknown>): (db: Db, args: { ids: readonly Uuid[] }) => Promise<Row[]> {
  return prepare(
    (param: ByIds) => sql<Row>`
      with moment as materialized (${MOMENT})
      select now, stamp, case when row_number() over () = 1 then backlog_ids end as backlog_ids,
        company_id, entitlement_version, updated_at, updated_by, state as owned, limits, next_change_at, records_since,
        earliest_write_at, is_erased, coalesce(catalog_seq, 0) as catalog_seq, is_converted, ${NEEDS_TAKE_UP} as needs_take_up,
        ${selectCurrentTerms(OWN_ID)} as terms, ${selectBookings(OWN_ID)} as bookings,
        ${selectCurrentGrants(OWN_ID)} as grants, ${legacy} as legacy
      from moment left join company_entitlement_versions head on company_id = ${param.anyOf('ids')}`,
    { writesNothing: true },
  );
}

const selectWithoutRows = selecting(sql`null`);
const selectWithRows = selecting(sql`case when ${NEEDS_TAKE_UP} then ${selectLegacy(sql`head`)} end`);

export async function load(context: Context, ids: readonly Uuid[], { withRows = false } = {}): Promise<Loaded> {
  const rows = await (withRows ? selectWithRows : selectWithoutRows)(context.db, { ids });
  const moment = await momentOf(context, found(rows[0], 'catalog stamp'));
  if (!moment) return load(context, ids, { withRows });
  return { moment, companies: rows.flatMap((row) => (row.companyId === null ? [] : storedOf(row))) };
}

function storedOf(row: CompanyRow): StoredCompany {
  const { companyId, entitlementVersion, updatedAt, updatedBy, owned, limits, nextChangeAt, recordsSince } = row;
  const { earliestWriteAt, isErased, catalogSeq, isConverted, needsTakeUp, legacy } = row;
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
    },
    holdings: {
      terms: parseTerms(row.terms),
      archived: [],
      bookings: parseBookings(row.bookings),
      grants: parseGrants(row.grants),
    },
    isConverted,
    needsTakeUp,
    legacy: legacy && parseLegacy(legacy),
  };
}
