import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../../platform/database/database.ts';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import { type Instant, instantFromPostgres } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Booking } from '../model/booking.ts';
import type { LaterMapping, Records } from '../model/recall.ts';
import type { Block, GrantTerm, ProductTerm } from '../model/term.ts';
import { parseBlocks, selectBlocksHeldAt } from './blocks.ts';
import { parseBookings, selectBookings } from './bookings.ts';
import { parseGrants, selectGrantsGivenBy } from './grants.ts';
import { parseTerms, selectAllTerms } from './terms.ts';

// What `model/recall.ts` needs to wind a company back to a past instant.

interface Question {
  ids: readonly Uuid[];
  at: Instant;
}

interface Row {
  companyId: Uuid;
  terms: ProductTerm[] | null;
  grants: GrantTerm[] | null;
  blocks: Block[] | null;
  bookings: Booking[] | null;
  entriesBefore: Records['entriesBefore'] | null;
  entriesAfter: Records['entriesAfter'] | null;
}

const OWN_ID = sql`head.company_id`;

// An adopted entry has no caller, and its payload may hold anything.
const ENTRIES = sql`(
  select entity_type as kind, entity_key as key, previous_status, payload_json as payload, created_at, seq
  from entitlement_history
  where company_id = ${OWN_ID} and entity_type in ('package', 'addon') and caller is not null) entry`;

/**
 * A booking's row does not say when the booking was made, so the first history entry after `at` that names it decides. If that
 * entry withdraws or carries out the booking, the booking was pending at `at`. With no such entry, the booking's state today decides.
 */
function wasPendingAt(at: RawBuilder<Instant>): RawBuilder<unknown> {
  return sql`company_bookings.at > ${at} and coalesce((
    select jsonb_object_agg(booking_id, list <> 'booked' order by seq desc)
    from ${ENTRIES}, unnest(array['booked', 'withdrawn', 'carriedOut']) list,
      lateral (select item ->> 'id' as booking_id from jsonb_array_elements(payload -> list) item) named
    where created_at > ${at}) -> id::text, to_jsonb(state = 'pending'))::boolean`;
}

// One statement, so that the terms and the history that winds them back are of one version.
const selectRecords = prepare(
  (param: Params<Question>) => sql<Row>`
    select company_id, ${selectAllTerms(OWN_ID)} as terms, ${selectGrantsGivenBy(OWN_ID, param('at'))} as grants,
      ${selectBlocksHeldAt(OWN_ID, param('at'))} as blocks, ${selectBookings(OWN_ID, wasPendingAt(param('at')))} as bookings,
      (select json_agg(latest) from (
        select distinct on (kind, key) kind, key, payload ->> 'startsAt' as "startsAt", payload ->> 'endsAt' as "endsAt",
          created_at::text as "createdAt"
        from ${ENTRIES} where created_at <= ${param('at')} order by kind, key, seq desc) latest
      ) as entries_before,
      (select json_agg(earliest order by seq) from (
        select distinct on (kind, key, "formerKey") kind, key, previous_status as "previousStatus", seq,
          case when kind = 'package' then nullif(payload ->> 'formerKey', key) end as "formerKey"
        from ${ENTRIES} where created_at > ${param('at')} order by kind, key, "formerKey", seq) earliest
      ) as entries_after
    from company_entitlement_versions head where company_id = ${param.anyOf('ids')}`,
);

export async function readRecords(db: Db, question: Question): Promise<(Records & { companyId: Uuid })[]> {
  return (await selectRecords(db, question)).map((row) => ({
    companyId: row.companyId,
    terms: parseTerms(row.terms),
    overlays: [...parseGrants(row.grants), ...parseBlocks(row.blocks)],
    bookings: parseBookings(row.bookings),
    entriesBefore: (row.entriesBefore ?? []).map((entry) => ({
      ...entry,
      createdAt: instantFromPostgres(entry.createdAt),
    })),
    entriesAfter: row.entriesAfter ?? [],
  }));
}

export const selectLaterMappings = prepare(
  (param: Params<{ at: Instant }>) => sql<LaterMapping>`
    select kind, mapping.key, modules.key as module_key from (
      select 'package' as kind, key, module_id, package_modules.created_at from package_modules join packages on id = package_id
      union all
      select 'addon', key, module_id, addon_modules.created_at from addon_modules join addons on id = addon_id
    ) mapping join modules on modules.id = module_id
    where mapping.created_at > ${param('at')}`,
);
