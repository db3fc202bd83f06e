import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import type { FieldsOf } from '../../platform/graphql/common-fields.ts';
import type { LimitChange, ModuleChange, OwnershipChange } from '../ledger/model/comparison.ts';

const LimitChangeRef = builder.objectRef<LimitChange>('LimitChange').implement({
  description: "What a change does to a company's limit. Null is unlimited.",
  fields: (t) => ({
    resourceKey: t.exposeString('resourceKey', { description: 'The key of the resource.' }),
    before: t.expose('before', { type: 'SafeInt', nullable: true, description: 'The limit before.' }),
    after: t.expose('after', { type: 'SafeInt', nullable: true, description: 'The limit after.' }),
  }),
});

export function moduleFields<Parent extends ModuleChange>(t: FieldsOf<Parent>, who: string): FieldMap {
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

export function changeFields<Parent extends OwnershipChange>(t: FieldsOf<Parent>, who: string): FieldMap {
  return {
    ...moduleFields(t, who),
    limitsChanged: t.field({
      type: [LimitChangeRef],
      description: `The limits that change for ${who}.`,
      resolve: (change) => change.limitsChanged,
    }),
  };
}
