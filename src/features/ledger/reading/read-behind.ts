import type { Context } from '../../../platform/context.ts';
import { groupBy } from '../../../platform/values/objects.ts';
import { isBefore, notBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Current } from '../rules/state.ts';
import { readMoment } from '../storage/backlog.ts';
import { selectTerms } from '../storage/select-terms.ts';
import { Account } from '../writing/account.ts';
import { peekAtVersions } from '../writing/open-accounts.ts';

/**
 * The versions of those companies that wait only for the backlog. They are the same whenever they come to be saved,
 * so this takes no lock and saves nothing, which would cost ten times the read.
 */
export async function readBehind(context: Context, ids: readonly Uuid[]): Promise<Current[]> {
  // In this order. Any write since the moment has followed its backlog, so a row that is still behind fits the terms.
  const moment = await readMoment(context);
  const [rows, versions] = await Promise.all([selectTerms(context.db, { ids }), peekAtVersions(context.db, { ids })]);
  const terms = groupBy(rows, (term) => term.companyId);
  const now = notBefore(moment.now, moment.backlog.at(-1)?.at);
  return versions
    .filter(({ state, nextChangeAt }) => state && (!nextChangeAt || isBefore(now, nextChangeAt)))
    .map((row) => new Account(row, terms.get(row.companyId) ?? [], moment).withValidity);
}
