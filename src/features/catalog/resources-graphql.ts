import type { Context } from '../../platform/context.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { catalogQueries, entryFields, ProductRef } from './graphql.ts';
import { fromCatalog } from './loaders.ts';
import { type Resource, type Rule, resetPeriod, resourceType, stacking } from './resources.ts';

export const ResourceRef = builder.objectRef<Resource>('Resource').implement({
  description: 'Something that a company owns in numbers.',
  fields: (t) => ({
    ...entryFields(t),
    unit: t.exposeString('unit', { nullable: true, description: 'What one of it is called, such as `seat`.' }),
    type: t.expose('type', { type: enumOf(resourceType), description: 'How its use is counted.' }),
    stacking: t.expose('stacking', { type: enumOf(stacking), description: 'How several rules for it combine.' }),
    resetPeriod: t.expose('resetPeriod', {
      type: enumOf(resetPeriod),
      nullable: true,
      description: 'The period of a quota.',
    }),
  }),
});

export function loadResource(context: Context, key: string): Promise<Resource | undefined> | Resource | undefined {
  return fromCatalog(
    context,
    (catalog) => catalog.resource.get(key),
    (catalog) => catalog.resource.has(key),
  );
}

export const RuleRef = builder.objectRef<Rule>('Rule').implement({
  description: 'How much of a resource something gives.',
  fields: (t) => ({
    resource: t.field({
      type: ResourceRef,
      nullable: true,
      description: 'The resource. Null only on a grant that ended before the resource was deleted.',
      resolve: ({ resourceKey }, _, context) => loadResource(context, resourceKey),
    }),
    resourceKey: t.exposeString('resourceKey', { description: 'The key of the resource.' }),
    value: t.expose('value', { type: 'SafeInt', description: 'The amount, or -1 for unlimited.' }),
    perUnit: t.exposeBoolean('perUnit', { description: "Whether the term's quantity multiplies it." }),
    oneTime: t.boolean({
      description: 'Whether it is a top-up, which does not come again with each period.',
      resolve: ({ oneTime = false }) => oneTime,
    }),
    override: t.boolean({
      description: "Whether it takes the place of the package's rule for the resource.",
      resolve: ({ override = false }) => override,
    }),
  }),
});

builder.interfaceField(ProductRef, 'rules', (t) =>
  t.expose('rules', { type: [RuleRef], description: 'The limits and quotas that it gives, by resource key.' }),
);

catalogQueries('resource', ResourceRef, (catalog) => catalog.resource);
