import { sql } from 'kysely';
import type { Context } from '../../../platform/context.ts';
import { readClock } from '../../../platform/database/expressions.ts';
import { anyOf, type Params, prepare } from '../../../platform/database/prepare.ts';
import { CoreError } from '../../../platform/errors.ts';
import { loaderWithArgs } from '../../../platform/graphql/loaders.ts';
import { groupBy } from '../../../platform/objects.ts';
import { type Instant, isBefore } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import { readCatalog } from '../../catalog/store.ts';
import { resolve, type Snapshot } from '../rules/state.ts';
import { timeline } from '../rules/timeline.ts';
import { selectTerms } from '../select-terms.ts';
import { readAllCurrent } from './read-current.ts';

/** What a company owns at some instant. A projection into the future has no version. */
export interface Entitlements extends Omit<Snapshot, 'entitlementVersion'> {
  entitlementVersion: number | null;
}

/** The instant is earlier than anything recorded for the company. */
export interface Unrecorded {
  recordsSince: Instant;
}

const selectPast = prepare(
  (param: Params<{ ids: readonly Uuid[]; at: Instant }>) => sql<
    Unrecorded & { companyId: Uuid } & (Snapshot | { state: null })
  >`
    select versions.company_id, records_since, past.* from company_entitlement_versions versions
    left join lateral (
      select entitlement_version, updated_at, state from entitlement_snapshots
      where company_id = versions.company_id and updated_at <= ${param('at')} and records_since <= ${param('at')}
      order by entitlement_version desc limit 1
    ) past on true
    where versions.company_id = ${anyOf(param('ids'))}`,
);

export const loadAt = loaderWithArgs<Uuid, Instant, Entitlements | Unrecorded>(
  'entitlementsAt',
  async (context, ids, at) => {
    // The clock is read first, so that whatever passed before `now` is settled by the next line.
    const now = await readClock(context.db);
    const current = await readAllCurrent(context, ids);
    const answerFor = isBefore(now, at) ? await projector(context, ids, at) : await recaller(context, ids, at);
    return current.map((snapshot) => (snapshot instanceof CoreError ? snapshot : answerFor(snapshot)));
  },
);

type Answer = (current: Snapshot) => Entitlements | Unrecorded;

async function recaller({ db }: Context, ids: readonly Uuid[], at: Instant): Promise<Answer> {
  const rows = new Map((await selectPast(db, { ids, at })).map((row) => [row.companyId, row]));
  return ({ companyId, updatedAt }) => {
    const row = rows.get(companyId);
    return row?.state ? row : { recordsSince: row?.recordsSince ?? updatedAt };
  };
}

async function projector(context: Context, ids: readonly Uuid[], at: Instant): Promise<Answer> {
  const [rows, catalog] = await Promise.all([selectTerms(context.db, { ids }), readCatalog(context)]);
  const terms = groupBy(rows, (term) => term.companyId);
  return ({ companyId, updatedAt, state }) => {
    const step = timeline(terms.get(companyId) ?? []).findLast((change) => !isBefore(at, change.at));
    return {
      companyId,
      entitlementVersion: null,
      updatedAt: step?.at ?? updatedAt,
      state: step ? resolve(step.terms, catalog) : state,
    };
  };
}
