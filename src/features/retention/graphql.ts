import { builder } from '../../platform/graphql/builder.ts';
import type { Instant } from '../../platform/values/time.ts';

const PrunedRef = builder.objectRef<{ records: string; prunedBefore: Instant }>('PrunedRecords').implement({
  description: 'A kind of record that is no longer kept from the beginning.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    records: t.exposeString('records', {
      description: '`history`, `snapshots`, `usage_events`, `billing_events`, or `audit.` and a tier.',
    }),
    prunedBefore: t.expose('prunedBefore', {
      type: 'DateTime',
      description: 'Those from before this time may be gone.',
    }),
  }),
});

builder.queryField('prunedRecords', (t) =>
  t.field({
    type: [PrunedRef],
    description: 'What has been pruned. It is empty while every record is kept.',
    resolve: (_, __, { db }) => db.selectFrom('prunedRecords').selectAll().orderBy('records').execute(),
  }),
);
