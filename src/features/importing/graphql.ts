import { builder } from '../../platform/graphql/builder.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { addWithPreview } from '../../platform/graphql/mutations.ts';
import { choice } from '../../platform/input/fields.ts';
import { type ImportedCompany, importCompanies } from './import-companies.ts';
import { importInput } from './model.ts';

const outcome = choice('ImportOutcome', 'What an import did with a row.', {
  created: 'No company matched it.',
  updated: 'It changed the company that matched.',
  unchanged: 'It said nothing new.',
});

const RowRef = builder.objectRef<ImportedCompany>('ImportedCompany').implement({
  description: 'What became of one row.',
  fields: (t) => ({
    companyId: t.expose('companyId', {
      type: 'UUID',
      nullable: true,
      description: 'Its company. Null in a preview, for a new one that brings no id.',
    }),
    outcome: t.expose('outcome', { type: enumOf(outcome), description: 'What was done.' }),
  }),
});

const ResultRef = builder.objectRef<{ rows: ImportedCompany[] }>('CompanyImport').implement({
  description: 'The result of an import.',
  fields: (t) => ({ rows: t.expose('rows', { type: [RowRef], description: 'In the order sent.' }) }),
});

addWithPreview('importCompanies', {
  type: ResultRef,
  description:
    'Creates or updates companies with their terms, all or none, and sends no mail. A repeat changes nothing.',
  args: { input: importInput.describe('The rows.') },
  run: async (context, { input }, isDryRun) => ({ rows: await importCompanies(context, input.rows, isDryRun) }),
});
