import { z } from 'zod';
import { choice, input, keyReference, list, reason, uuid } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';

export const moveInput = input('MoveHoldersInput', 'Where the holders of a package go.', {
  toPackageKey: keyReference.describe('The package that takes its place. It must be active.'),
  companyIds: list(uuid, LIMITS.holdersMovedAtOnce)
    .optional()
    .describe('Only these companies. Omit it for all; null is refused, lest it be a mistake.'),
  reprice: z
    .boolean()
    .nullish()
    .describe("Give each term the new package's price in the term's own interval, currency and region."),
  dropIncompatibleAddons: z.boolean().nullish().describe('End the add-ons that the new package does not allow.'),
  reason,
});

export type MoveInput = z.output<typeof moveInput>;

export const skipReason = choice('MoveSkipReason', 'Why a holder was not moved.', {
  provider_owned: 'A payment provider owns one of its terms, and would move the term back.',
  incompatible_addon: 'It has an add-on that the new package does not allow.',
  no_such_price: 'The new package has no price in the interval, currency and region of one of its terms.',
});

export type SkipReason = z.output<typeof skipReason>;
