import { setTimeout as sleep } from 'node:timers/promises';
import { type Context, perService, systemContext } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { readClock } from '../../platform/database/expressions.ts';
import { isInTransaction } from '../../platform/database/transaction.ts';
import { CoreError, found, notFound } from '../../platform/errors.ts';
import { byCompany, fillGaps, loader, loaderWithArgs, sharedLoader } from '../../platform/graphql/loaders.ts';
import { memoised } from '../../platform/values/objects.ts';
import { type Instant, instantFromMs, isBefore } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Catalog } from '../catalog/model.ts';
import { foresee, foreseeHoldings, foreseeLosses } from './model/foresee.ts';
import type { View } from './model/head.ts';
import { type LaterMapping, type Records, recallCatalog, recallHoldings } from './model/recall.ts';
import type { Current, Entitlements, Loss } from './model/resolve.ts';
import type { Basis } from './model/sources.ts';
import type { GrantTerm } from './model/term.ts';
import { selectEndedGrants } from './store/grants.ts';
import { readIfSettled, type StoredLimits, selectCompanyIds, selectLimits } from './store/heads.ts';
import { isCatalogStill, readPast, selectLosses } from './store/past.ts';
import { readRecords, selectLaterMappings } from './store/records.ts';
import { readViews, settleAndView, viewsAheadOfBacklog } from './upkeep/fresh-views.ts';
import { retryWhileLocked, settleUnlocked } from './upkeep/settle.ts';

// The way in for every read of single companies. Each answer shows all that time and the catalog have changed so far,
// and is of one version. An unknown company is a `not_found` error.

/** All that the ledger knows of a company. */
export const loadView = loader<Uuid, View>('terms', readViews);

/** What the companies of one request own. For a settled company that is one row. */
export const loadEntitlements = loader<Uuid, Current>('entitlements', async (context, ids) => {
  const stored = await readIfSettled(context.db, ids);
  const all = await fillGaps(ids, stored, (stale) => readViews(context, stale));
  return all.map((current) => current ?? notFound('company'));
});

const sharedReader = perService((services) => ({ ...systemContext(services), db: services.database.entitlements }));

const loadWithoutLock = sharedLoader('sharedEntitlements', 500, async (services, ids: readonly Uuid[]) => {
  const stored = await readIfSettled(services.database.entitlements, ids);
  return fillGaps(ids, stored, (stale) => viewsAheadOfBacklog(sharedReader(services), stale));
});

const loadBySettling = sharedLoader<Uuid, View | undefined>('sharedSettling', 500, (services, ids) =>
  settleAndView(sharedReader(services), ids),
);

/** What one company owns, batched with the access checks of other requests. */
export function readEntitlements(context: Context, companyId: Uuid): Promise<Current> {
  if (isInTransaction(context)) return loadEntitlements(context, companyId);
  const retry = async () => (await loadBySettling(context, companyId)) ?? loadWithoutLock(context, companyId);
  return loadWithoutLock(context, companyId).then((current) => current ?? retryWhileLocked(context, retry));
}

/** Call this before reading companies' history or grants from their tables. */
export async function ensureSettled(context: Context, ids: readonly Uuid[]): Promise<void> {
  await Promise.all(ids.map((id) => loadEntitlements(context, id)));
}

export type { StoredLimits };

/** The limits as stored, for a write that holds a lock of its own. After `isStale`, call `refreshLimits` and read again. */
export function readLimits(db: Db, ids: readonly Uuid[]): Promise<StoredLimits[]> {
  return selectLimits(db, { ids });
}

export async function refreshLimits(context: Context, companyId: Uuid): Promise<void> {
  const ids = [companyId];
  found((await selectCompanyIds(context.db, { ids }))[0], 'company');
  await retryWhileLocked(
    context,
    async () => (await readIfSettled(context.db, ids))[0] ?? (await settleUnlocked(context, ids))[0],
  );
}

/** What a company once had and a view leaves out. */
export interface PastSources {
  endedGrants: GrantTerm[];
  losses: Loss[];
}

