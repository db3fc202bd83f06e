import { type CoreError, conflict, invalid, notFound } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { BusinessUnit } from '../business-units/model.ts';
import type { Catalog } from '../catalog/model.ts';
import { answerTo, type Counter, standingOf, type UsageAnswer, type UsageEvent, type UsageInput } from './model.ts';
import type { Meter } from './store.ts';

export interface UsageRequest {
  companyId: Uuid;
  input: UsageInput;
  recordedBy: string;
}

/** `unsettled` means that nothing was done: the company has a start or end to apply first, or is unknown. */
export type Outcome = UsageAnswer | CoreError | 'unsettled';

/** What was stored for a batch of requests when their locks were taken. */
interface Stored {
  catalog: Catalog;
  meters: Meter[];
  counters: Counter[];
  events: UsageEvent[];
  units: BusinessUnit[];
}

/** Answers requests one after another, in memory, and gathers what has to be written. */
export class Tally {
  readonly changedCounters = new Map<string, Counter>();
  readonly newEvents: UsageEvent[] = [];
  readonly #stored: Stored;

  constructor(stored: Stored) {
    this.#stored = stored;
  }

  answer(request: UsageRequest): Outcome {
    return this.#answerRepeat(request) ?? this.#consume(request);
  }

  #answerRepeat({ companyId, input }: UsageRequest): Outcome | undefined {
    const hasKey = (event: UsageEvent) =>
      event.companyId === companyId && event.idempotencyKey === input.idempotencyKey;
    const first = input.idempotencyKey && (this.#stored.events.find(hasKey) ?? this.newEvents.find(hasKey));
    if (!first) return undefined;
    const isSame =
      first.resourceKey === input.resourceKey &&
      first.requestedQuantity === input.quantity &&
      first.businessUnitId === (input.businessUnitId ?? null);
    return isSame ? first : conflict('this idempotencyKey was already used for different usage');
  }

  #consume({ companyId, input, recordedBy }: UsageRequest): Outcome {
    const { catalog, meters, counters, units } = this.#stored;
    const { resourceKey, quantity, idempotencyKey = null, businessUnitId = null } = input;
    const isOwn = (row: { companyId: Uuid }) => row.companyId === companyId;

    const meter = meters.find(isOwn);
    if (!meter || meter.isDue) return 'unsettled';
    const resource = catalog.resource.get(resourceKey);
    if (!resource) return notFound('resource', resourceKey);
    if (quantity < 0 && resource.type === 'quota') {
      return invalid(`quantity must be positive, because ${resourceKey} is a quota`);
    }
    if (businessUnitId && !units.some((unit) => isOwn(unit) && unit.id === businessUnitId)) {
      return notFound('business unit');
    }

    const slot = companyId + resource.id;
    const counter =
      this.changedCounters.get(slot) ?? counters.find((row) => isOwn(row) && row.resourceId === resource.id);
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
    if (event.quantity !== 0) this.changedCounters.set(slot, { companyId, resourceId: resource.id, periodStart, used });
    if (event.quantity !== 0 || idempotencyKey) this.newEvents.push(event);
    return event;
  }
}
