import { addMutation } from '../../platform/graphql/mutations.ts';
import { clearable, longText, uuid } from '../../platform/input/fields.ts';
import { CompanyRef } from '../companies/graphql.ts';
import { eraseCompany } from './erase.ts';

addMutation('eraseCompany', {
  type: CompanyRef,
  description: 'Destroys the names, contacts and free text of an archived company that holds nothing. It is final.',
  args: {
    id: uuid.describe('The company.'),
    reason: clearable(longText).describe('Why, for the audit log. It is kept, so it should name nobody.'),
  },
  run: (context, { id }) => eraseCompany(context, id),
});
