import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import { z } from 'zod';
import type { Types } from '../../platform/graphql/builder.ts';
import { type Filter, filterArgs, valuesOf } from '../../platform/graphql/filters.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { clearable, instant, keyReference, uuid } from '../../platform/input/fields.ts';
import { mapValues } from '../../platform/values/objects.ts';
import { checkPeriod, type Instant } from '../../platform/values/time.ts';
import { productKind } from '../catalog/model.ts';
import { termEndReason, termState } from './model.ts';
import type { TermFilter } from './store.ts';

export const COMPANY_FILTER: Record<string, Filter<string>> = {
  companyId: { plural: 'companyIds', value: uuid, description: 'Only the terms of this company.' },
};

const FILTERS: Record<string, Filter<string>> = {
  key: { plural: 'keys', value: clearable(keyReference), description: 'Only terms of a product with this key.' },
  kind: { plural: 'kinds', value: productKind, description: 'Only terms of this kind of product.' },
  state: { plural: 'states', value: termState, description: 'Only terms in this state.' },
  endReason: { plural: 'endReasons', value: termEndReason, description: 'Only terms that ended for this reason.' },
};

/** The filters that take one value, and so have no plural. */
type SingleFilters = Record<'paidUntilFrom' | 'paidUntilTo' | 'endedFrom' | 'endedTo', Instant | null | undefined> &
  Record<'isTrial' | 'isInGrace' | 'isLeaving', boolean | null | undefined>;

export function termFilterArgs(t: { arg: ArgBuilder<Types> }): {
  [Name in keyof SingleFilters]: ArgumentRef<Types, SingleFilters[Name]>;
} {
  return {
    ...filterArgs(t, FILTERS),
    paidUntilFrom: arg(t, instant.nullish(), 'Only terms whose `paidUntil` is this time or later.'),
    paidUntilTo: arg(t, instant.nullish(), 'Only terms whose `paidUntil` is before this time.'),
    endedFrom: arg(t, instant.nullish(), 'Only terms that ended from this time on.'),
    endedTo: arg(t, instant.nullish(), 'Only terms that ended before this time.'),
    isTrial: arg(t, z.boolean().nullish(), 'Only trials, or only other terms.'),
    isInGrace: arg(t, z.boolean().nullish(), 'Only terms that are, or are not, in their days of grace.'),
    isLeaving: arg(t, z.boolean().nullish(), 'Only terms with, or without, a booked cancellation.'),
  };
}

export function filterOf(args: Partial<SingleFilters>): TermFilter {
  const { isTrial, isInGrace, isLeaving } = args;
  const paidUntil = { from: args.paidUntilFrom, to: args.paidUntilTo };
  const endedAt = { from: args.endedFrom, to: args.endedTo };
  checkPeriod(paidUntil, ['paidUntilFrom', 'paidUntilTo']);
  checkPeriod(endedAt, ['endedFrom', 'endedTo']);
  const anyOf = mapValues({ ...COMPANY_FILTER, ...FILTERS }, (filter, name) => valuesOf(args, name, filter));
  return { anyOf, flags: { isTrial, isInGrace, isLeaving }, paidUntil, endedAt };
}
