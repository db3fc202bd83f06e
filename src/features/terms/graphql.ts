import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, pageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { filterArgs } from '../../platform/graphql/filters.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { byCompany, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { ProductRef } from '../catalog/graphql.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import { productKind } from '../catalog/model.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { dateFields, PAID_UNTIL, PriceRef, QUANTITY, REGION, SOLD_PRICE } from '../entitlements/shared-fields.ts';
import { COMPANY_FILTER, filterOf, termFilterArgs } from './filters.ts';
import { type ListedTerm, termEndReason, termOwner, termState } from './model.ts';
import {
  countTerms,
  countTermsOf,
  listTerms,
  listTermsOf,
  positionOf,
  positionSchema,
  type TermSlice,
} from './store.ts';

const TermRef = builder.objectRef<ListedTerm>('Term').implement({
  description: 'One purchase of a package or an add-on. It is kept after it has ended.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id, which a renewal keeps.' }),
    companyId: t.expose('companyId', { type: 'UUID', description: 'The id of `company`.' }),
    company: companyField(t),
    kind: t.expose('kind', { type: enumOf(productKind), description: 'Which kind of product it is for.' }),
    key: t.exposeString('key', { description: 'The key of `product`, which needs no catalog read.' }),
    product: t.field({
      type: ProductRef,
      nullable: true,
      description: 'The product. Null if an ended term has outlived it.',
      resolve: ({ kind, key }, _, context) =>
        fromCatalog(
          context,
          (catalog) => catalog[kind].get(key),
          (catalog) => catalog[kind].has(key),
        ),
    }),
    state: t.expose('state', { type: enumOf(termState), description: 'Where it is in its life.' }),
    isTrial: t.exposeBoolean('isTrial', { description: 'Whether it is a trial, will begin as one, or ended as one.' }),
    owner: t.expose('owner', { type: enumOf(termOwner), description: 'Who decides it.' }),
    ...dateFields(t),
    paidUntil: t.expose('paidUntil', { type: 'DateTime', nullable: true, description: PAID_UNTIL }),
    quantity: t.exposeInt('quantity', { description: QUANTITY }),
    price: t.expose('price', { type: PriceRef, nullable: true, description: SOLD_PRICE }),
    region: t.exposeString('region', { nullable: true, description: REGION }),
    isInGrace: t.exposeBoolean('isInGrace', {
      description: 'Whether it is in force or covered past `paidUntil`, with days of grace left.',
    }),
    isLeaving: t.exposeBoolean('isLeaving', { description: 'Whether a booked cancellation will end it.' }),
    endedAt: t.expose('endedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it ended, which may be before `endsAt`. Null unless it has ended.',
    }),
    endReason: t.expose('endReason', {
      type: enumOf(termEndReason),
      nullable: true,
      description: 'Why it ended. Null unless it has ended.',
    }),
  }),
});

const TermConnection = connectionOf(TermRef, 'readCompanies');

const RANGE_ORDER = 'A range of `endedAt`, or else of `paidUntil`, sorts them by that time instead, earliest first.';

builder.queryField('terms', (t) =>
  t.field({
    type: TermConnection,
    description: `The terms of all companies, ended ones included, by company and then by start. ${RANGE_ORDER}`,
    args: { ...pageArgs(t), ...filterArgs(t, COMPANY_FILTER), ...termFilterArgs(t) },
    resolve: async (_, args, context) => {
      const filter = filterOf(args);
      const request = pageRequest(args, positionSchema(filter));
      return pageOf(
        request,
        await listTerms(context, { ...request, filter }),
        (term) => positionOf(filter, term),
        () => countTerms(context, filter),
      );
    },
  }),
);

const loadTerms = loaderWithArgs('termLists', async (context, ids: readonly Uuid[], slice: TermSlice) =>
  byCompany(ids, await listTermsOf(context, ids, slice)),
);
const loadCount = loaderWithArgs('termCounts', countTermsOf);

builder.objectField(CompanyRef, 'terms', (t) =>
  t.field({
    type: TermConnection,
    description: `Its terms, ended ones included, by start. ${RANGE_ORDER}`,
    args: { ...pageArgs(t), ...termFilterArgs(t) },
    resolve: async ({ id }, args, context) => {
      const filter = filterOf(args);
      const request = pageRequest(args, positionSchema(filter));
      return pageOf(
        request,
        await loadTerms(context, id, { ...request, filter }),
        (term) => positionOf(filter, term),
        () => loadCount(context, id, filter),
      );
    },
  }),
);
