import type { Db } from '../../../platform/database/database.ts';
import { type CoreError, notFound } from '../../../platform/errors.ts';
import { loader } from '../../../platform/graphql/loaders.ts';
import { compareText, groupBy } from '../../../platform/objects.ts';
import type { Instant } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import type { Holdings } from '../rules/holdings.ts';
import { selectTermsWithHeads } from '../storage/select-terms.ts';
import { holdingsOf } from '../storage/stored-holdings.ts';
import { ensureSettled } from './read-current.ts';

/** A company's holdings at one version. */
export interface Held {
  companyId: Uuid;
  entitlementVersion: number;
  holdings: Holdings;
  now: Instant;
}

/** Terms and grants are by key. */
export async function readHoldings(db: Db, ids: readonly Uuid[]): Promise<(Held | CoreError)[]> {
  const rows = await selectTermsWithHeads(db, { ids });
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

export const loadHoldings = loader<Uuid, Held>('terms', async (context, ids) => {
  await ensureSettled(context, ids);
  return readHoldings(context.db, ids);
});
