import { sql } from 'kysely';
import { type Context, type Services, systemContext } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { type Moment, readMoment } from '../ledger/storage/backlog.ts';
import { companiesBehind, distinct, unionOf } from '../ledger/storage/holders.ts';

async function countBehind({ db }: Context, { backlog }: Moment): Promise<number> {
  if (backlog.length === 0) return 0;
  const behind = backlog.map((change, index) => companiesBehind(change, backlog.slice(0, index)));
  return countRows(db, sql`from (${distinct(unionOf(behind))}) behind`);
}

const BacklogRef = builder.objectRef<Moment>('CatalogBacklog').implement({
  description: 'The catalog changes whose bumps are not all written yet. Every read already shows them.',
  fields: (t) => ({
    changes: t.int({ description: 'How many there are.', resolve: ({ backlog }) => backlog.length }),
    companies: t.int({
      description: 'How many companies have yet to follow one.',
      resolve: (moment, _, context) => countBehind(context, moment),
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
    resolve: (_, __, context) => readMoment(context),
  }),
);

export function measureBacklog(services: Services): void {
  const context = systemContext(services);
  const { metrics } = services;
  metrics.gauge('catalog_backlog_companies', 'Companies that have yet to follow a catalog change.', [], async (gauge) =>
    gauge.set(await countBehind(context, await readMoment(context))),
  );
  metrics.gauge(
    'catalog_backlog_seconds',
    'The age of the oldest change that some have yet to follow.',
    [],
    async (gauge) => {
      const { now, backlog } = await readMoment(context);
      gauge.set((Date.parse(now) - Date.parse(backlog[0]?.at ?? now)) / 1000);
    },
  );
}
