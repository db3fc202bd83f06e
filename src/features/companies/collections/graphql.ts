import type { FieldMap, OutputRef } from '@pothos/core';
import { builder } from '../../../platform/graphql/builder.ts';
import { type FieldsOf, metadataField, rowFields, textFields } from '../../../platform/graphql/common-fields.ts';
import { enumOf, idArg } from '../../../platform/graphql/inputs.ts';
import { companyRowsLoader } from '../../../platform/graphql/loaders.ts';
import { addMutation } from '../../../platform/graphql/mutations.ts';
import { selectedFields } from '../../../platform/graphql/selection.ts';
import { uuid } from '../../../platform/input/fields.ts';
import { CompanyRef, companyField } from '../graphql.ts';
import { type Address, addresses, addressTexts, addressType } from './addresses.ts';
import type { Collection, Row } from './collection.ts';
import { type Document, documents, documentTexts } from './documents.ts';
import { type SocialLink, socialLinks } from './social-links.ts';
import { deleteRow, saveRow } from './sync.ts';

const extensions = { permission: 'readCompanies' } as const;

function ownedRowFields<Values>(t: FieldsOf<Row<Values>>): FieldMap {
  return { ...rowFields(t), company: companyField(t) };
}

const AddressRef = builder.objectRef<Row<Address>>('Address').implement({
  description: 'An address of a company.',
  extensions,
  fields: (t) => ({
    ...ownedRowFields<Address>(t),
    ...textFields(t, addressTexts),
    type: t.expose('type', { type: enumOf(addressType), description: 'What it is used for.' }),
    isPrimary: t.exposeBoolean('isPrimary', { description: "True for at most one of a company's addresses." }),
  }),
});

const SocialLinkRef = builder.objectRef<Row<SocialLink>>('SocialLink').implement({
  description: "A link to a company's public page.",
  extensions,
  fields: (t) => ({
    ...ownedRowFields<SocialLink>(t),
    platform: t.exposeString('platform', { description: 'The network, such as `instagram`.' }),
    label: t.exposeString('label', { nullable: true, description: 'The text to show.' }),
    url: t.exposeString('url', { description: 'Where it leads.' }),
  }),
});

const DocumentRef = builder.objectRef<Row<Document>>('Document').implement({
  description: 'A reference to a file of a company. The file itself is kept elsewhere.',
  extensions,
  fields: (t) => ({
    ...ownedRowFields<Document>(t),
    ...textFields(t, documentTexts),
    name: t.exposeString('name', { description: 'Its title.' }),
    url: t.exposeString('url', { description: 'Where the file is.' }),
    sizeBytes: t.expose('sizeBytes', { type: 'SafeInt', nullable: true, description: 'The size of the file.' }),
    metadata: metadataField(t),
  }),
});

/** Adds a collection's list and lookup to Company, and its three mutations. */
function expose<Values>(collection: Collection<Values>, type: OutputRef, single: string): void {
  const { field, noun } = collection;
  const load = companyRowsLoader(field, ({ db }, ids, fields) => collection.select(db, { ids }, fields));

  builder.objectFields(CompanyRef, (t) => ({
    [field]: t.field({
      type: [type],
      description: `Each ${noun}, in the order sent.`,
      resolve: ({ id }, _, context, info) => load(context, id, selectedFields(info)),
    }),
    [single]: t.field({
      type,
      nullable: true,
      description: `One ${noun} of this company, or null.`,
      args: { id: idArg(t, `The ${noun}.`) },
      resolve: async (company, { id }, context) => (await load(context, company.id)).find((row) => row.id === id),
    }),
  }));

  const companyId = uuid.describe('The company.');
  const id = uuid.describe(`The ${noun}.`);
  const input = collection.input.describe('Its fields.');
  addMutation(`create${type.name}`, {
    type,
    description: `Adds one ${noun} at the end of a company's list.`,
    args: { companyId, input },
    run: (context, args) => saveRow(context, collection, args.companyId, { ...args.input, id: null }),
  });
  addMutation(`update${type.name}`, {
    type,
    description: `Changes one ${noun}.`,
    args: { companyId, id, input },
    run: (context, args) => saveRow(context, collection, args.companyId, { ...args.input, id: args.id }),
  });
  addMutation(`delete${type.name}`, {
    type: 'UUID',
    description: `Deletes one ${noun} and returns its id.`,
    args: { companyId, id },
    run: (context, args) => deleteRow(context, collection, args.companyId, args.id),
  });
}

expose(addresses, AddressRef, 'address');
expose(socialLinks, SocialLinkRef, 'socialLink');
expose(documents, DocumentRef, 'document');
