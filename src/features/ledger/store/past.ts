import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../../platform/database/database.ts';
import { isReadOnly } from '../../../platform/database/failures.ts';
import { LOCKS } from '../../../platform/database/locks.ts';
import { type Params, prepare } from '../../../platform/database/prepare.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Loss, Snapshot } from '../model/resolve.ts';
import { HAS_FOLLOWED } from './backlog.ts';

// An answer about the past must never change. A write is dated when it takes the company's lock, and shows only when it
// commits, and the database's clock can step back. So before it answers for an instant within the current version,
// a read takes that lock and moves `earliest_write_at` past the instant.

export interface Question {
  ids: readonly Uuid[];
  at: Instant;
  /** The first instant that a write may still have. */
  after: Instant;
}

export type Past = { companyId: Uuid; recordsSince: Instant; isFinal: boolean } & (Snapshot | { owned: null });

const selectIfCatalogStill = prepare(
  () => sql`select where pg_try_advisory_xact_lock_shared(${sql.lit(LOCKS.catalog)}, 0)`,
);

/** False while a catalog change is on its way, which could be dated before any instant that is asked about. */
export async function isCatalogStill(db: Db): Promise<boolean> {
  return (await selectIfCatalogStill(db, {})).length > 0;
}

function isSettledThrough(at: RawBuilder<Instant>): RawBuilder<unknown> {
  return sql`(next_change_at <= ${at}) is not true and ${HAS_FOLLOWED}`;
}

const closePast = prepare(
  (param: Params<Question>) => sql`
    update company_entitlement_versions set earliest_write_at = ${param('after')} where company_id = any(array(
      select company_id from company_entitlement_versions
      where company_id = ${param.anyOf('ids')} and updated_at <= ${param('at')}
        and (earliest_write_at >= ${param('after')}) is not true and ${isSettledThrough(param('at'))}
      for no key update skip locked))`,
);

const selectPast = prepare(
  (param: Params<Question & { takesWrites: boolean }>) => sql<Past>`
    select head.company_id, records_since, past.*, head.updated_at > ${param('at')} or case
        when ${param('takesWrites')} then earliest_write_at >= ${param('after')} else ${isSettledThrough(param('at'))}
      end is true as is_final
    from company_entitlement_versions head
    left join lateral (
      select entitlement_version, updated_at, state as owned from entitlement_snapshots
      where company_id = head.company_id and updated_at <= ${param('at')} and records_since <= ${param('at')}
      order by entitlement_version desc limit 1
    ) past on true
    where head.company_id = ${param.anyOf('ids')}`,
);

/** What each company owned at an instant. It expects the companies settled, and `mayClose` from `isCatalogStill` before that. */
export async function readPast(db: Db, question: Question, { mayClose }: { mayClose: boolean }): Promise<Past[]> {
  let takesWrites = true;
  try {
    if (mayClose) await closePast(db, question);
  } catch (error) {
    if (!isReadOnly(error)) throw error;
    takesWrites = false;
  }
  return selectPast(db, { ...question, takesWrites });
}

/** Each module's last loss, among the versions up to `until`. Null is all versions. */
export const selectLosses = prepare(
  (param: Params<{ ids: readonly Uuid[]; until: Instant | null }>) => sql<Loss & { companyId: Uuid }>`
    select company_id, module_key, at, array(
      select entity_key from entitlement_history
      where company_id = loss.company_id and created_at = at and entitlement_version = next_version
    ) as causes
    from (
      select distinct on (company_id, module_key) company_id, module_key, at, next_version
      from (
        select company_id, state -> 'modules' as had, lead(state -> 'modules') over versions as kept,
          lead(updated_at) over versions as at, lead(entitlement_version) over versions as next_version
        from entitlement_snapshots where company_id = ${param.anyOf('ids')} and (updated_at > ${param('until')}) is not true
        window versions as (partition by company_id order by entitlement_version)
      ) change, json_array_elements_text(had) module_key
      where had::text <> kept::text and not kept::jsonb ? module_key
      order by company_id, module_key, next_version desc
    ) loss`,
);
