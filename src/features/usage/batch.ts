import { type CoreError, conflict, erased, invalid, notFound } from '../../platform/errors.ts';
import { mapValues } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { BusinessUnit } from '../business-units/model.ts';
import type { Catalog } from '../catalog/model.ts';
import type { Resource } from '../catalog/resources.ts';
import type { StoredLimits } from '../ledger/read.ts';
import {
  type Balance,
  balanceOf,
  type Counter,
  counting,
  drawsFor,
  isAllowed,
  isSamePeriod,
  remainingOf,
} from './balance.ts';
import type { UsageEvent, UsageInput } from './model.ts';

interface Refund {
  refundOf: string;
}

export interface UsageRequest {
  companyId: Uuid;
  input: UsageInput | Refund;
  recordedBy: string;
}

/** `stale` means that nothing was done: the company has a start, end or catalog change to apply first, or is unknown. */
export type Answer = UsageEvent | CoreError | 'stale';

/** What was stored for a batch of requests when their locks were taken. */
interface Stored {
  catalog: Catalog;
  limits: StoredLimits[];
  counters: Counter[];
  events: UsageEvent[];
  units: BusinessUnit[];
}

/** Answers requests one after another, in memory, and gathers what has to be written. */
export class UsageBatch {
  readonly changedCounters = new Map<string, Counter>();
  readonly newEvents: UsageEvent[] = [];
  readonly #stored: Stored;

  constructor(stored: Stored) {
    this.#stored = stored;
  }

  answer({ companyId, input, recordedBy }: UsageRequest): Answer {
    const repeat =
      'refundOf' in input ? this.#find(companyId, 'refundOf', input.refundOf) : this.#repeatOf(companyId, input);
    if (repeat) return repeat;
    const company = this.#stored.limits.find((row) => row.companyId === companyId);
    if (!company || company.isStale) return 'stale';
    if (company.isErased) return erased();
    return 'refundOf' in input ? this.#refund(company, input, recordedBy) : this.#consume(company, input, recordedBy);
  }

  #find(companyId: Uuid, field: 'idempotencyKey' | 'refundOf', key: string): UsageEvent | undefined {
    const matches = (event: UsageEvent) => event.companyId === companyId && event[field] === key;
    return this.#stored.events.find(matches) ?? this.newEvents.find(matches);
  }

  #repeatOf(companyId: Uuid, input: UsageInput): Answer | undefined {
    const first = input.idempotencyKey && this.#find(companyId, 'idempotencyKey', input.idempotencyKey);
    if (!first) return undefined;
    const isSame =
      first.resourceKey === input.resourceKey &&
      first.requestedQuantity === input.quantity &&
      first.businessUnitId === (input.businessUnitId ?? null);
    return isSame ? first : conflict('key_reused', 'this idempotencyKey was already used for different usage');
  }

  #consume(company: StoredLimits, input: UsageInput, recordedBy: string): Answer {
    const { companyId } = company;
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

    const before = this.#balance(company, resource);
    const refusal =
      company.isBlocked && quantity > 0 ? 'blocked' : isAllowed(quantity, before) ? null : 'limit_reached';
    const allowed = refusal === null;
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
      refusal,
      used: after.used,
      remaining: remainingOf(after),
      periodStart: after.periodStart,
      restarts: after.restarts,
      recordedBy,
      createdAt: company.now,
    };
    if (event.quantity !== 0) this.#count(company, resource, after);
    if (event.quantity !== 0 || idempotencyKey) this.newEvents.push(event);
    return event;
  }

  /** A refund counts in the period of its usage, so it never adds to a later one. */
  #refund(company: StoredLimits, { refundOf }: Refund, recordedBy: string): Answer {
    const usage = this.#find(company.companyId, 'idempotencyKey', refundOf);
    const resource = usage && this.#stored.catalog.resource.get(usage.resourceKey);
    if (!usage || !resource) return notFound('usage', 'none was recorded with this idempotencyKey');

    const taken = Math.max(0, usage.quantity);
    const topUps = usage.topUps && mapValues(usage.topUps, (amount) => -amount);
    const before = this.#balance(company, resource);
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
      createdAt: company.now,
    };
    if (after.used !== before.used) this.#count(company, resource, after);
    this.newEvents.push(event);
    return event;
  }

  #balance({ companyId, limits, now }: StoredLimits, resource: Resource): Balance {
    const counter =
      this.changedCounters.get(companyId + resource.id) ??
      this.#stored.counters.find((row) => row.companyId === companyId && row.resourceId === resource.id);
    return balanceOf(resource, limits, counter, now);
  }

  #count({ companyId }: StoredLimits, resource: Resource, { periodStart, restarts, used, drawn }: Balance): void {
    const { id: resourceId } = resource;
    const topUps = Object.keys(drawn).length > 0 ? drawn : null;
    this.changedCounters.set(companyId + resourceId, { companyId, resourceId, periodStart, restarts, used, topUps });
  }
}
