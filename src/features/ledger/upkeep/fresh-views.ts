import type { Context } from '../../../platform/context.ts';
import { isReadOnly } from '../../../platform/database/failures.ts';
import { isInTransaction } from '../../../platform/database/transaction.ts';
import { type CoreError, notFound } from '../../../platform/errors.ts';
import { fillGaps } from '../../../platform/graphql/loaders.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Account } from '../model/account.ts';
import { isDue, type Moment, unfollowedBy, type View } from '../model/head.ts';
import { selectCompanyIds } from '../store/heads.ts';
import type { StoredCompany } from '../store/load.ts';
import { peekAtAccounts } from '../store/open.ts';
import { retryWhileLocked, settleUnlocked } from './settle.ts';

/** Undefined means that the company has to be settled, and somebody else has its lock. */
type Attempt = View | CoreError | undefined;

/** A view of each company. A stale company is settled and saved first. */
export function readViews(context: Context, ids: readonly Uuid[]): Promise<(View | CoreError)[]> {
  return retryWhileLocked(context, async () => {
    const isSettled = ({ head, isConverted }: StoredCompany, moment: Moment) =>
      isConverted && !isDue(head, moment) && unfollowedBy(head, moment).length === 0;
    const views = inOrder(ids, await peekAtAccounts(context, ids, isSettled));
    const all = await fillGaps(ids, views, (stale) => settleAndView(context, stale));
    return all.every((view) => view !== undefined) ? all : undefined;
  });
}

/**
 * Views of the companies that wait only for the backlog. Their versions are the same whenever they come to be saved,
 * so this saves nothing, which would cost ten times the read.
 */
export async function viewsAheadOfBacklog(context: Context, ids: readonly Uuid[]): Promise<(View | undefined)[]> {
  return inOrder(ids, await peekAtAccounts(context, ids, ({ head }, moment) => !isDue(head, moment)));
}

/** The slow way, for companies that are stale or unknown. */
export async function settleAndView(context: Context, ids: readonly Uuid[]): Promise<Attempt[]> {
  const known = (await selectCompanyIds(context.db, { ids })).map(({ id }) => id);
  const unsaved = (error: unknown) => {
    if (!isReadOnly(error) || isInTransaction(context)) throw error;
    // A primary that takes no writes still serves reads: time gives the same versions whenever they come to be saved.
    return peekAtAccounts(context, known);
  };
  const views = inOrder(ids, known.length > 0 ? await settleUnlocked(context, known).catch(unsaved) : []);
  return ids.map((id, index) => (known.includes(id) ? views[index] : notFound('company')));
}

function inOrder(ids: readonly Uuid[], accounts: Account[]): (View | undefined)[] {
  const views = new Map(accounts.map(({ companyId, view }) => [companyId, view]));
  return ids.map((id) => views.get(id));
}
