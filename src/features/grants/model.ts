import { z } from 'zod';
import type { StoredRow } from '../../platform/graphql/common-fields.ts';
import { choice, clearable, input, instant, keyReference, list, longText, uuid } from '../../platform/input/fields.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type Rule, rulesInput } from '../catalog/resources.ts';

export const grantReason = choice('GrantReason', 'Why something is given without being sold.', {
  promotional: 'A promotion.',
  complimentary: 'Goodwill.',
  legacy: 'Kept from an earlier arrangement.',
  sponsored: 'Paid for by someone else.',
  trial_extension: 'More time to try it.',
  board_decision: 'Decided by the board.',
  other: 'See its description.',
});

export const grantStatus = choice('GrantStatus', 'The status of a grant.', {
  active: 'In force between its start and its end.',
  expired: 'Its end has passed.',
  revoked: 'Taken back.',
});

export interface Grant extends StoredRow {
  companyId: Uuid;
  moduleKeys: string[];
  rules: Rule[];
  reason: z.output<typeof grantReason>;
  description: string | null;
  status: z.output<typeof grantStatus>;
  startsAt: Instant | null;
  endsAt: Instant | null;
  inForceSince: Instant | null;
  requiresPackage: boolean;
  createdBy: string;
}

export const grantInput = input('GrantInput', 'A gift of modules, of limits and quotas, or of both.', {
  id: uuid.nullish().describe('An id of your own. Sending the same grant with it again changes nothing.'),
  moduleKeys: list(keyReference).nullish().describe('The modules that it enables.'),
  rules: rulesInput.nullish().describe('The limits and quotas that it gives.'),
  reason: grantReason.describe('Why it is given.'),
  description: clearable(longText).describe('The story behind it.'),
  startsAt: instant.nullish().describe('Its first instant. The default is at once.'),
  endsAt: instant.nullish().describe('The first instant after it. The default is never.'),
  requiresPackage: z
    .boolean()
    .nullish()
    .describe(
      'Give nothing while the company has no bought package in force. A trial with nothing bought after it does not count.',
    ),
}).refine(({ moduleKeys, rules }) => moduleKeys?.length || rules?.length, 'moduleKeys or rules must give something');

export type GrantInput = z.output<typeof grantInput>;
