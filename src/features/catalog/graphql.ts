import type { FieldMap, OutputRef } from '@pothos/core';
import { invalid } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { exposing, type FieldsOf, rowFields } from '../../platform/graphql/common-fields.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { listPageArgs, pageByKey } from '../../platform/graphql/list-pages.ts';
import { keyReference, uuid } from '../../platform/input/fields.ts';
import type { CatalogEntry, Revised } from './entry.ts';
import { fromCatalog, loadModules } from './loaders.ts';
import {
  billingInterval,
  type Catalog,
  commercialType,
  findById,
  type ListPrice,
  lifecycleStatus,
  type Module,
  moduleType,
  type Price,
  type Product,
  type ProductKind,
  productsMapping,
  type RegionPrice,
  visibility,
} from './model.ts';

export const ModuleRef = builder.objectRef<Module>('Module');
export const ProductRef = builder.interfaceRef<Product>('Product');
export const PackageRef = builder.objectRef<Product>('Package');
export const AddonRef = builder.objectRef<Product>('Addon');

export const PRODUCT_REFS = { package: PackageRef, addon: AddonRef };

export function revisedFields<Entry extends Revised>(t: FieldsOf<Entry>): FieldMap {
  const description = 'Rises with every change to it. Send it as `expectedRevision`.';
  return { ...rowFields(t), revision: t.int({ description, resolve: (entry) => entry.revision }) };
}

export function entryFields<Entry extends CatalogEntry>(t: FieldsOf<Entry>): FieldMap {
  return {
    ...revisedFields(t),
    key: t.string({
      description: 'The lowercase slug that names it. It never changes.',
      extensions: exposing('key'),
      resolve: (entry) => entry.key,
    }),
    name: t.string({ description: 'The name to show.', extensions: exposing('name'), resolve: (entry) => entry.name }),
    description: t.string({ nullable: true, description: 'What it is for.', resolve: (entry) => entry.description }),
  };
}

/** Adds the list `<name>s`, its paged form and the lookup `<name>` to Query. */
export function catalogQueries(
  name: string,
  type: OutputRef<CatalogEntry>,
  entriesOf: (catalog: Catalog) => ReadonlyMap<string, CatalogEntry>,
): void {
  const connection = connectionOf(type);
  builder.queryFields((t) => ({
    [`${name}sConnection`]: t.field({
      type: connection,
      description: `A page of \`${name}s\`.`,
      args: listPageArgs(t),
      resolve: (_, args, context) =>
        fromCatalog(context, (catalog) => pageByKey(`${name}s`, [...entriesOf(catalog).values()], args)),
    }),
    [`${name}s`]: t.field({
      type: [type],
      description: `Every ${name}, by key.`,
      resolve: (_, __, context) => fromCatalog(context, (catalog) => [...entriesOf(catalog).values()]),
    }),
    [name]: t.field({
      type,
      nullable: true,
      description: `One ${name} by id or by key, or null.`,
      args: { id: arg(t, uuid.nullish(), 'Its id.'), key: arg(t, keyReference.nullish(), 'Its key.') },
      resolve: (_, { id, key }, context) => {
        if (id && !key) return fromCatalog(context, (catalog) => findById(entriesOf(catalog), id));
        if (key && !id) return fromCatalog(context, (catalog) => entriesOf(catalog).get(key));
        throw invalid('give either id or key');
      },
    }),
  }));
}

ModuleRef.implement({
  description: 'A part of the platform that a company either has or has not.',
  fields: (t) => ({
    ...entryFields(t),
    type: t.expose('type', { type: enumOf(moduleType), description: 'Which products may give it.' }),
    isActive: t.exposeBoolean('isActive', { description: 'An inactive module is enabled for nobody.' }),
    packages: t.field({
      type: [PackageRef],
      description: 'The packages that give it.',
      resolve: (module, _, context) => fromCatalog(context, (catalog) => productsMapping(catalog, 'package', module)),
    }),
    addons: t.field({
      type: [AddonRef],
      description: 'The add-ons that give it.',
      resolve: (module, _, context) => fromCatalog(context, (catalog) => productsMapping(catalog, 'addon', module)),
    }),
  }),
});

const RegionPriceRef = builder.objectRef<RegionPrice>('RegionPrice').implement({
  description: 'The price of a product in one region.',
  fields: (t) => ({
    region: t.exposeString('region', { description: 'The region, usually a country code.' }),
    currency: t.exposeString('currency', { description: 'A three-letter currency code.' }),
    priceMinor: t.expose('priceMinor', { type: 'Decimal', description: 'A decimal amount, such as 129.00.' }),
  }),
});

