import { isNotFound } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { list, uuid } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Current } from '../ledger/model/resolve.ts';
import { EntitlementsRef, lookUpEntitlements } from './graphql.ts';

const BatchRef = builder.objectRef<{ items: Current[]; unknownCompanyIds: Uuid[] }>('EntitlementsBatch').implement({
  description: 'What several companies own.',
  fields: (t) => ({
    items: t.expose('items', { type: [EntitlementsRef], description: 'One for each company, in the order asked.' }),
    unknownCompanyIds: t.expose('unknownCompanyIds', { type: ['UUID'], description: 'The ids that no company has.' }),
  }),
});

builder.queryField('entitlementsBatch', (t) =>
  t.field({
    type: BatchRef,
    description: 'What several companies own. An unknown one is listed, and fails no other.',
    args: { companyIds: arg(t, list(uuid), `At most ${LIMITS.rowsPerList}.`) },
    async resolve(_, { companyIds }, context) {
      const ids = [...new Set(companyIds)];
      const answers = await Promise.all(ids.map((id) => lookUpEntitlements(context, id).catch(unlessUnknown)));
      return {
        items: answers.flatMap((answer) => answer ?? []),
        unknownCompanyIds: ids.filter((_, at) => !answers[at]),
      };
    },
  }),
);

function unlessUnknown(error: unknown): undefined {
  if (!isNotFound(error)) throw error;
}
