import type { z } from 'zod';
import { bigInteger, choice, clearable, input, keyReference, text, uuid } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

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

export const refundInput = input('UsageRefundInput', 'A usage to give back.', {
  idempotencyKey: text(LIMITS.headerLength).describe('The key that the usage was recorded with.'),
});

export const refusalReason = choice('UsageRefusalReason', 'Why usage was not allowed.', {
  blocked: 'The whole company is blocked.',
  limit_reached: 'More was asked for than remains.',
});

export interface UsageAnswer {
  allowed: boolean;
  /** Null if it was allowed, or was refused before Core kept reasons. */
  refusal: z.output<typeof refusalReason> | null;
  used: number;
  remaining: number | null;
}

/** Which of a quota's periods something counts in. */
export interface PeriodKey {
  periodStart: Instant | null;
  restarts: number;
}

export interface UsageEvent extends UsageAnswer, PeriodKey {
  companyId: Uuid;
  resourceKey: string;
  businessUnitId: Uuid | null;
  idempotencyKey: string | null;
  /** For a refund, the key of the usage that it gives back. */
  refundOf: string | null;
  requestedQuantity: number;
  /** How much the event changed the count of its period. */
  quantity: number;
  /** How much of `quantity` each top-up gave, by grant. */
  topUps: Record<Uuid, number> | null;
  recordedBy: string;
  createdAt: Instant;
}
