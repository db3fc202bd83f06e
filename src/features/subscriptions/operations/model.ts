import { z } from 'zod';
import {
  clearable,
  currencyCode,
  effectiveTime,
  input,
  instant,
  integer,
  keyReference,
  reason,
  uuid,
} from '../../../platform/input/fields.ts';
import { billingInterval } from '../../catalog/model.ts';
import { priceInput, regionName } from '../../catalog/prices.ts';

const common = {
  // A blank one is refused, since reading it as none would turn the operation on the base.
  addonKey: keyReference.nullish().describe('The add-on to act on. Without it, the base package.'),
  expectedVersion: integer(1).nullish().describe('Fail with a conflict unless this is the entitlement version.'),
  reason,
  source: clearable().describe('Where the instruction came from. `self_service` can take only a public package.'),
  externalReference: clearable().describe('Its id in another system, such as a billing provider.'),
};

const at = effectiveTime.nullish().describe('When it takes effect. The default is now.');

const payment = {
  paidUntil: instant.nullish().describe('The first instant that is not paid for. Null is an open end.'),
  periods: integer(1, 1200).nullish().describe('How many billing intervals are paid for, in place of `paidUntil`.'),
  resetQuotas: z
    .boolean()
    .nullish()
    .describe('Begin new periods, with nothing used, for the quotas that the term gives.'),
};

const sale = {
  packageKey: clearable(keyReference).describe('The package of the new term.'),
  at,
  ...payment,
  quantity: integer(1).nullish().describe('Multiplies the rules that are per unit.'),
  region: clearable(regionName).describe(
    "Sell at the price of this region, if the product has one. A change keeps the replaced term's, and null clears it.",
  ),
  billingInterval: billingInterval.nullish().describe("Sell at the product's price for this interval."),
  currency: clearable(currencyCode).describe("Sell at the product's price in this currency."),
  price: priceInput
    .nullish()
    .describe('A negotiated price, in place of a list price. A later move does not inherit it.'),
  trial: z
    .boolean()
    .nullish()
    .describe('Make the first days a trial. Nothing is bought after it unless an end is sent.'),
  trialDays: integer(1, 3650).nullish().describe("The length of the trial. The default is the product's."),
  allowRepeatTrial: z.boolean().nullish().describe('Allow a trial of a product that the company has tried before.'),
  dropIncompatibleAddons: z
    .boolean()
    .nullish()
    .describe('End the add-ons that the package does not allow, when it comes into force.'),
};

interface Purchase {
  packageKey?: string | null;
  addonKey?: string | null;
  paidUntil?: string | null;
  periods?: number | null;
  trial?: boolean | null;
  trialDays?: number | null;
  price?: object | null;
  billingInterval?: string | null;
  currency?: string | null;
}

function checkPurchase(sent: Purchase, context: z.RefinementCtx): void {
  const refuse = (field: string, message: string) => context.addIssue({ code: 'custom', path: [field], message });
  if (sent.packageKey && sent.addonKey) refuse('packageKey', 'cannot be sent with addonKey');
  if (sent.periods && sent.paidUntil !== undefined) refuse('periods', 'cannot be sent with paidUntil');
  if (sent.trialDays && !sent.trial) refuse('trialDays', 'needs trial: true');
  for (const field of ['billingInterval', 'currency'] as const) {
    if (sent.price && sent[field]) refuse('price', `cannot be sent with ${field}`);
  }
}

export const startInput = input('StartSubscriptionInput', 'A new term, which is open unless it has an end.', {
  ...sale,
  ...common,
}).superRefine(checkPurchase);

export const changeInput = input(
  'ChangeSubscriptionInput',
  'A new term, or with only `quantity` a change to the term.',
  {
    ...sale,
    ...common,
  },
).superRefine(checkPurchase);

export const renewInput = input('RenewSubscriptionInput', 'A later end.', {
  packageKey: clearable(keyReference).describe('Which package to renew. Required if the schedule has more than one.'),
  ...payment,
  ...common,
}).superRefine(checkPurchase);

export const cancelInput = input('CancelSubscriptionInput', 'When the slot becomes empty.', { at, ...common });

export const pauseInput = input('PauseSubscriptionInput', 'When the term is out of force.', {
  at,
  resumesAt: instant.nullish().describe('When it comes back. Without it, it waits for a resume.'),
  ...common,
});

export const resumeInput = input('ResumeSubscriptionInput', 'When the term comes back.', { at, ...common });

export const withdrawInput = input('WithdrawSubscriptionInput', 'The bookings to undo.', {
  bookingId: uuid
    .nullish()
    .describe("Only this booking. Omit it for all of the slot's; null is refused, lest it be a mistake."),
  restore: z
    .boolean()
    .nullish()
    .describe(
      "Undo a booked cancellation, and bring back the bookings that it displaced. Without `bookingId`, the slot's cancellation.",
    ),
  ...common,
}).refine(({ bookingId }) => bookingId !== null, { path: ['bookingId'], message: 'cannot be null' });

export type OperationInput = z.output<z.ZodObject<typeof common>>;
export type Payment = z.output<z.ZodObject<typeof payment>>;
export type SaleInput = z.output<typeof startInput>;
export type RenewInput = z.output<typeof renewInput>;
export type TimedInput = z.output<typeof cancelInput>;
export type PauseInput = z.output<typeof pauseInput>;
export type WithdrawInput = z.output<typeof withdrawInput>;