const ListPriceRef = builder.objectRef<ListPrice>('ListPrice').implement({
  description: 'A price at which a product is sold.',
  fields: (t) => ({
    ...amountFields(t),
    region: t.exposeString('region', {
      nullable: true,
      description: 'The region that it is for. Null is every region.',
    }),
  }),
});

export function amountFields<Parent extends Price>(t: FieldsOf<Parent>): FieldMap {
  return {
    priceMinor: t.field({
      type: 'Decimal',
      description: 'A decimal amount for one unit, such as 199.00.',
      resolve: (price) => price.priceMinor,
    }),
    currency: t.string({
      nullable: true,
      description: 'A three-letter currency code.',
      resolve: (price) => price.currency,
    }),
    billingInterval: t.field({
      type: enumOf(billingInterval),
      nullable: true,
      description: 'How often it is charged.',
      resolve: (price) => price.billingInterval,
    }),
  };
}

ProductRef.implement({
  description: 'Something that a company can buy.',
  resolveType: (product) => PRODUCT_REFS[product.kind].name,
  fields: (t) => ({
    ...entryFields(t),
    isActive: t.exposeBoolean('isActive', {
      description: 'Whether it can be newly assigned. Holders keep it either way.',
    }),
    priceMinor: t.expose('priceMinor', {
      type: 'Decimal',
      nullable: true,
      description: 'The price as a decimal amount, such as 199.00. Despite the name it is not in minor units.',
    }),
    currency: t.exposeString('currency', { nullable: true, description: 'The three-letter currency of the price.' }),
    billingInterval: t.expose('billingInterval', {
      type: enumOf(billingInterval),
      nullable: true,
      description: 'How often the price is charged.',
    }),
    taxCode: t.exposeString('taxCode', { nullable: true, description: 'Its tax classification.' }),
    taxInclusive: t.exposeBoolean('taxInclusive', { nullable: true, description: 'Whether the price includes tax.' }),
    trialDays: t.exposeInt('trialDays', { nullable: true, description: 'The length of a trial that names no end.' }),
    graceDays: t.exposeInt('graceDays', {
      description: 'How long a term that nobody renewed or cancelled stays in force after it is paid until.',
    }),
    regionPricing: t.expose('regionPricing', { type: [RegionPriceRef], description: 'Prices that differ by region.' }),
    prices: t.expose('prices', {
      type: [ListPriceRef],
      description: 'Its prices beside its own and those of `regionPricing`, such as a yearly price.',
    }),
    requiresBasePackage: t.exposeBoolean('requiresBasePackage', {
      description:
        'An add-on cannot be assigned without a package. A package can be reached only by a move from another.',
    }),
    modules: t.field({
      type: [ModuleRef],
      description: 'The modules that it maps, by key, inactive ones included.',
      resolve: (product, _, context) => loadModules(context, product.moduleKeys),
    }),
  }),
});

PackageRef.implement({
  description: 'A base product. A company has at most one in force.',
  interfaces: [ProductRef],
  fields: (t) => {
    const productList = (
      list: 'allowedAddons' | 'upgradeTargets' | 'downgradeTargets',
      kind: ProductKind,
      description: string,
    ) =>
      t.field({
        type: [PRODUCT_REFS[kind]],
        nullable: true,
        description,
        resolve: (product, _, context) =>
          fromCatalog(context, (catalog) => product[list]?.flatMap((key) => catalog[kind].get(key) ?? [])),
      });
    return {
      isFallback: t.exposeBoolean('isFallback', {
        description: 'Whether companies get its modules and rules while they have no package in force.',
      }),
      lifecycleStatus: t.expose('lifecycleStatus', {
        type: enumOf(lifecycleStatus),
        description: 'Where it is in its life.',
      }),
      commercialType: t.expose('commercialType', {
        type: enumOf(commercialType),
        description: 'What sort of offer it is.',
      }),
      visibility: t.expose('visibility', { type: enumOf(visibility), description: 'Whom to offer it to.' }),
      allowedAddons: productList('allowedAddons', 'addon', 'The add-ons that may be held with it. Null allows all.'),
      upgradeTargets: productList(
        'upgradeTargets',
        'package',
        'Higher packages to move to. With both lists null, any move is allowed.',
      ),
      downgradeTargets: productList('downgradeTargets', 'package', 'Lower packages to move to.'),
    };
  },
});
AddonRef.implement({ description: 'A product that a company holds beside any others.', interfaces: [ProductRef] });

catalogQueries('module', ModuleRef, (catalog) => catalog.module);
catalogQueries('package', PackageRef, (catalog) => catalog.package);
catalogQueries('addon', AddonRef, (catalog) => catalog.addon);
