import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import type { FieldsOf } from '../../platform/graphql/common-fields.ts';
import { companyField } from '../companies/graphql.ts';
import type { ModuleChange } from '../ledger/model/catalog-change.ts';
import type { LimitChange } from '../ledger/model/limits.ts';
import type { Effect, Impact } from './impact.ts';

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

const LimitChangeRef = builder.objectRef<LimitChange>('LimitChange').implement({
  description: "What a catalog change does to a company's limit. Null is unlimited.",
  fields: (t) => ({
    resourceKey: t.exposeString('resourceKey', { description: 'The key of the resource.' }),
    before: t.expose('before', { type: 'SafeInt', nullable: true, description: 'The limit before.' }),
    after: t.expose('after', { type: 'SafeInt', nullable: true, description: 'The limit after.' }),
  }),
});

const CompanyImpactRef = builder.objectRef<Impact['sample'][number]>('CompanyImpact').implement({
  description: 'What a catalog change does to one company.',
  fields: (t) => ({
    company: companyField(t),
    ...moduleFields(t, 'it'),
    limitsChanged: t.expose('limitsChanged', { type: [LimitChangeRef], description: 'The limits that change for it.' }),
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
  }),
});
