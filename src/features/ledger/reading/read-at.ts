import { setTimeout as sleep } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { readClock } from '../../../platform/database/expressions.ts';
import { isReadOnly } from '../../../platform/database/failures.ts';
import { LOCKS } from '../../../platform/database/locks.ts';
import { anyOf, type Params, prepare } from '../../../platform/database/prepare.ts';
import { CoreError } from '../../../platform/errors.ts';
import { loaderWithArgs } from '../../../platform/graphql/loaders.ts';
import { type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { readCatalog } from '../../catalog/store.ts';
import { project } from '../rules/project.ts';
import { type Current, resolve, type Snapshot } from '../rules/state.ts';
import { HAS_FOLLOWED } from '../storage/backlog.ts';
import { readHoldings } from './load-holdings.ts';
import { readAllCurrent, whenFree } from './read-current.ts';

/** What a company owns at some instant. A projection into the future has no version. */
export interface Entitlements
  extends Omit<Snapshot, 'entitlementVersion'>,
    Partial<Pick<Current, 'validUntil' | 'validForMs'>> {
  /** The instant that was asked for, unless it is now. */
  at?: Instant;
  entitlementVersion: number | null;
}

/** The instant is earlier than anything recorded for the company. */
export interface Unrecorded {
  recordsSince: Instant;
}

type Past = Unrecorded & { companyId: Uuid; isFinal: boolean } & (Snapshot | { state: null });

interface Asked {
  ids: readonly Uuid[];
  at: Instant;
  isCatalogStill: boolean;
}

// A write is dated when it takes the company's lock, and shows when it commits. So the past is final
// only if a later version exists, or if nobody holds that lock, the version read is still the newest, and
// no catalog change was on its way.
function pastReader(locking: RawBuilder<unknown>): (db: Db, args: Asked) => Promise<Past[]> {
  return prepare(
    (param: Params<Asked>) => sql<Past>`
      select versions.company_id, records_since, past.*, versions.updated_at > ${param('at')} or ${param('isCatalogStill')} and exists (
          select from company_entitlement_versions newest
          where company_id = versions.company_id and entitlement_version = versions.entitlement_version
            and (next_change_at <= ${param('at')}) is not true and ${HAS_FOLLOWED} ${locking}
        ) as is_final
      from company_entitlement_versions versions
      left join lateral (
        select entitlement_version, updated_at, state from entitlement_snapshots
        where company_id = versions.company_id and updated_at <= ${param('at')} and records_since <= ${param('at')}
        order by entitlement_version desc limit 1
      ) past on true
      where versions.company_id = ${anyOf(param('ids'))}`,
  );
}

const selectPast = pastReader(sql`for share skip locked`);
const selectPastReadOnly = pastReader(sql``);

const selectIfCatalogStill = prepare(
  () => sql`select where pg_try_advisory_xact_lock_shared(${sql.lit(LOCKS.catalog)}, 0)`,
);

type Answer = Entitlements | Unrecorded | CoreError;

export const loadAt = loaderWithArgs<Uuid, Instant, Entitlements | Unrecorded>(
  'entitlementsAt',
  async (context, ids, at) => {
    const now = await readClock(context.db);
    if (isBefore(now, at)) return foresee(context, ids, at);
    // Until the clock has moved on, a write could still be dated `at`.
    if (now === at) await sleep(2);
    return whenFree(context, () => recall(context, ids, at));
  },
);

async function recall(context: Context, ids: readonly Uuid[], at: Instant): Promise<Answer[] | undefined> {
  // First, so that a change that is not on its way then is either followed below or dated later.
  const asked = { ids, at, isCatalogStill: (await selectIfCatalogStill(context.db, {})).length > 0 };
  const current = await readAllCurrent(context, ids);
  const rows = await selectPast(context.db, asked).catch((error: unknown) => {
    if (!isReadOnly(error)) throw error;
    return selectPastReadOnly(context.db, asked);
  });
  if (rows.some(({ isFinal }) => !isFinal)) return undefined;
  const pasts = new Map(rows.map((row) => [row.companyId, row]));
  return current.map((snapshot) => {
    if (snapshot instanceof CoreError) return snapshot;
    const past = pasts.get(snapshot.companyId);
    return past?.state ? { ...past, at } : { recordsSince: past?.recordsSince ?? snapshot.updatedAt };
  });
}

async function foresee(context: Context, ids: readonly Uuid[], at: Instant): Promise<Answer[]> {
  const current = await readAllCurrent(context, ids);
  const [held, catalog] = await Promise.all([readHoldings(context.db, ids), readCatalog(context)]);
  return current.map((snapshot, index) => {
    const own = held[index];
    if (snapshot instanceof CoreError) return snapshot;
    const future = own && !(own instanceof CoreError) ? project(own.holdings, at) : undefined;
    const changes = future && { updatedAt: future.changedAt, state: resolve(future.holdings, catalog) };
    return { ...snapshot, ...changes, at, entitlementVersion: null, validUntil: null, validForMs: null };
  });
}
