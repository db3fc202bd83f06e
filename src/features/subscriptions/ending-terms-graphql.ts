import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, pageArgs } from '../../platform/graphql/connections.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { instant } from '../../platform/input/fields.ts';
import { ProductRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import { type ProductKind, productKind } from '../catalog/model.ts';
import { companyField } from '../companies/graphql.ts';
import { OriginRef } from '../entitlements/explain-graphql.ts';
import { windowFields } from '../entitlements/shared-fields.ts';
import { termKind } from '../ledger/model/term.ts';
import { type Ending, pageOfEndings } from './ending-terms.ts';

const EndingRef = builder.objectRef<Ending>('Ending').implement({
  description: 'A subscription, a company add-on or a grant that has an end.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...windowFields(t),
    company: companyField(t),
    origin: t.field({ type: OriginRef, description: 'What ends.', resolve: (ending) => ending }),
  }),
});

const EndingTermRef = builder.objectRef<Ending<ProductKind>>('EndingTerm').implement({
  description: 'A subscription or a company add-on that has an end.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...windowFields(t),
    company: companyField(t),
    kind: t.expose('kind', { type: enumOf(productKind), description: 'Which kind of product it is for.' }),
    product: t.field({
      type: ProductRef,
      description: 'The product.',
      resolve: ({ kind, key }, _, context) => loadProduct(context, kind, key),
    }),
  }),
});

const EndingConnection = connectionOf(EndingRef, 'readCompanies');
const EndingTermConnection = connectionOf(EndingTermRef, 'readCompanies');

builder.queryFields((t) => {
  const periodArgs = () => ({
    ...pageArgs(t),
    from: arg(t, instant.nullish(), 'The first instant of the period. The default is now.'),
    to: arg(t, instant, 'The first instant after the period.'),
  });
  return {
    endings: t.field({
      type: EndingConnection,
      description:
        'The terms and grants whose end falls in a period, soonest first. Those switched off, cancelled or revoked are left out.',
      args: { ...periodArgs(), kind: arg(t, termKind.nullish(), 'Only this kind.') },
      resolve: (_, { kind, ...period }, context) => pageOfEndings(context, kind ? [kind] : termKind.options, period),
    }),
    endingTerms: t.field({
      type: EndingTermConnection,
      description: 'Like `endings`, but without grants, so that each has a product.',
      args: periodArgs(),
      resolve: (_, period, context) => pageOfEndings(context, productKind.options, period),
    }),
  };
});
