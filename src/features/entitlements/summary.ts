import { found } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { stableId } from '../../platform/graphql/common-fields.ts';
import { enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { AddonRef, PackageRef, ProductRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import { fallbackOf, type ProductKind, productKind } from '../catalog/model.ts';
import { CompanyRef, loadCompany } from '../companies/graphql.ts';
import { companyStatus } from '../companies/model.ts';
import type { View } from '../ledger/model/head.ts';
import { shownTerm } from '../ledger/model/holdings.ts';
import type { OwnedProduct } from '../ledger/model/resolve.ts';
import { fallbackSourceOf } from '../ledger/model/sources.ts';
import { type ProductTerm, termStatus } from '../ledger/model/term.ts';
import { loadView } from '../ledger/read.ts';
import { lookUp } from './graphql.ts';
import { BookingRef, bookingsOfSchedule } from './schedule-graphql.ts';
import { ownershipFields, PAID_UNTIL, PriceRef, QUANTITY, REGION, SOLD_PRICE, windowFields } from './shared-fields.ts';

interface Item extends OwnedProduct {
  kind: ProductKind;
  /** Undefined only if the row was deleted by hand. */
  term: ProductTerm | undefined;
}

const LABELS = { package: 'Package', addon: 'Add-on' };

function itemsOf({ owned: { base, addons }, holdings }: View): Item[] {
  const itemOf = (kind: ProductKind, owned: OwnedProduct): Item => {
    return { ...owned, kind, term: shownTerm(holdings, { kind, key: owned.key }) };
  };
  return [...(base ? [itemOf('package', base)] : []), ...addons.map((addon) => itemOf('addon', addon))];
}

const ItemRef = builder.objectRef<Item>('SubscriptionItem').implement({
  description: 'A product that is in force for a company.',
  fields: (t) => ({
    ...windowFields(t),
    kind: t.expose('kind', { type: enumOf(productKind), description: 'Which kind of product it is.' }),
    label: t.string({ description: 'The kind in words.', resolve: ({ kind }) => LABELS[kind] }),
    product: t.field({
      type: ProductRef,
      description: 'The product, with its price.',
      resolve: ({ kind, key }, _, context) => loadProduct(context, kind, key),
    }),
    quantity: t.int({
      description: QUANTITY,
      resolve: ({ term }) => term?.quantity ?? 1,
    }),
    paidUntil: t.field({
      type: 'DateTime',
      nullable: true,
      description: PAID_UNTIL,
      resolve: ({ term }) => term?.paidUntil,
    }),
    soldPrice: t.field({
      type: PriceRef,
      nullable: true,
      description: SOLD_PRICE,
      resolve: ({ term }) => term?.price,
    }),
    region: t.string({ nullable: true, description: REGION, resolve: ({ term }) => term?.region }),
    externalReference: t.string({
      nullable: true,
      description: "The term's id in another system.",
      resolve: ({ term }) => term?.externalReference,
    }),
  }),
});

const SummaryRef = builder.objectRef<View>('SubscriptionSummary').implement({
  description: 'What a company pays for, with prices and the status of the company.',
  fields: (t) => ({
    id: stableId(t, ({ companyId }) => companyId),
    ...ownershipFields(t),
    fallbackPackage: t.field({
      type: PackageRef,
      nullable: true,
      description: 'The package whose modules and rules the company has for want of a package in force.',
      resolve: (view) => fallbackSourceOf(view) && fallbackOf(view.catalog),
    }),
    fallbackPackageKey: t.string({
      nullable: true,
      description: 'The key of `fallbackPackage`.',
      resolve: (view) => fallbackSourceOf(view)?.key,
    }),
    companyStatus: t.field({
      type: enumOf(companyStatus),
      description:
        'For callers that must honour a suspension. It changes without a bump, so do not cache it by version.',
      resolve: async ({ companyId }, _, context) => found(await loadCompany(context, companyId), 'company').status,
    }),
    status: t.field({
      type: enumOf(termStatus),
      description: 'The status of the base package in force; else active if an add-on is in force; else inactive.',
      resolve: ({ owned }) => owned.base?.status ?? (owned.addons.length > 0 ? 'active' : 'inactive'),
    }),
    addons: t.field({
      type: [AddonRef],
      description: 'The add-ons in force, by key.',
      resolve: ({ owned }, _, context) => owned.addons.map(({ key }) => loadProduct(context, 'addon', key)),
    }),
    items: t.field({
      type: [ItemRef],
      description: 'The base package in force, then the add-ons.',
      resolve: itemsOf,
    }),
    bookings: t.field({
      type: [BookingRef],
      description: 'What is booked for later, soonest first.',
      resolve: bookingsOfSchedule,
    }),
    entitlementVersion: t.exposeInt('entitlementVersion', { description: 'The version of the entitlements.' }),
  }),
});

builder.queryField('subscriptionSummary', (t) =>
  t.field({
    type: SummaryRef,
    description: 'What a company pays for. An unknown company is a `not_found` error.',
    args: { companyId: idArg(t, 'The company.') },
    resolve: (_, { companyId }, context) => lookUp(context, companyId, loadView),
  }),
);

builder.objectField(CompanyRef, 'subscriptionSummary', (t) =>
  t.field({
    type: SummaryRef,
    description: 'What it pays for.',
    resolve: ({ id }, _, context) => loadView(context, id),
  }),
);
