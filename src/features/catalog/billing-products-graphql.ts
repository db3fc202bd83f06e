import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { listPageArgs, pageByKey } from '../../platform/graphql/list-pages.ts';
import { compareText } from '../../platform/values/objects.ts';
import { allBillingProducts, billingProductById } from './billing-products.ts';
import { ProductRef, revisedFields } from './graphql.ts';
import { fromCatalog, loadProduct } from './loaders.ts';
import { type BillingProduct, type Catalog, productKind } from './model.ts';

export const BillingProductRef = builder.objectRef<BillingProduct>('BillingProduct').implement({
  description: "Says which package or add-on a payment provider's price or product sells.",
  fields: (t) => ({
    ...revisedFields(t),
    entityType: t.expose('entityType', { type: enumOf(productKind), description: 'Which kind of product it sells.' }),
    entityKey: t.exposeString('entityKey', { description: 'The key of `product`.' }),
    product: t.field({
      type: ProductRef,
      description: 'The package or add-on.',
      resolve: ({ entityType, entityKey }, _, context) => loadProduct(context, entityType, entityKey),
    }),
    provider: t.exposeString('provider', { description: 'Such as `stripe`.' }),
    providerProductId: t.exposeString('providerProductId', {
      nullable: true,
      description: "The provider's product. Without a price, all its prices are meant.",
    }),
    providerPriceId: t.exposeString('providerPriceId', { nullable: true, description: "The provider's price." }),
  }),
});

builder.interfaceField(ProductRef, 'billingProducts', (t) =>
  t.expose('billingProducts', { type: [BillingProductRef], description: 'How payment providers sell it.' }),
);

function inOrder(catalog: Catalog): (BillingProduct & { key: string })[] {
  return allBillingProducts(catalog)
    .map((mapping) => ({ ...mapping, key: `${mapping.entityKey} ${mapping.id}` }))
    .sort((a, b) => compareText(a.key, b.key));
}

const BillingProductConnection = connectionOf(BillingProductRef);

builder.queryFields((t) => ({
  billingProducts: t.field({
    type: [BillingProductRef],
    description: 'Every billing product, by the key of what it sells.',
    resolve: (_, __, context) => fromCatalog(context, inOrder),
  }),
  billingProductsConnection: t.field({
    type: BillingProductConnection,
    description: 'A page of `billingProducts`.',
    args: listPageArgs(t),
    resolve: (_, args, context) =>
      fromCatalog(context, (catalog) => pageByKey('billingProducts', inOrder(catalog), args)),
  }),
  billingProduct: t.field({
    type: BillingProductRef,
    nullable: true,
    description: 'One billing product, or null.',
    args: { id: idArg(t, 'Its id.') },
    resolve: (_, { id }, context) => fromCatalog(context, (catalog) => billingProductById(catalog, id)),
  }),
}));
