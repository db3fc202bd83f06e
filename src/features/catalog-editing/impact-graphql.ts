import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import type { FieldsOf } from '../../platform/graphql/common-fields.ts';
import { companyField } from '../companies/graphql.ts';
import type { ModuleChange } from '../ledger/account.ts';
import type { Impact } from './change-catalog.ts';

function moduleFields<Parent extends ModuleChange>(t: FieldsOf<Parent>, who: string): FieldMap {
  return {
    modulesGained: t.stringList({
      description: `The keys of the modules that ${who} gains.`,
      resolve: (change) => change.modulesGained,
    }),
    modulesLost: t.stringList({
      description: `The keys of the modules that ${who} loses.`,
      resolve: (change) => change.modulesLost,
    }),
  };
}

const CompanyImpactRef = builder.objectRef<Impact['sample'][number]>('CompanyImpact').implement({
  description: 'What a catalog change does to one company.',
  fields: (t) => ({ company: companyField(t), ...moduleFields(t, 'it') }),
});

export const ImpactRef = builder.objectRef<Impact>('CatalogImpact').implement({
  description: 'What a catalog change does to companies.',
  fields: (t) => ({
    affectedCompanies: t.exposeInt('affectedCompanies', {
      description: 'How many own something different, and so are bumped.',
    }),
    ...moduleFields(t, 'at least one company'),
    sample: t.expose('sample', { type: [CompanyImpactRef], description: 'Up to ten of those companies.' }),
  }),
});
