import { sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../platform/database/database.ts';
import { anyOf, type ByIds, type Params, prepare } from '../../platform/database/prepare.ts';
import { cursorPart } from '../../platform/graphql/connections.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { HistoryEntry } from '../ledger/history.ts';

/** An adopted database has entries from before callers and versions were recorded. */
export interface StoredEntry extends Omit<HistoryEntry, 'caller' | 'changedBy' | 'entitlementVersion'> {
  id: Uuid;
  seq: number;
  caller: string | null;
  changedBy: string | null;
  entitlementVersion: number | null;
}

export const historyPosition = z.tuple([cursorPart.instant, cursorPart.serial]);

export interface HistorySlice {
  limit: number;
  offset?: number;
  after?: z.output<typeof historyPosition>;
}

const selectEntries = prepare(
  (
    param: Params<{ ids: readonly Uuid[]; before: string; seq: number; limit: number; offset: number }>,
  ) => sql<StoredEntry>`
    select entry.* from unnest((select ${param('ids')}::uuid[])) as company (id), lateral (
      select id, seq, company_id, change_type, entity_type, entity_key, previous_status, new_status,
        case when jsonb_typeof(payload_json) = 'object' then payload_json else jsonb_build_object('value', payload_json) end
          as payload,
        source, changed_by, caller, reason, entitlement_version, created_at
      from entitlement_history
      where company_id = company.id
        and (created_at, seq) < ((select ${param('before')}::timestamptz), (select ${param('seq')}::bigint))
      order by created_at desc, seq desc limit (select ${param('limit')}::int) offset (select ${param('offset')}::int)
    ) entry`,
);

/** The same slice of each company's history, newest first. */
export function readHistory(
  db: Db,
  ids: readonly Uuid[],
  { limit, offset = 0, after }: HistorySlice,
): Promise<StoredEntry[]> {
  const [before, seq] = after ?? ['infinity', 0];
  return selectEntries(db, { ids, before, seq, limit, offset });
}

export const countHistory = prepare((param: ByIds, db) =>
  db
    .selectFrom('entitlementHistory')
    .select((eb) => ['companyId', eb.fn.countAll<number>().as('total')])
    .where('companyId', '=', anyOf(param('ids')))
    .groupBy('companyId'),
);
