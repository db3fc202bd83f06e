import { z } from 'zod';
import { addMutation } from '../../platform/graphql/mutations.ts';
import { reason, uuid } from '../../platform/input/fields.ts';
import { CompanyRef } from './graphql.ts';
import { updateCompany } from './write-company.ts';

const args = { id: uuid.describe('The company.'), reason };

addMutation('approveCompany', {
  type: CompanyRef,
  description: 'Passes a company at review, which makes it active.',
  args: { ...args, activate: z.boolean().nullish().describe('False makes it pending payment instead.') },
  run: (context, { id, reason, activate }) =>
    updateCompany(context, id, { status: activate === false ? 'pending_payment' : 'active', reason }),
});

for (const [name, status] of [
  ['rejectCompany', 'rejected'],
  ['activateCompany', 'active'],
  ['deactivateCompany', 'suspended'],
] as const) {
  addMutation(name, {
    type: CompanyRef,
    description: `Makes a company ${status}. What it has bought does not change.`,
    args,
    run: (context, { id, reason }) => updateCompany(context, id, { status, reason }),
  });
}
