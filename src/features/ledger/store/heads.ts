import { sql } from 'kysely';
import type { Db } from '../../../platform/database/database.ts';
import { NOW } from '../../../platform/database/expressions.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Limit } from '../model/limits.ts';
import type { Current } from '../model/resolve.ts';
import { HAS_FOLLOWED } from './backlog.ts';

// Reads of the version row alone, for the two paths that cannot afford to load terms.

const selectSettled = prepare(
  (param: ByIds) => sql<Current>`
    select company_id, entitlement_version, updated_at, state as owned, next_change_at as valid_until,
      round(date_part('epoch', next_change_at - ${NOW}) * 1000) as valid_for_ms
    from company_entitlement_versions
    where company_id = ${param.anyOf('ids')} and (next_change_at <= ${NOW}) is not true and ${HAS_FOLLOWED}`,
);

/** What each company owns, unless it has a start, an end or a catalog change waiting to be applied. */
export async function readIfSettled(db: Db, ids: readonly Uuid[]): Promise<(Current | undefined)[]> {
  const rows = new Map((await selectSettled(db, { ids })).map((row) => [row.companyId, row]));
  return ids.map((id) => rows.get(id));
}

export interface StoredLimits {
  companyId: Uuid;
  limits: Limit[];
  /** The limits are out of date until the company is settled. */
  isStale: boolean;
  isErased: boolean;
  /** The whole company is blocked. */
  isBlocked: boolean;
  now: Instant;
  /** The catalog's stamp. */
  stamp: Uuid;
}

export const selectLimits = prepare(
  (param: ByIds) => sql<StoredLimits>`
    with moment as materialized (select ${NOW} as now, stamp from catalog_stamp)
    select company_id, limits, (next_change_at <= now) is true or not ${HAS_FOLLOWED} as is_stale, is_erased, is_blocked, now, stamp
    from moment, company_entitlement_versions where company_id = ${param.anyOf('ids')}`,
  { writesNothing: true },
);

export const selectCompanyIds = prepare(
  (param: ByIds) => sql<{ id: Uuid }>`select id from companies where id = ${param.anyOf('ids')}`,
);
