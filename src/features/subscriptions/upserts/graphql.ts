import type { ObjectRef } from '@pothos/core';
import type { Context } from '../../../platform/context.ts';
import { builder, type Types } from '../../../platform/graphql/builder.ts';
import { timestampFields } from '../../../platform/graphql/common-fields.ts';
import { arg, enumOf, idArg } from '../../../platform/graphql/inputs.ts';
import { reason } from '../../../platform/input/fields.ts';
import { compareText } from '../../../platform/values/objects.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { ModuleRef, PRODUCT_REFS } from '../../catalog/graphql.ts';
import { loadModules, loadProduct } from '../../catalog/loaders.ts';
import type { ProductKind } from '../../catalog/model.ts';
import { RuleRef } from '../../catalog/resources-graphql.ts';
import { CompanyRef, companyField } from '../../companies/graphql.ts';
import { EntitlementsRef } from '../../entitlements/graphql.ts';
import { dateFields, PAID_UNTIL, PriceRef, QUANTITY, REGION, SOLD_PRICE } from '../../entitlements/shared-fields.ts';
import { change } from '../../ledger/change.ts';
import { shownTerms } from '../../ledger/model/holdings.ts';
import { type ProductTerm, statusOf, termStatus } from '../../ledger/model/term.ts';
import { loadView } from '../../ledger/read.ts';
import { companyAddonInput, subscriptionInput } from './model.ts';
import { removeCompanyAddon, type Upserted, upsertCompanyAddon, upsertSubscription } from './upsert.ts';

function termType(name: string, kind: ProductKind, description: string): ObjectRef<Types, ProductTerm> {
  return builder.objectRef<ProductTerm>(name).implement({
    description,
    extensions: { permission: 'readCompanies' },
    fields: (t) => ({
      id: t.expose('rowId', { type: 'UUID', description: 'Its id.' }),
      ...timestampFields(t),
      status: t.field({ type: enumOf(termStatus), description: 'Its status.', resolve: statusOf }),
      ...dateFields(t),
      company: companyField(t),
      [kind]: t.field({
        type: PRODUCT_REFS[kind],
        description: 'The product.',
        resolve: ({ key }, _, context) => loadProduct(context, kind, key),
      }),
      key: t.exposeString('key', { description: 'The key of the product, which needs no catalog read.' }),
      isInForce: t.boolean({
        description: 'Whether it is in force now.',
        resolve: (term) => term.state === 'in_force',
      }),
      earlierModules: t.field({
        type: [ModuleRef],
        nullable: true,
        description:
          'The modules that it was left with by a change for new assignments only. Null on the current mapping.',
        resolve: ({ pinnedModuleKeys }, _, context) => pinnedModuleKeys && loadModules(context, pinnedModuleKeys),
      }),
      earlierRules: t.expose('pinnedRules', {
        type: [RuleRef],
        nullable: true,
        description: 'The same for its rules.',
      }),
      quantity: t.exposeInt('quantity', { description: QUANTITY }),
      paidUntil: t.expose('paidUntil', { type: 'DateTime', nullable: true, description: PAID_UNTIL }),
      soldPrice: t.expose('price', { type: PriceRef, nullable: true, description: SOLD_PRICE }),
      region: t.exposeString('region', { nullable: true, description: REGION }),
      source: t.exposeString('source', { nullable: true, description: 'Where the sale came from.' }),
      externalReference: t.exposeString('externalReference', {
        nullable: true,
        description: 'Its id in another system.',
      }),
    }),
  });
}

function payloadType(name: string, field: string, type: ObjectRef<Types, ProductTerm>): ObjectRef<Types, Upserted> {
  return builder.objectRef<Upserted>(name).implement({
    description: 'The result of an upsert.',
    fields: (t) => ({
      [field]: t.field({ type, description: 'The row as stored.', resolve: ({ term }) => term }),
      entitlements: t.expose('entitlements', {
        type: EntitlementsRef,
        description: 'What the company owns as a result.',
      }),
    }),
  });
}

const SubscriptionRef = termType(
  'CompanySubscription',
  'package',
  "A company's row for one base package: the term that it holds, else its next, else its latest.",
);
const CompanyAddonRef = termType(
  'CompanyAddon',
  'addon',
  "A company's row for one add-on: the term that it holds, else its next, else its latest.",
);
const SubscriptionPayload = payloadType('UpsertSubscriptionPayload', 'subscription', SubscriptionRef);
const CompanyAddonPayload = payloadType('UpsertCompanyAddonPayload', 'companyAddon', CompanyAddonRef);

async function rowsOf(context: Context, companyId: Uuid, kind: ProductKind): Promise<ProductTerm[]> {
  const { holdings } = await loadView(context, companyId);
  return shownTerms(holdings)
    .filter((term) => term.kind === kind)
    .sort((a, b) => compareText(a.key, b.key));
}

builder.objectFields(CompanyRef, (t) => ({
  subscriptions: t.field({
    type: [SubscriptionRef],
    description: 'Its base package rows in any status, by key.',
    resolve: ({ id }, _, context) => rowsOf(context, id, 'package'),
  }),
  addons: t.field({
    type: [CompanyAddonRef],
    description: 'Its add-on rows in any status, by key.',
    resolve: ({ id }, _, context) => rowsOf(context, id, 'addon'),
  }),
}));

builder.mutationFields((t) => ({
  upsertSubscription: t.field({
    type: SubscriptionPayload,
    description: 'Starts, changes or ends a base package. A new one supersedes the old when it comes into force.',
    args: { companyId: idArg(t, 'The company.'), input: arg(t, subscriptionInput, 'The term.') },
    resolve: (_, { companyId, input }, context) =>
      change(context, companyId, (account) => upsertSubscription(account, context, input)),
  }),
  upsertCompanyAddon: t.field({
    type: CompanyAddonPayload,
    description: 'Starts, changes or ends an add-on.',
    args: { companyId: idArg(t, 'The company.'), input: arg(t, companyAddonInput, 'The term.') },
    resolve: (_, { companyId, input }, context) =>
      change(context, companyId, (account) => upsertCompanyAddon(account, context, input)),
  }),
  removeCompanyAddon: t.field({
    type: CompanyAddonPayload,
    description: 'Makes an add-on that a company holds inactive. One that it never had is not found.',
    args: {
      companyId: idArg(t, 'The company.'),
      addonId: idArg(t, 'The add-on, by its catalog id.'),
      reason: arg(t, reason, 'Why, for the history.'),
    },
    resolve: (_, args, context) =>
      change(context, args.companyId, (account) => removeCompanyAddon(account, context, args.addonId, args.reason)),
  }),
}));
