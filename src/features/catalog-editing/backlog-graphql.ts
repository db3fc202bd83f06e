import { builder } from '../../platform/graphql/builder.ts';
import { type BacklogStatus, readBacklog } from '../ledger/companies-where.ts';

const BacklogRef = builder.objectRef<BacklogStatus>('CatalogBacklog').implement({
  description: 'The catalog changes whose bumps are not all written yet. Every read already shows them.',
  fields: (t) => ({
    changes: t.int({ description: 'How many there are.', resolve: ({ backlog }) => backlog.length }),
    companies: t.int({
      description: 'How many companies have yet to follow one.',
      resolve: ({ countCompanies }) => countCompanies(),
    }),
    since: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When the oldest was made. Null if there is none.',
      resolve: ({ backlog }) => backlog[0]?.at,
    }),
  }),
});

builder.queryField('catalogBacklog', (t) =>
  t.field({
    type: BacklogRef,
    description: 'How far companies are behind the catalog.',
    extensions: { permission: 'readCompanies' },
    resolve: (_, __, context) => readBacklog(context),
  }),
);
