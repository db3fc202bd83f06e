import type { Context } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { CoreError, notFound } from '../../../platform/errors.ts';
import { loader } from '../../../platform/graphql/loaders.ts';
import { compareText, groupBy } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Holdings } from '../rules/holdings.ts';
import { project } from '../rules/project.ts';
import { selectTermsWithHeads } from '../storage/select-terms.ts';
import { holdingsOf } from '../storage/stored-holdings.ts';
import { loadCurrent } from './read-current.ts';

/** A company's holdings at one version. */
export interface Held {
  companyId: Uuid;
  entitlementVersion: number;
  holdings: Holdings;
  now: Instant;
}

/** Terms and grants are by key. */
export async function readHoldings(
  db: Db,
  ids: readonly Uuid[],
  { withEndedGrants = false } = {},
): Promise<(Held | CoreError)[]> {
  const rows = await selectTermsWithHeads(db, { ids, withEndedGrants });
  const heads = new Map(rows.filter((row) => row.kind === null).map((head) => [head.headOf, head]));
  const termRows = rows.filter((row) => row.kind !== null).sort((a, b) => compareText(a.key, b.key));
  const rowsOf = groupBy(termRows, (row) => row.companyId);
  return ids.map((companyId) => {
    const head = heads.get(companyId);
    if (!head) return notFound('company');
    const { entitlementVersion, schedule, now } = head;
    return { companyId, entitlementVersion, now, holdings: holdingsOf(rowsOf.get(companyId) ?? [], schedule, now) };
  });
}

async function readSettled(
  context: Context,
  ids: readonly Uuid[],
  withEndedGrants: boolean,
): Promise<(Held | CoreError)[]> {
  const current = await Promise.all(ids.map((id) => loadCurrent(context, id)));
  return (await readHoldings(context.db, ids, { withEndedGrants })).map((held, index) => {
    const { entitlementVersion = 0, updatedAt = '' } = current[index] ?? {};
    if (held instanceof CoreError || held.entitlementVersion >= entitlementVersion) return held;
    // The database takes no writes, so it still has what time has since changed.
    return { ...held, entitlementVersion, holdings: project(held.holdings, updatedAt)?.holdings ?? held.holdings };
  });
}

export const loadHoldings = loader<Uuid, Held>('terms', (context, ids) => readSettled(context, ids, false));

export function loadWithEndedGrants(context: Context, ids: readonly Uuid[]): Promise<(Held | CoreError)[]> {
  return readSettled(context, ids, true);
}
