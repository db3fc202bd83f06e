import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import { z } from 'zod';
import { type Context, perRequest } from '../../platform/context.ts';
import { builder, type Types } from '../../platform/graphql/builder.ts';
import {
  connectionOf,
  type Page,
  type PageArgs,
  pageArgs,
  pageOf,
  pageRequest,
} from '../../platform/graphql/connections.ts';
import { filterArgs, valuesOf } from '../../platform/graphql/filters.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { loader, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import { selectedFields } from '../../platform/graphql/selection.ts';
import { instant, integer } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { PRODUCT_REFS } from '../catalog/graphql.ts';
import type { Product } from '../catalog/model.ts';
import { companiesWhere } from '../ledger/companies-where.ts';
import { type Conditions, conditionsOf, FILTERS, type SingleFilters } from './filters.ts';
import { CompanyRef } from './graphql.ts';
import {
  type CompanyOrder,
  companyOrder,
  countEach,
  positionOf,
  positionSchema,
  type Slice,
  sliceEach,
} from './list-store.ts';
import type { Company } from './model.ts';

type Optional<Value> = ArgumentRef<Types, Value | null | undefined>;
type Sorting = Pick<Slice, 'order' | 'search'>;

const DEFAULT_NUMBERED_PAGE_SIZE = 20;

const loadSlice = loaderWithArgs('companyLists', ({ db }, lists: readonly Conditions[], slice: Slice) =>
  sliceEach(db, [...lists], slice),
);
const loadCount = loader('companyCounts', ({ db }, lists: readonly Conditions[]) => countEach(db, [...lists]));

function sortingOf(args: { orderBy?: CompanyOrder | null }): Sorting {
  return { order: args.orderBy ?? 'created_at_desc', search: valuesOf(args, 'search', FILTERS.search)?.[0] };
}

async function companyPage(
  context: Context,
  conditions: Conditions,
  args: PageArgs & { orderBy?: CompanyOrder | null },
  info: GraphQLResolveInfo,
): Promise<Page<Company>> {
  const { order, search } = sortingOf(args);
  const request = pageRequest(args, positionSchema(order));
  const companies = await loadSlice(context, conditions, { ...request, order, search, fields: selectedFields(info) });
  return pageOf(
    request,
    companies,
    (company) => positionOf(order, company),
    () => loadCount(context, conditions),
  );
}

function companyFilterArgs(t: { arg: ArgBuilder<Types> }): {
  [Name in keyof SingleFilters]-?: Optional<SingleFilters[Name]>;
} {
  return {
    ...filterArgs(t, FILTERS),
    createdFrom: arg(t, instant.nullish(), 'Only companies created from this time on.'),
    createdTo: arg(t, instant.nullish(), 'Only companies created before this time.'),
    legalHold: arg(t, z.boolean().nullish(), 'Only companies with, or without, a legal hold.'),
    breaksRule: arg(t, z.boolean().nullish(), 'If true, only companies that have `ruleViolations`.'),
  };
}

function orderArg(t: { arg: ArgBuilder<Types> }): Optional<CompanyOrder> {
  return arg(t, companyOrder.nullish(), 'The default is newest first.');
}

const CompanyConnection = connectionOf(CompanyRef, 'readCompanies');

interface NumberedPage extends Sorting {
  conditions: Conditions;
  page: number;
  limit: number;
}

const NumberedPageRef = builder.objectRef<NumberedPage>('CompanyPage').implement({
  description: 'A numbered page of companies.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    items: t.field({
      type: [CompanyRef],
      description: 'The companies on this page.',
      resolve: ({ conditions, order, search, page, limit }, _, context, info) =>
        loadSlice(context, conditions, {
          order,
          search,
          limit,
          offset: (page - 1) * limit,
          fields: selectedFields(info),
        }),
    }),
    total: t.int({
      description: 'How many companies match.',
      resolve: ({ conditions }, _, context) => loadCount(context, conditions),
    }),
    page: t.exposeInt('page', { description: 'The number of this page, from 1.' }),
    limit: t.exposeInt('limit', { description: 'The page size.' }),
  }),
});

builder.queryFields((t) => ({
  companies: t.field({
    type: CompanyConnection,
    description: 'Companies, filtered and sorted.',
    args: { ...pageArgs(t), ...companyFilterArgs(t), orderBy: orderArg(t) },
    resolve: async (_, args, context, info) => companyPage(context, await conditionsOf(context, args), args, info),
  }),
  companiesByPage: t.field({
    type: NumberedPageRef,
    description: 'Companies by page number. Prefer `companies`, whose late pages are as fast as its first.',
    args: {
      page: arg(t, integer(1).nullish(), 'From 1.'),
      limit: arg(t, integer(1, LIMITS.pageSize).nullish(), `Default 20, at most ${LIMITS.pageSize}.`),
      ...companyFilterArgs(t),
      orderBy: orderArg(t),
    },
    resolve: async (_, args, context) => ({
      conditions: await conditionsOf(context, args),
      ...sortingOf(args),
      page: args.page ?? 1,
      limit: args.limit ?? DEFAULT_NUMBERED_PAGE_SIZE,
    }),
  }),
}));

// A product that many parents lead to has one list, which the loaders then read once.
const holderLists = perRequest(() => new Map<Uuid, Conditions>());

async function holdersOf(context: Context, { kind, id, key }: Product): Promise<Conditions> {
  const { hasInForce } = await companiesWhere(context);
  const lists = holderLists(context);
  const conditions = lists.get(id) ?? [hasInForce(kind, [key])];
  lists.set(id, conditions);
  return conditions;
}

for (const kind of keysOf(PRODUCT_REFS)) {
  builder.objectField(PRODUCT_REFS[kind], 'companies', (t) =>
    t.field({
      type: CompanyConnection,
      description: 'The companies that have it in force.',
      args: { ...pageArgs(t), orderBy: orderArg(t) },
      resolve: async (product, args, context, info) =>
        companyPage(context, await holdersOf(context, product), args, info),
    }),
  );
}
