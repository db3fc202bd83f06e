import { type RawBuilder, sql } from 'kysely';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { ROW_TABLES } from '../legacy/rows.ts';

/** Assignments that take personal data out of a column, and leave the rest. */
export interface Scrubbers {
  actor(column: string): RawBuilder<unknown>;
  source: RawBuilder<unknown>;
}

/** The statements that take a company's free text out of the ledger, and mark its version row as erased. */
export function scrubStatements(companyId: Uuid, { actor, source }: Scrubbers): RawBuilder<unknown>[] {
  const ours = sql`where company_id = ${companyId}`;
  return [
    sql`update company_terms set external_reference = null, subscription_id = null, region = null, ${source} ${ours}`,
    sql`update company_bookings set reason = null, details = details - 'displaced', ${actor('changedBy')} ${ours}`,
    sql`update company_blocks set reason = null, ${actor('createdBy')} ${ours}`,
    ...Object.values(ROW_TABLES).map(
      (table) => sql`
        update ${sql.table(table)} set external_reference = null, ${source}, ${actor('createdBy')}, ${actor('updatedBy')} ${ours}`,
    ),
    sql`update company_entitlement_versions set is_erased = true, ${actor('updatedBy')} ${ours}`,
    // An adopted entry has no caller, and its payload may hold anything.
    sql`update entitlement_history set reason = null, ${source}, ${actor('changedBy')}, payload_json = case
        when caller is null then '{}'
        else regexp_replace(payload_json::text, '"(externalReference|bookedBy)": "([^"\\\\]|\\\\.)*"', '"\\1": null', 'g')::jsonb
      end ${ours}`,
  ];
}
