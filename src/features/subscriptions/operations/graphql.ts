import type { z } from 'zod';
import { builder } from '../../../platform/graphql/builder.ts';
import { addWithPreview } from '../../../platform/graphql/mutations.ts';
import { uuid } from '../../../platform/input/fields.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { BookingRef, scheduleFields } from '../../entitlements/schedule-graphql.ts';
import { change as changeCompany } from '../../ledger/change.ts';
import { cancel } from './cancel.ts';
import { change } from './change.ts';
import * as inputs from './model.ts';
import { type Operation, type Outcome, operate } from './operate.ts';
import { pause, resume } from './pause.ts';
import { renew } from './renew.ts';
import { start } from './start.ts';
import { undoBookings } from './withdraw.ts';

const OutcomeRef = builder.objectRef<Outcome>('ScheduleChange').implement({
  description: "A company's schedule after an operation. In a preview the version is still the current one.",
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...scheduleFields(t),
    withdrawn: t.expose('withdrawn', { type: [BookingRef], description: 'The bookings that the operation undid.' }),
  }),
});

/** Adds the mutation of an operation, and its `preview…` twin. */
function addOperation<Input extends inputs.OperationInput>(
  name: string,
  decide: Operation<Input>['decide'],
  schema: z.ZodType<Input>,
  description: string,
): void {
  addWithPreview<{ companyId: Uuid; input: Input }, Outcome>(`${name}Subscription`, {
    type: OutcomeRef,
    description,
    args: { companyId: uuid.describe('The company.'), input: schema.describe('What to do.') },
    run: (context, { companyId, input }, isDryRun) =>
      changeCompany(context, companyId, (account) => operate(account, context, { name, decide }, input), { isDryRun }),
  });
}

addOperation(
  'start',
  start,
  inputs.startInput,
  'Begins a term in an empty slot, and withdraws what was booked from then on.',
);
addOperation(
  'change',
  change,
  inputs.changeInput,
  'Moves to a new term, or changes the quantity of the one that is held.',
);
addOperation(
  'renew',
  renew,
  inputs.renewInput,
  'Moves the paid end later, or brings back a term that expired within 30 days.',
);
addOperation(
  'cancel',
  cancel,
  inputs.cancelInput,
  'Empties the slot, with no grace. Add-ons that require a base end with it.',
);
addOperation('pause', pause, inputs.pauseInput, 'Takes the term out of force. Its end does not move.');
addOperation('resume', resume, inputs.resumeInput, 'Puts a paused term back in force.');
addOperation('withdraw', undoBookings, inputs.withdrawInput, 'Undoes bookings, and those that rest on them.');
