import { type CoreError, conflict, erased, invalid, notFound } from '../../platform/errors.ts';
import { mapValues } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { BusinessUnit } from '../business-units/model.ts';
import type { Catalog } from '../catalog/model.ts';
import type { Resource } from '../catalog/resources.ts';
import type { UsageEvent, UsageInput } from './model.ts';
import {
  type Counter,
  counting,
  drawsFor,
  isAllowed,
  isSamePeriod,
  remainingOf,
  type Standing,
  standingOf,
} from './standing.ts';
import type { Meter } from './store.ts';

interface Refund {
  refundOf: string;
}

export interface UsageRequest {
  companyId: Uuid;
  input: UsageInput | Refund;
  recordedBy: string;
}

/** `unsettled` means that nothing was done: the company has a start, end or catalog change to apply first, or is unknown. */
export type Outcome = UsageEvent | CoreError | 'unsettled';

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

  answer({ companyId, input, recordedBy }: UsageRequest): Outcome {
    const repeat =
      'refundOf' in input ? this.#find(companyId, 'refundOf', input.refundOf) : this.#repeatOf(companyId, input);
    if (repeat) return repeat;
    const meter = this.#stored.meters.find((row) => row.companyId === companyId);
    if (!meter || meter.isDue) return 'unsettled';
    if (meter.isErased) return erased();
    return 'refundOf' in input ? this.#refund(meter, input, recordedBy) : this.#consume(meter, input, recordedBy);
  }

  #find(companyId: Uuid, field: 'idempotencyKey' | 'refundOf', key: string): UsageEvent | undefined {
    const matches = (event: UsageEvent) => event.companyId === companyId && event[field] === key;
    return this.#stored.events.find(matches) ?? this.newEvents.find(matches);
  }

  #repeatOf(companyId: Uuid, input: UsageInput): Outcome | undefined {
    const first = input.idempotencyKey && this.#find(companyId, 'idempotencyKey', input.idempotencyKey);
    if (!first) return undefined;
    const isSame =
      first.resourceKey === input.resourceKey &&
      first.requestedQuantity === input.quantity &&
      first.businessUnitId === (input.businessUnitId ?? null);
    return isSame ? first : conflict('this idempotencyKey was already used for different usage');
  }

  #consume(meter: Meter, input: UsageInput, recordedBy: string): Outcome {
    const { companyId } = meter;
    const { resourceKey, quantity, idempotencyKey = null, businessUnitId = null } = input;
    const resource = this.#stored.catalog.resource.get(resourceKey);
    if (!resource) return notFound('resource', resourceKey);
    if (quantity < 0 && resource.type === 'quota') {
      return invalid(`quantity must be positive, because ${resourceKey} is a quota`);
    }
    if (
      businessUnitId &&
      !this.#stored.units.some((unit) => unit.companyId === companyId && unit.id === businessUnitId)
    ) {
      return notFound('business unit');
    }

    const before = this.#standing(meter, resource);
    const allowed = isAllowed(quantity, before);
    const topUps = allowed ? drawsFor(quantity, before) : null;
    const after = allowed ? counting(before, quantity, topUps) : before;
    const event: UsageEvent = {
      companyId,
      resourceKey,
      businessUnitId,
      idempotencyKey,
      refundOf: null,
      requestedQuantity: quantity,
      quantity: after.used - before.used,
      topUps,
      allowed,
      used: after.used,
      remaining: remainingOf(after),
      periodStart: after.periodStart,
      restarts: after.restarts,
      recordedBy,
      createdAt: meter.now,
    };
    if (event.quantity !== 0) this.#count(meter, resource, after);
    if (event.quantity !== 0 || idempotencyKey) this.newEvents.push(event);
    return event;
  }

  /** A refund counts in the period of its usage, so it never adds to a later one. */
  #refund(meter: Meter, { refundOf }: Refund, recordedBy: string): Outcome {
    const usage = this.#find(meter.companyId, 'idempotencyKey', refundOf);
    const resource = usage && this.#stored.catalog.resource.get(usage.resourceKey);
    if (!usage || !resource) return notFound('usage', 'none was recorded with this idempotencyKey');

    const taken = Math.max(0, usage.quantity);
    const topUps = usage.topUps && mapValues(usage.topUps, (amount) => -amount);
    const before = this.#standing(meter, resource);
    const isCurrent = isSamePeriod(usage, before);
    const after = isCurrent ? counting(before, -taken, topUps) : before;
    const event: UsageEvent = {
      ...usage,
      idempotencyKey: null,
      refundOf,
      requestedQuantity: -taken,
      quantity: isCurrent ? after.used - before.used : -taken,
      topUps,
      used: after.used,
      remaining: remainingOf(after),
      recordedBy,
      createdAt: meter.now,
    };
    if (after.used !== before.used) this.#count(meter, resource, after);
    this.newEvents.push(event);
    return event;
  }

  #standing({ companyId, limits, now }: Meter, resource: Resource): Standing {
    const counter =
      this.changedCounters.get(companyId + resource.id) ??
      this.#stored.counters.find((row) => row.companyId === companyId && row.resourceId === resource.id);
    return standingOf(resource, limits, counter, now);
  }

  #count({ companyId }: Meter, resource: Resource, { periodStart, restarts, used, drawn }: Standing): void {
    const { id: resourceId } = resource;
    const topUps = Object.keys(drawn).length > 0 ? drawn : null;
    this.changedCounters.set(companyId + resourceId, { companyId, resourceId, periodStart, restarts, used, topUps });
  }
}
