import type { FieldMap } from '@pothos/core';
import { readClock } from '../../platform/database/expressions.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { type FieldsOf, stableId } from '../../platform/graphql/common-fields.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { integer } from '../../platform/input/fields.ts';
import { addDays } from '../../platform/values/time.ts';
import { ProductRef } from '../catalog/graphql.ts';
import type { Product } from '../catalog/model.ts';
import { companyStatus } from '../companies/model.ts';
import { countEndings } from '../subscriptions/ending-terms.ts';
import { countByProduct, countByStatus, countOnTrial, type ProductCount, type StatusCount } from './counts.ts';
import { type RecurringRevenue, revenueOf } from './revenue.ts';

const SOON_DAYS = 30;
const extensions = { permission: 'readCompanies' } as const;

const StatusCountRef = builder.objectRef<StatusCount>('StatusCount').implement({
  description: 'How many companies have a status.',
  extensions,
  fields: (t) => ({
    status: t.expose('status', { type: enumOf(companyStatus), description: 'The status.' }),
    count: t.exposeInt('count', { description: 'The companies.' }),
  }),
});

const RecurringRevenueRef = builder.objectRef<RecurringRevenue>('RecurringRevenue').implement({
  description: 'What terms bring in each month, in one currency.',
  extensions,
  fields: (t) => ({
    currency: t.exposeString('currency', { description: 'A three-letter currency code.' }),
    monthly: t.expose('monthly', { type: 'Decimal', description: "The sum, rounded to the currency's digits." }),
  }),
});

/** For the parent's product, or for all products if the parent has none. */
function revenueFields<Parent extends { product?: Product }>(t: FieldsOf<Parent>): FieldMap {
  return {
    recurringRevenue: t.field({
      type: [RecurringRevenueRef],
      description: 'Price × quantity of the terms in force, without trials and one-time prices, by currency code.',
      resolve: async ({ product }, _, context) => (await revenueOf(context, product)).recurringRevenue,
    }),
    unpricedTerms: t.int({
      description: 'The terms that `recurringRevenue` leaves out for having no price, currency or interval.',
      resolve: async ({ product }, _, context) => (await revenueOf(context, product)).unpricedTerms,
    }),
  };
}

const ProductCountRef = builder.objectRef<ProductCount>('ProductCount').implement({
  description: 'How many companies have a product in force.',
  extensions,
  fields: (t) => ({
    key: t.string({ description: 'The key of `product`.', resolve: ({ product }) => product.key }),
    product: t.expose('product', { type: ProductRef, description: 'The product.' }),
    count: t.exposeInt('count', { description: 'The companies, those on trial included.' }),
    trials: t.exposeInt('trials', { description: 'Those on trial.' }),
    ...revenueFields(t),
  }),
});

const DashboardRef = builder.objectRef<object>('Dashboard').implement({
  description: 'Counts across all companies, as of now.',
  extensions,
  fields: (t) => ({
    id: stableId(t, () => 'dashboard'),
    companies: t.int({
      description: 'All companies.',
      resolve: async (_, __, context) => (await countByStatus(context)).reduce((sum, { count }) => sum + count, 0),
    }),
    byStatus: t.field({
      type: [StatusCountRef],
      description: 'For every status.',
      resolve: (_, __, context) => countByStatus(context),
    }),
    byPackage: t.field({
      type: [ProductCountRef],
      description: 'For every package, by key.',
      resolve: (_, __, context) => countByProduct.package(context),
    }),
    byAddon: t.field({
      type: [ProductCountRef],
      description: 'For every add-on, by key.',
      resolve: (_, __, context) => countByProduct.addon(context),
    }),
    trials: t.int({
      description: 'The companies that have a package or an add-on on trial.',
      resolve: (_, __, context) => countOnTrial(context),
    }),
    ...revenueFields(t),
    endingSoon: t.int({
      description: 'The terms that `endingTerms` lists for the coming days.',
      args: { withinDays: arg(t, integer(1, 3650).nullish(), `Default ${SOON_DAYS}.`) },
      resolve: async (_, { withinDays }, context) => {
        const from = await readClock(context.db);
        return countEndings(context, ['package', 'addon'], { from, to: addDays(from, withinDays ?? SOON_DAYS) });
      },
    }),
  }),
});

builder.queryField('dashboard', (t) =>
  t.field({ type: DashboardRef, description: 'Counts of companies and of what they hold.', resolve: () => ({}) }),
);
