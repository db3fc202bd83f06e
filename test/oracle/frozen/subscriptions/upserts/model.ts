import { z } from 'zod';
import {
  clearable,
  input,
  instant,
  integer,
  keyReference,
  reason,
  uuid,
} from '../../../../../src/platform/input/fields.ts';
import { isHeld, isLive, termStatus } from '../../ledger/rules/terms.ts';

const termFields = {
  status: termStatus.optional().describe('Required for a product that the company has no row for.'),
  startsAt: instant
    .nullish()
    .describe('The first instant of the term, or of this change to one that is running. Null is an open start.'),
  endsAt: instant.nullish().describe('The first instant after the term. Null is an open end.'),
  quantity: integer(1).nullish().describe('Multiplies the rules that are per unit. A new row has 1.'),
  source: clearable().describe('Where the sale came from, such as `platform_admin`.'),
  externalReference: clearable().describe('Its id in another system, such as a billing provider.'),
  expectedVersion: integer(1).nullish().describe('Fail with a conflict unless this is the entitlement version.'),
  reason,
};

export const subscriptionInput = input('SubscriptionInput', 'An omitted field keeps its value, and null clears it.', {
  packageKey: clearable(keyReference).describe(
    'Omitted, it means the package in force, else the scheduled one, else the latest, else `basic`.',
  ),
  ...termFields,
  dropIncompatibleAddons: z
    .boolean()
    .nullish()
    .describe('End the add-ons that this package does not allow, when it comes into force.'),
});

export const companyAddonInput = input('CompanyAddonInput', 'An omitted field keeps its value, and null clears it.', {
  addonKey: clearable(keyReference).describe('The add-on. Required unless `addonId` is given.'),
  addonId: uuid.nullish().describe('The add-on, by its catalog id.'),
  ...termFields,
}).refine(({ addonKey, addonId }) => addonKey || addonId, { path: ['addonKey'], message: 'is required' });

export type TermInput = z.output<z.ZodObject<typeof termFields>>;
export type SubscriptionInput = z.output<typeof subscriptionInput>;
export type CompanyAddonInput = z.output<typeof companyAddonInput>;

export function isUndated({ startsAt, endsAt }: TermInput): boolean {
  return startsAt === undefined && endsAt === undefined;
}

export function isDeactivation({ status }: TermInput): boolean {
  return status !== undefined && !isHeld({ status });
}

/** Whether it takes a term out of force, by a pause or for good. */
export function isStop({ status }: TermInput): boolean {
  return status !== undefined && !isLive({ status });
}
