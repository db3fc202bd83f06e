import { type Context, systemContext, type TxContext } from '../../platform/context.ts';
import { isInTransaction, transact } from '../../platform/database/transaction.ts';
import { CoreError } from '../../platform/errors.ts';
import { sharedLoader } from '../../platform/graphql/loaders.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { selectUnits } from '../business-units/store.ts';
import { readCatalog } from '../catalog/store.ts';
import { settleOrWait } from '../ledger/reading/read-current.ts';
import { holdCatalog } from '../ledger/writing/open-accounts.ts';
import type { UsageEvent } from './model.ts';
import {
  holdResources,
  lockUsage,
  selectCounters,
  selectEventsByKey,
  selectMeters,
  selectRefundsByKey,
  writeUsage,
} from './store.ts';
import { type Outcome, Tally, type UsageRequest } from './tally.ts';

// Requests that arrive together share one transaction, even many for one company.
const recordShared = sharedLoader<UsageRequest, Outcome>('sharedUsage', 100, (services, requests) => {
  const record = (some: readonly UsageRequest[]) =>
    transact(systemContext(services), (tx) => recordAll(tx, some), services.database.metering);
  return record(requests).catch((error: unknown) => {
    // After an outage the commit may have happened. Anything else is one request's fault, so each goes alone.
    if (error instanceof CoreError || requests.length === 1) throw error;
    return Promise.all(
      requests.map((request) =>
        record([request]).then(
          ([outcome = 'unsettled']) => outcome,
          (failure: Error) => failure,
        ),
      ),
    );
  });
});

/** Checks and consumes, or refunds, in one step. */
export async function recordUsage(
  context: Context,
  companyId: Uuid,
  input: UsageRequest['input'],
): Promise<UsageEvent> {
  const request = { companyId, input, recordedBy: context.changedBy };
  // It may have to settle the company, and the catalog's lock comes before any other.
  if (isInTransaction(context)) await holdCatalog(context);
  for (;;) {
    const [outcome] = isInTransaction(context)
      ? await recordAll(context, [request])
      : [await recordShared(context, request)];
    if (outcome instanceof CoreError) throw outcome;
    if (outcome && outcome !== 'unsettled') return outcome;
    await settleOrWait(context, companyId);
  }
}

async function recordAll(tx: TxContext, requests: readonly UsageRequest[]): Promise<Outcome[]> {
  const { db } = tx;
  const ids = requests.map(({ companyId }) => companyId);
  const inputs = requests.map(({ input }) => input);
  const keys = inputs.map((input) => ('refundOf' in input ? input.refundOf : (input.idempotencyKey ?? null)));
  const unitIds = inputs.flatMap((input) => ('refundOf' in input ? [] : (input.businessUnitId ?? [])));
  const resourceKeys = inputs.flatMap((input) => ('refundOf' in input ? [] : input.resourceKey));
  const [, , meters, counters, usages, refunds, units] = await Promise.all([
    lockUsage(db, { ids }),
    holdResources(db, { resourceKeys }),
    selectMeters(db, { ids }),
    selectCounters(db, { ids }),
    selectEventsByKey(db, { ids, keys }),
    inputs.some((input) => 'refundOf' in input) ? selectRefundsByKey(db, { ids, keys }) : [],
    unitIds.length > 0 ? selectUnits(db, { ids: unitIds }) : [],
  ]);
  const catalog = await readCatalog(tx, meters[0]?.stamp);
  const tally = new Tally({ catalog, meters, counters, events: [...usages, ...refunds], units });
  const outcomes = requests.map((request) => tally.answer(request));
  if (tally.newEvents.length > 0) {
    await writeUsage(db, {
      counters: JSON.stringify([...tally.changedCounters.values()]),
      events: JSON.stringify(tally.newEvents),
    });
  }
  return outcomes;
}
