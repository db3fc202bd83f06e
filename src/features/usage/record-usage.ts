import type { Context, TxContext } from '../../platform/context.ts';
import { groupCommit } from '../../platform/database/group-commit.ts';
import { isInTransaction } from '../../platform/database/transaction.ts';
import { hasId } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { selectUnits } from '../business-units/store.ts';
import { readCatalog } from '../catalog/store.ts';
import { reserveLedger } from '../ledger/change.ts';
import { readLimits, refreshLimits } from '../ledger/read.ts';
import { type Answer, UsageBatch, type UsageRequest } from './batch.ts';
import type { UsageEvent } from './model.ts';
import {
  lockFreeUsage,
  lockResources,
  lockUsage,
  selectCounters,
  selectEventsByKey,
  selectRefundsByKey,
  writeUsage,
} from './store.ts';

const recordInGroup = groupCommit<UsageRequest, UsageEvent | 'stale'>({
  name: 'sharedUsage',
  pool: 'metering',
  maxRequests: 100,
  maxOfOneCompany: 100,
  run: recordAll,
});

/** Checks and consumes, or refunds, in one step. */
export async function recordUsage(
  context: Context,
  companyId: Uuid,
  input: UsageRequest['input'],
): Promise<UsageEvent> {
  const request = { companyId, input, recordedBy: context.changedBy };
  // Refreshing the limits takes the ledger's locks, after those of usage.
  if (isInTransaction(context)) await reserveLedger(context);
  for (;;) {
    const answer = await recordInGroup(context, request);
    if (answer !== 'stale') return answer;
    await refreshLimits(context, companyId);
  }
}

async function recordAll(
  tx: TxContext,
  requests: readonly UsageRequest[],
  { mayWait }: { mayWait: boolean },
): Promise<(Answer | undefined)[]> {
  const { db } = tx;
  const ids = requests.map(({ companyId }) => companyId);
  const inputs = requests.map(({ input }) => input);
  const keys = inputs.map((input) => ('refundOf' in input ? input.refundOf : (input.idempotencyKey ?? null)));
  const unitIds = inputs.flatMap((input) => ('refundOf' in input ? [] : (input.businessUnitId ?? [])));
  const resourceKeys = inputs.flatMap((input) => ('refundOf' in input ? [] : input.resourceKey));
  const [busy, , limits, counters, usages, refunds, units] = await Promise.all([
    mayWait ? lockUsage(db, { ids }).then(() => []) : lockFreeUsage(db, { ids }),
    lockResources(db, { resourceKeys }),
    readLimits(db, ids),
    selectCounters(db, { ids }),
    selectEventsByKey(db, { ids, keys }),
    inputs.some((input) => 'refundOf' in input) ? selectRefundsByKey(db, { ids, keys }) : [],
    unitIds.length > 0 ? selectUnits(db, { ids: unitIds }) : [],
  ]);
  const catalog = await readCatalog(tx, limits[0]?.stamp);
  const batch = new UsageBatch({ catalog, limits, counters, events: [...usages, ...refunds], units });
  const answers = requests.map((request) => (hasId(busy, request.companyId) ? undefined : batch.answer(request)));
  if (batch.newEvents.length > 0) {
    await writeUsage(db, {
      counters: JSON.stringify([...batch.changedCounters.values()]),
      events: JSON.stringify(batch.newEvents),
    });
  }
  return answers;
}
