import type { Context } from '../../../platform/context.ts';
import { builder } from '../../../platform/graphql/builder.ts';
import { enumOf } from '../../../platform/graphql/inputs.ts';
import { findById } from '../../catalog/model.ts';
import { changeFields } from '../../entitlements/comparison-graphql.ts';
import { selectCounters } from '../../usage/store.ts';
import type { Effects } from './effects.ts';
import { loweredLimits, type Warning, warningCode, warningsOf } from './warnings.ts';

const WarningRef = builder.objectRef<Warning>('OperationWarning').implement({
  description: 'Something about an operation that may be unintended. A warning refuses nothing.',
  fields: (t) => ({
    code: t.expose('code', { type: enumOf(warningCode), description: 'What it is about.' }),
    message: t.exposeString('message', { description: 'The same in words, with the figures.' }),
  }),
});

async function readUsed({ db }: Context, { view: { companyId, catalog } }: Effects): Promise<Map<string, number>> {
  const counters = await selectCounters(db, { ids: [companyId] });
  return new Map(
    counters.map(({ resourceId, used }) => [findById(catalog.resource, resourceId)?.key ?? resourceId, used]),
  );
}

export const EffectsRef = builder.objectRef<Effects>('OperationEffects').implement({
  description:
    'What a company owns when an operation takes effect, compared with just before. For a renewal or a withdrawal it is ' +
    'compared with what the company would have owned then without the call. Blocks are ignored.',
  fields: (t) => ({
    at: t.expose('at', { type: 'DateTime', description: 'When the operation takes effect.' }),
    ...changeFields(t, 'the company'),
    warnings: t.field({
      type: [WarningRef],
      description: 'What to show before the operation is confirmed.',
      resolve: (effects, _, context) =>
        // Most operations lower no limit, and need no statement.
        loweredLimits(effects).length > 0
          ? readUsed(context, effects).then((used) => warningsOf(effects, used))
          : warningsOf(effects, new Map()),
    }),
  }),
});