/** Load a company's view first, so that these include all that has ended by then. */
export const loadPastSources = loader<Uuid, PastSources>('pastSources', async ({ db }, ids) => {
  const [grants, losses] = await Promise.all([selectEndedGrants(db, { ids }), selectLosses(db, { ids, until: null })]);
  const lossesOf = byCompany(ids, losses);
  return byCompany(ids, grants).map((endedGrants, index) => ({ endedGrants, losses: lossesOf[index] ?? [] }));
});

/** The instant is earlier than anything recorded for the company. */
export interface Unrecorded {
  recordsSince: Instant;
}

/** What a company owned at a past instant, which never changes, or will own at a future instant if nobody changes anything. */
export const loadEntitlementsAt = loaderWithArgs<Uuid, Instant, Entitlements | Unrecorded>(
  'entitlementsAt',
  async (context, ids, at) => {
    const after = await firstInstantAfter(context.db, at);
    return retryWhileLocked(context, async () => {
      // Asked first, so that a catalog change is either followed below, or dated later.
      const mayClose = await isCatalogStill(context.db);
      const views = await readViews(context, ids);
      const pastIds = views.flatMap((view) =>
        view instanceof CoreError || isBefore(view.now, at) ? [] : view.companyId,
      );
      const pasts = pastIds.length > 0 ? await readPast(context.db, { ids: pastIds, at, after }, { mayClose }) : [];
      if (pasts.some(({ isFinal }) => !isFinal)) return undefined;
      return views.map((view) => {
        if (view instanceof CoreError) return view;
        const past = pasts.find(({ companyId }) => companyId === view.companyId);
        if (!past) return foresee(view, at);
        return past.owned ? { ...past, at } : { recordsSince: past.recordsSince };
      });
    });
  },
);

/** A company at another instant, which is `now` here. Of a past instant, only `owned` is certain. */
export interface ViewAt extends Basis, Pick<View, 'now' | 'owned'> {
  isPast: boolean;
  past: PastSources;
}

/** What lies behind an answer of `loadEntitlementsAt`. */
export async function loadViewAt(context: Context, answer: Entitlements, at: Instant): Promise<ViewAt> {
  const { companyId, owned } = answer;
  const view = await loadView(context, companyId);
  const { catalog, isErased, companyCreatedAt } = view;
  const common = { now: at, owned, companyCreatedAt };
  if (answer.entitlementVersion === null) {
    const { endedGrants, losses } = await loadPastSources(context, companyId);
    const past = { endedGrants, losses: [...losses, ...foreseeLosses(view, at)] };
    return { ...common, isPast: false, isErased, catalog, holdings: foreseeHoldings(view, at), past };
  }
  const { records, laterMappings, catalogThen, losses } = await loadRecords(context, companyId, at);
  return {
    ...common,
    isPast: true,
    // An erasure that takes the fallback away is a version of its own.
    isErased: isErased && !isBefore(at, view.updatedAt),
    catalog: catalogThen(catalog),
    holdings: recallHoldings(records, owned, laterMappings, at),
    past: { endedGrants: [], losses },
  };
}

interface Recorded {
  records: Records;
  losses: Loss[];
  laterMappings: LaterMapping[];
  /** Worked out once for all the companies of a batch. */
  catalogThen(today: Catalog): Catalog;
}

const loadRecords = loaderWithArgs<Uuid, Instant, Recorded>('records', async ({ db }, ids, at) => {
  const [records, losses, laterMappings] = await Promise.all([
    readRecords(db, { ids, at }),
    selectLosses(db, { ids, until: at }),
    selectLaterMappings(db, { at }),
  ]);
  const catalogThen = memoised((catalog: Catalog) => recallCatalog(catalog, laterMappings, at));
  const lossesOf = byCompany(ids, losses);
  return byCompany(ids, records).map(([own], index) =>
    own ? { records: own, laterMappings, catalogThen, losses: lossesOf[index] ?? [] } : notFound('company'),
  );
});

/** The next millisecond. If `at` is now, this waits for the clock to get there. Only a test's clock stands still. */
async function firstInstantAfter(db: Db, at: Instant): Promise<Instant> {
  const isNow = async () => (await readClock(db)) === at;
  const standsStill = (await isNow()) && (await sleep(2).then(isNow));
  return standsStill ? at : instantFromMs(Date.parse(at) + 1);
}
