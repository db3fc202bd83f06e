import { builder } from '../../platform/graphql/builder.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { companyField } from '../companies/graphql.ts';
import { changeFields, moduleFields } from '../entitlements/comparison-graphql.ts';
import type { Effect, Impact } from './impact.ts';
import { type CatalogWarning, catalogWarningCode } from './warnings.ts';

const CompanyImpactRef = builder.objectRef<Impact['sample'][number]>('CompanyImpact').implement({
  description: 'What a catalog change does to one company.',
  fields: (t) => ({
    company: companyField(t),
    ...changeFields(t, 'it'),
  }),
});

const EffectRef = builder.objectRef<Effect>('CatalogEffect').implement({
  description: 'One thing that a change does to companies.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'The module, or the resource.' }),
    effect: t.exposeString('effect', {
      description: '`gained` or `lost` for a module, `limit_changed` for a resource.',
    }),
    companies: t.exposeInt('companies', { description: 'To how many.' }),
  }),
});

const WarningRef = builder.objectRef<CatalogWarning>('CatalogWarning').implement({
  description: 'Something about a catalog change that may be unintended. A warning refuses nothing.',
  fields: (t) => ({
    code: t.expose('code', { type: enumOf(catalogWarningCode), description: 'What it is about.' }),
    key: t.exposeString('key', { description: 'The package.' }),
    message: t.exposeString('message', { description: 'The same in words.' }),
  }),
});

export const ImpactRef = builder.objectRef<Impact>('CatalogImpact').implement({
  description: 'What a catalog change does to companies.',
  fields: (t) => ({
    effects: t.field({
      type: [EffectRef],
      description: 'How many companies gain or lose what.',
      resolve: ({ effects }) => [...effects.values()],
    }),
    affectedCompanies: t.exposeInt('affectedCompanies', {
      description: 'How many own something different, and so are bumped.',
    }),
    ...moduleFields(t, 'at least one company'),
    sample: t.expose('sample', { type: [CompanyImpactRef], description: 'Up to ten of those companies.' }),
    warnings: t.expose('warnings', {
      type: [WarningRef],
      description: 'About the packages that the change leaves different.',
    }),
  }),
});
