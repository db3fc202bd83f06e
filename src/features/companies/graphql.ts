import type { FieldMap } from '@pothos/core';
import { found } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import {
  type FieldsOf,
  metadataField,
  rowFields,
  stableId,
  textFields,
  timestampFields,
} from '../../platform/graphql/common-fields.ts';
import { arg, enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { rowLoader } from '../../platform/graphql/loaders.ts';
import { selectedFields } from '../../platform/graphql/selection.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import {
  type Company,
  companyStatus,
  companyTexts,
  createCompanyInput,
  createdSource,
  type Profile,
  profileInput,
  profileTexts,
  updateCompanyInput,
} from './model.ts';
import { selectCompanies, selectProfiles } from './store.ts';
import { createCompany, replaceProfile, updateCompany } from './write-company.ts';

export const loadCompany = rowLoader(
  'companies',
  (company: Company) => company.id,
  ({ db }, ids) => selectCompanies(db, { ids }),
);

const loadProfile = rowLoader(
  'profiles',
  (profile: Profile) => profile.companyId,
  ({ db }, ids, fields) => selectProfiles(db, { ids }, fields),
);

export const CompanyRef = builder.objectRef<Company>('Company');

/** The way back to the company from anything that belongs to one. */
export function companyField<Parent extends { companyId: Uuid }>(t: FieldsOf<Parent>): FieldMap[string] {
  return t.field({
    type: CompanyRef,
    description: 'The company that it belongs to.',
    resolve: async ({ companyId }, _, context) => found(await loadCompany(context, companyId), 'company'),
  });
}

const ProfileRef = builder.objectRef<Profile>('CompanyProfile').implement({
  description: 'Descriptive details of a company.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: stableId(t, ({ companyId }) => companyId),
    ...textFields(t, profileTexts),
    ...timestampFields(t),
    metadata: metadataField(t),
    company: companyField(t),
  }),
});

CompanyRef.implement({
  description: 'A customer: the master record that every other service refers to by id.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...rowFields(t),
    ...textFields(t, companyTexts),
    displayName: t.exposeString('displayName', { description: 'The name to show.' }),
    status: t.expose('status', { type: enumOf(companyStatus), description: 'Where it is in its life.' }),
    isActive: t.boolean({ description: 'Whether its status is active.', resolve: ({ status }) => status === 'active' }),
    createdSource: t.expose('createdSource', { type: enumOf(createdSource), description: 'How it came to exist.' }),
    createdByUserId: t.expose('createdByUserId', {
      type: 'UUID',
      nullable: true,
      description: 'The user, in Auth, who created it.',
    }),
    metadata: metadataField(t),
    legalHold: t.exposeBoolean('legalHold', { description: 'While true, it can be neither erased nor pruned.' }),
    erasedAt: t.expose('erasedAt', { type: 'DateTime', nullable: true, description: 'When it was erased, if it was.' }),
    revision: t.exposeInt('revision', {
      description: 'Rises with every write to the company, its profile, addresses, social links or documents.',
    }),
    profile: t.field({
      type: ProfileRef,
      nullable: true,
      description: 'Its descriptive details, if any were given.',
      resolve: ({ id }, _, context, info) => loadProfile(context, id, selectedFields(info)),
    }),
  }),
});

builder.queryField('company', (t) =>
  t.field({
    type: CompanyRef,
    nullable: true,
    description: 'One company, or null.',
    args: { id: idArg(t, 'Its id.') },
    resolve: (_, { id }, context) => loadCompany(context, id),
  }),
);

builder.mutationFields((t) => ({
  createCompany: t.field({
    type: CompanyRef,
    description: 'Creates a company with its profile and lists, at entitlement version 1.',
    args: { input: arg(t, createCompanyInput, 'The company.') },
    resolve: (_, { input }, context) => createCompany(context, input),
  }),
  updateCompany: t.field({
    type: CompanyRef,
    description: 'Changes a company and syncs the lists that are sent, all or nothing.',
    args: { id: idArg(t, 'The company.'), input: arg(t, updateCompanyInput, 'What to change.') },
    resolve: (_, { id, input }, context) => updateCompany(context, id, input),
  }),
  replaceCompanyProfile: t.field({
    type: ProfileRef,
    description: "Replaces a company's profile. Omitted fields are cleared.",
    args: { companyId: idArg(t, 'The company.'), input: arg(t, profileInput, 'The new profile.') },
    resolve: (_, { companyId, input }, context) => replaceProfile(context, companyId, input),
  }),
}));
