import { builder } from '../../../platform/graphql/builder.ts';
import { addWithPreview } from '../../../platform/graphql/mutations.ts';
import { uuid } from '../../../platform/input/fields.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { BookingRef, scheduleFields } from '../../entitlements/schedule-graphql.ts';
import { change } from '../../ledger/change.ts';
import { EffectsRef } from '../effects/graphql.ts';
import type { OperationInput } from './model.ts';
import { type Outcome, operate } from './operate.ts';
import { type ApiOperation, OPERATIONS } from './table.ts';

const OutcomeRef = builder.objectRef<Outcome>('ScheduleChange').implement({
  description: "A company's schedule after an operation. In a preview the version is still the current one.",
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...scheduleFields(t),
    withdrawn: t.expose('withdrawn', { type: [BookingRef], description: 'The bookings that the operation undid.' }),
    restored: t.expose('restored', { type: [BookingRef], description: 'The bookings that `restore` brought back.' }),
    effects: t.field({
      type: EffectsRef,
      description: 'What the company gains and loses by the operation.',
      resolve: (outcome) => outcome.effects(),
    }),
  }),
});

/** Adds the mutation of an operation, and its `preview…` twin. */
function addOperation(operation: ApiOperation<OperationInput>): void {
  addWithPreview<{ companyId: Uuid; input: OperationInput }, Outcome>(`${operation.name}Subscription`, {
    type: OutcomeRef,
    description: operation.description,
    previewPermission: 'readCompanies',
    args: { companyId: uuid.describe('The company.'), input: operation.input.describe('What to do.') },
    run: (context, { companyId, input }, isDryRun) =>
      change(context, companyId, (account) => operate(account, context, operation, input), { isDryRun }),
  });
}

for (const operation of Object.values(OPERATIONS)) addOperation(operation);
