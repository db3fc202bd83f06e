import type { Context } from '../../platform/context.ts';
import { readClock } from '../../platform/database/expressions.ts';
import { transact } from '../../platform/database/transaction.ts';
import { rootCause } from '../../platform/errors.ts';
import { audit } from '../../platform/requests/audit.ts';
import { addDays, type Instant } from '../../platform/values/time.ts';
import { deleteOld } from './delete-old.ts';
import { findOld } from './find-old.ts';
import type { Cutoff, Records } from './records.ts';

const ROWS_PER_BATCH = 1000;

export interface Pruned {
  name: string;
  before: Instant;
  count: number;
  /** Why it stopped early. What was deleted until then stays deleted, and is in `count`. */
  failure?: string;
}

/** Deletes what is older than it is to be kept, and reports on each kind of record. One that fails does not stop the rest. */
export async function* prune(context: Context, kinds: Records[], isDryRun: boolean): AsyncGenerator<Pruned> {
  const now = await readClock(context.db);
  for (const records of kinds) {
    if (records.days === undefined) continue;
    const cutoff = { before: addDays(now, -records.days), now };
    const pruned: Pruned = { name: records.name, before: cutoff.before, count: 0 };
    try {
      for await (const ctids of findOld(context, records, cutoff)) {
        if (isDryRun) pruned.count += ctids.length;
        else await deleteInBatches(context, records, cutoff, ctids, pruned);
      }
    } catch (error) {
      pruned.failure = rootCause(error);
    }
    yield pruned;
  }
}

async function deleteInBatches(
  context: Context,
  records: Records,
  cutoff: Cutoff,
  ctids: string[],
  pruned: Pruned,
): Promise<void> {
  for (let start = 0; start < ctids.length; start += ROWS_PER_BATCH) {
    pruned.count += await transact(context, async (tx) => {
      const count = await deleteOld(tx, records, cutoff, ctids.slice(start, start + ROWS_PER_BATCH));
      // With the first deletion, so that a run that is cut short has its entry too.
      if (count > 0 && pruned.count === 0) {
        const changes = [{ field: `${records.name}.prunedBefore`, before: null, after: cutoff.before }];
        audit(tx, { entityType: 'records', entityId: null, companyId: null, changes });
      }
      return count;
    });
  }
}
