import type { z } from 'zod';
import { bigInteger, clearable, input, keyReference, text, uuid } from '../../platform/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { type Instant, isBefore } from '../../platform/time.ts';
import type { Uuid } from '../../platform/uuid.ts';
import type { Resource } from '../catalog/resources.ts';
import type { Limit } from '../ledger/rules/limits.ts';
import { periodAt } from './periods.ts';

export const usageInput = input('UsageInput', 'An amount of a resource to use.', {
  resourceKey: keyReference.describe('The resource.'),
  quantity: bigInteger(-Number.MAX_SAFE_INTEGER)
    .refine((quantity) => quantity !== 0, 'must not be zero')
    .describe('How much to use. A negative amount releases a limit, down to zero at most.'),
  idempotencyKey: clearable(text(LIMITS.headerLength)).describe(
    'Unique in the company. A repeat gets the first answer.',
  ),
  businessUnitId: uuid.nullish().describe('The unit of the company that uses it, for the record.'),
});

export type UsageInput = z.output<typeof usageInput>;

export interface Counter {
  companyId: Uuid;
  resourceId: Uuid;
  periodStart: Instant | null;
  used: number;
}

/** Where a company stands with one resource. A null limit is unlimited. */
export interface Standing {
  limit: number | null;
  used: number;
  periodStart: Instant | null;
  periodEnd: Instant | null;
}

export interface UsageAnswer {
  allowed: boolean;
  used: number;
  remaining: number | null;
}

export interface UsageEvent extends UsageAnswer {
  companyId: Uuid;
  resourceKey: string;
  businessUnitId: Uuid | null;
  idempotencyKey: string | null;
  requestedQuantity: number;
  /** What it did to the counter. */
  quantity: number;
  periodStart: Instant | null;
  recordedBy: string;
  createdAt: Instant;
}

export function standingOf(
  resource: Resource,
  limits: readonly Limit[],
  counter: Counter | undefined,
  now: Instant,
): Standing {
  const own = limits.find(({ resourceId }) => resourceId === resource.id);
  const limit = own ? own.limit : 0;
  if (!own || !resource.resetPeriod) return { limit, used: counter?.used ?? 0, periodStart: null, periodEnd: null };

  // If the clock is set back, the period that was last used stays current.
  const period = periodAt(
    own.anchor,
    resource.resetPeriod,
    counter?.periodStart && isBefore(now, counter.periodStart) ? counter.periodStart : now,
  );
  return { limit, used: counter?.periodStart === period.periodStart ? counter.used : 0, ...period };
}

export function remainingOf({ limit, used }: Pick<Standing, 'limit' | 'used'>): number | null {
  return limit === null ? null : Math.max(0, limit - used);
}

/** All or nothing, except that a release stops at zero. */
export function answerTo(quantity: number, { limit, used }: Standing): UsageAnswer {
  const allowed = quantity < 0 || quantity <= (limit ?? Number.MAX_SAFE_INTEGER) - used;
  const after = allowed ? Math.max(0, used + quantity) : used;
  return { allowed, used: after, remaining: remainingOf({ limit, used: after }) };
}
