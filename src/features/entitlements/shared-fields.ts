import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import { exposing, type FieldsOf } from '../../platform/graphql/common-fields.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { amountFields, PackageRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import type { Price } from '../catalog/model.ts';
import type { Entitlements, OwnedProduct } from '../ledger/model/resolve.ts';
import { termStatus } from '../ledger/model/term.ts';

export const QUANTITY = 'What multiplies the rules that are per unit.';
export const PAID_UNTIL =
  'The first instant that is not paid for, or the end of a trial with nothing bought after it. Null is open.';
export const REGION = 'The region that the term was sold for, if one was named.';
export const SOLD_PRICE = 'The price at which the term was sold, if it had one.';

export const PriceRef = builder.objectRef<Price>('SoldPrice').implement({
  description: 'What a product cost when a term of it was sold.',
  fields: (t) => amountFields(t),
});

export function windowFields<Parent extends OwnedProduct>(t: FieldsOf<Parent>): FieldMap {
  return {
    status: t.field({
      type: enumOf(termStatus),
      description: 'Its status.',
      extensions: exposing('status'),
      resolve: (term) => term.status,
    }),
    ...dateFields(t),
  };
}

export function dateFields<Parent extends Pick<OwnedProduct, 'startsAt' | 'endsAt'>>(t: FieldsOf<Parent>): FieldMap {
  return {
    startsAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'The first instant of the term. Null is an open start.',
      extensions: exposing('startsAt'),
      resolve: (term) => term.startsAt,
    }),
    endsAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'The first instant after the term. Null is an open end.',
      extensions: exposing('endsAt'),
      resolve: (term) => term.endsAt,
    }),
  };
}

/** The fields that the entitlements and their summary share. */
export function ownershipFields<Parent extends Entitlements>(t: FieldsOf<Parent>): FieldMap {
  return {
    companyId: t.field({
      type: 'UUID',
      description: 'The id of the company.',
      extensions: exposing('companyId'),
      resolve: ({ companyId }) => companyId,
    }),
    hasBasic: t.boolean({
      description: 'Whether a base package is in force, whatever its key.',
      resolve: ({ owned }) => owned.base !== null,
    }),
    basePackage: t.field({
      type: PackageRef,
      nullable: true,
      description: 'The base package in force.',
      resolve: ({ owned }, _, context) => owned.base && loadProduct(context, 'package', owned.base.key),
    }),
    basePackageKey: t.string({
      nullable: true,
      description: 'The key of `basePackage`, which needs no catalog read.',
      resolve: ({ owned }) => owned.base?.key,
    }),
  };
}
