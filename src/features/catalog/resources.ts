import { z } from 'zod';
import { found, invalid } from '../../platform/errors.ts';
import { bigInteger, choice, distinctBy, input, keyReference, list } from '../../platform/input/fields.ts';
import { compareText } from '../../platform/values/objects.ts';
import type { CatalogEntry } from './entry.ts';

export const resourceType = choice('ResourceType', 'How the use of a resource is counted.', {
  limit: 'A standing amount, such as seats. It is taken and released.',
  quota: 'An amount for each period, such as reports a month.',
});

export const stacking = choice('Stacking', 'How several rules for one resource combine.', {
  additive: 'They add up.',
  maximum: 'The largest counts.',
  replace: 'The one that came into force last counts.',
});

export const resetPeriod = choice('ResetPeriod', 'How often a quota starts again.', {
  daily: 'Every 24 hours.',
  monthly: 'Every calendar month.',
  yearly: 'Every calendar year.',
});

export type ResetPeriod = z.output<typeof resetPeriod>;

export interface Resource extends CatalogEntry {
  unit: string | null;
  type: z.output<typeof resourceType>;
  stacking: z.output<typeof stacking>;
  resetPeriod: ResetPeriod | null;
}

export const UNLIMITED = -1;

/** How much of a resource something gives. Pins and grants store it as JSON. */
export interface Rule {
  resourceKey: string;
  value: number;
  perUnit: boolean;
  /** A top-up. Only a grant's rule can be one. */
  oneTime?: true;
  /** It takes the place of the package's rule. Only a grant's rule can. */
  override?: true;
}

const ruleInput = input('RuleInput', 'How much of a resource something gives.', {
  resourceKey: keyReference.describe('The resource.'),
  value: bigInteger(-Number.MAX_SAFE_INTEGER)
    .min(UNLIMITED, 'must be zero or more, or -1 for unlimited')
    .describe('The amount, or -1 for unlimited.'),
  perUnit: z.boolean().nullish().describe("Whether the term's quantity multiplies it. The default is false."),
  oneTime: z
    .boolean()
    .nullish()
    .describe(
      "For a grant's quota: a top-up, drawn on after each period's own amount until it is used or the grant ends.",
    ),
  override: z
    .boolean()
    .nullish()
    .describe("For a grant: take the place of the package's rule for this resource, whether that is higher or lower."),
}).refine(({ oneTime, override }) => !(oneTime && override), {
  path: ['override'],
  message: 'cannot be sent with oneTime',
});

export type RuleInput = z.output<typeof ruleInput>;

export const rulesInput = list(ruleInput).superRefine(distinctBy('resourceKey', (rule: RuleInput) => rule.resourceKey));

/** Rules in their stored form, which is in key order. */
export function storedRules(inputs: readonly RuleInput[]): Rule[] {
  return inputs
    .map(({ resourceKey, value, perUnit, oneTime, override }) => ({
      resourceKey,
      value,
      perUnit: perUnit ?? false,
      ...(oneTime && { oneTime }),
      ...(override && { override }),
    }))
    .sort((a, b) => compareText(a.resourceKey, b.resourceKey));
}

/** The same, if the resources are known and the rules suit them. */
export function toRules(inputs: readonly RuleInput[], resources: ReadonlyMap<string, Resource>): Rule[] {
  for (const [index, { resourceKey, value, oneTime }] of inputs.entries()) {
    const { type } = found(resources.get(resourceKey), 'resource', resourceKey);
    if (oneTime && type !== 'quota')
      throw invalid(`rules[${index}].oneTime is only for a quota, and ${resourceKey} is a limit`);
    if (oneTime && value === UNLIMITED)
      throw invalid(`rules[${index}].oneTime needs an amount, and cannot be unlimited`);
  }
  return storedRules(inputs);
}
