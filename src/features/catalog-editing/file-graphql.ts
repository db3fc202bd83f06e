import { builder } from '../../platform/graphql/builder.ts';
import { addWithPreview } from '../../platform/graphql/mutations.ts';
import { ChangeRef } from '../audit/graphql.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import { applyFile } from './apply-file.ts';
import type { EntryChange } from './entry-changes.ts';
import { applyCatalogInput, fileOf } from './file-model.ts';
import type { Impact } from './impact.ts';
import { ImpactRef } from './impact-graphql.ts';
import { makeEdit, previewEdit } from './make-edit.ts';
import type { Outcome } from './outcome.ts';

const EntryChangeRef = builder.objectRef<EntryChange>('CatalogEntryChange').implement({
  description: 'How one entry of the catalog differs.',
  fields: (t) => ({
    entityType: t.exposeString('entityType', { description: '`module`, `resource`, `package` or `addon`.' }),
    key: t.exposeString('key', { description: 'Its key.' }),
    action: t.exposeString('action', { description: '`created`, `updated` or `deleted`.' }),
    fields: t.expose('fields', { type: [ChangeRef], description: 'The fields that differ.' }),
  }),
});

const DiffRef = builder.objectRef<Outcome & { impact?: Impact }>('CatalogDiff').implement({
  description: 'What applying a catalog does.',
  fields: (t) => ({
    stamp: t.string({ description: 'Names the catalog that it started from.', resolve: ({ before }) => before.stamp }),
    changes: t.expose('changes', { type: [EntryChangeRef], description: 'The entries that differ.' }),
    impact: t.expose('impact', {
      type: ImpactRef,
      nullable: true,
      description: 'What that does to companies. Only a preview takes the time to count.',
    }),
  }),
});

builder.queryField('catalogFile', (t) =>
  t.field({
    type: 'JSONObject',
    description: 'The whole catalog by key, without ids, as `applyCatalog` takes it in REST.',
    resolve: (_, __, context) => fromCatalog(context, fileOf),
  }),
);

addWithPreview('applyCatalog', {
  type: DiffRef,
  description: 'Makes the catalog match, in one transaction, with one bump for each company that is affected.',
  extensions: { subject: 'catalog' },
  args: { input: applyCatalogInput.describe('The catalog, and how to apply it.') },
  run: (context, { input }, isDryRun) => (isDryRun ? previewEdit : makeEdit)(context, applyFile(context, input)),
});
