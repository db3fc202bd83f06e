import DataLoader from 'dataloader';
import { type Context, dropLoaders, perService, systemContext } from '../../platform/context.ts';
import { isInTransaction, type TxContext, transact } from '../../platform/database/transaction.ts';
import { CoreError, conflict, invalid, notFound } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { selectUnits } from '../business-units/store.ts';
import { readCatalog } from '../catalog/store.ts';
import { readCurrent } from '../ledger/read-current.ts';
import { answerTo, type Counter, standingOf, type UsageAnswer, type UsageEvent, type UsageInput } from './model.ts';
import { lockUsage, selectCounters, selectEventsByKey, selectMeters, writeUsage } from './store.ts';

interface Request {
  companyId: Uuid;
  input: UsageInput;
  recordedBy: string;
}

/** `unsettled` means that nothing was done: the company has a start or end to apply first, or is unknown. */
type Outcome = UsageAnswer | CoreError | 'unsettled';

// Requests that arrive together share one transaction, even many for one company.
const shared = perService((services) => {
  const record = (requests: readonly Request[]) =>
    transact(systemContext(services), (tx) => recordAll(tx, requests), services.database.metering);
  return new DataLoader<Request, Outcome>(
    (requests) =>
      record(requests).catch((error: unknown) => {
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
      }),
    { cache: false, batchScheduleFn: setImmediate, maxBatchSize: 100 },
  );
});

/** Checks and consumes in one step. */
export async function recordUsage(context: Context, companyId: Uuid, input: UsageInput): Promise<UsageAnswer> {
  const request = { companyId, input, recordedBy: context.changedBy };
  for (;;) {
    const [outcome] = isInTransaction(context)
      ? await recordAll(context, [request])
      : [await shared(context.services).load(request)];
    if (outcome instanceof CoreError) throw outcome;
    if (outcome && outcome !== 'unsettled') return outcome;
    dropLoaders(context);
    await readCurrent(context, companyId);
  }
}

async function recordAll(tx: TxContext, requests: readonly Request[]): Promise<Outcome[]> {
  const { db, services } = tx;
  services.metrics.batchSizes.observe({ loader: 'sharedUsage' }, requests.length);
  const ids = requests.map(({ companyId }) => companyId);
  const unitIds = requests.flatMap(({ input }) => input.businessUnitId ?? []);
  const [, meters, counters, events, units] = await Promise.all([
    lockUsage(db, { ids }),
    selectMeters(db, { ids }),
    selectCounters(db, { ids }),
    selectEventsByKey(db, { ids, keys: requests.map(({ input }) => input.idempotencyKey ?? null) }),
    unitIds.length > 0 ? selectUnits(db, { ids: unitIds }) : [],
  ]);
  const catalog = await readCatalog(tx, meters[0]?.stamp);
  const changed = new Map<string, Counter>();
  const added: UsageEvent[] = [];

  const outcomes = requests.map(({ companyId, input, recordedBy }): Outcome => {
    const { resourceKey, quantity, idempotencyKey = null, businessUnitId = null } = input;
    const isRepeated = (event: UsageEvent) => event.companyId === companyId && event.idempotencyKey === idempotencyKey;
    const first = idempotencyKey && (events.find(isRepeated) ?? added.find(isRepeated));
    if (first) {
      const isSame =
        first.resourceKey === resourceKey &&
        first.requestedQuantity === quantity &&
        first.businessUnitId === businessUnitId;
      return isSame ? first : conflict('this idempotencyKey was already used for different usage');
    }

    const meter = meters.find((candidate) => candidate.companyId === companyId);
    if (!meter || meter.isDue) return 'unsettled';
    const resource = catalog.resource.get(resourceKey);
    if (!resource) return notFound('resource', resourceKey);
    if (quantity < 0 && resource.type === 'quota')
      return invalid(`quantity must be positive, because ${resourceKey} is a quota`);
    if (businessUnitId && !units.some((unit) => unit.id === businessUnitId && unit.companyId === companyId))
      return notFound('business unit');

    const slot = companyId + resource.id;
    const counter =
      changed.get(slot) ??
      counters.find((stored) => stored.companyId === companyId && stored.resourceId === resource.id);
    const standing = standingOf(resource, meter.limits, counter, meter.now);
    const { allowed, used, remaining } = answerTo(quantity, standing);
    const { periodStart } = standing;
    const event: UsageEvent = {
      companyId,
      resourceKey,
      businessUnitId,
      idempotencyKey,
      requestedQuantity: quantity,
      quantity: used - standing.used,
      allowed,
      used,
      remaining,
      periodStart,
      recordedBy,
      createdAt: meter.now,
    };
    if (event.quantity !== 0) changed.set(slot, { companyId, resourceId: resource.id, periodStart, used });
    if (event.quantity !== 0 || idempotencyKey) added.push(event);
    return event;
  });

  if (added.length > 0)
    await writeUsage(db, { counters: JSON.stringify([...changed.values()]), events: JSON.stringify(added) });
  return outcomes;
}
