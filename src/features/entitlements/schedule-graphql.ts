import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import { type FieldsOf, stableId } from '../../platform/graphql/common-fields.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { choice } from '../../platform/input/fields.ts';
import { memoised } from '../../platform/values/objects.ts';
import { ProductRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import { productKind } from '../catalog/model.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import type { Schedule } from '../ledger/model/head.ts';
import { type ListedBooking, listBookings, type Phase, phasesOf } from '../ledger/model/schedule.ts';
import { statusOf, termStatus } from '../ledger/model/term.ts';
import { loadView } from '../ledger/read.ts';
import { PAID_UNTIL, PriceRef, QUANTITY, REGION, SOLD_PRICE } from './shared-fields.ts';

const operation = choice('BookedOperation', 'What a booking will do.', {
  start: 'Begin a term.',
  change: 'Move to a new term, or alter the one that is held.',
  cancel: 'Empty the slot.',
  pause: 'Take the term out of force.',
  resume: 'Put it back.',
});

function productFields<Parent>(
  t: FieldsOf<Parent>,
  of: (parent: Parent) => Pick<ListedBooking, 'kind' | 'key'>,
): FieldMap {
  return {
    kind: t.field({
      type: enumOf(productKind),
      description: 'Which kind of product it is for.',
      resolve: (parent) => of(parent).kind,
    }),
    key: t.string({
      description: 'The key of `product`, which needs no catalog read.',
      resolve: (parent) => of(parent).key,
    }),
    product: t.field({
      type: ProductRef,
      description: 'The product.',
      resolve: (parent, _, context) => loadProduct(context, of(parent).kind, of(parent).key),
    }),
  };
}

export const BookingRef = builder.objectRef<ListedBooking>('Booking').implement({
  description: 'An operation whose time has not come.',
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id, by which it can be withdrawn.' }),
    operation: t.expose('operation', { type: enumOf(operation), description: 'What it will do.' }),
    at: t.expose('at', { type: 'DateTime', description: 'When.' }),
    ...productFields<ListedBooking>(t, (booking) => booking),
    quantity: t.int({
      nullable: true,
      description:
        'The quantity of the term that it begins or acts on. This and the next three are null if it will find no term.',
      resolve: ({ term }) => term?.quantity,
    }),
    paidUntil: t.field({
      type: 'DateTime',
      nullable: true,
      description: PAID_UNTIL,
      resolve: ({ term }) => term?.paidUntil,
    }),
    endsAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When access by that term ends, unless a move comes first. Null is an open end.',
      resolve: ({ term }) => term?.endsAt,
    }),
    price: t.field({ type: PriceRef, nullable: true, description: SOLD_PRICE, resolve: ({ term }) => term?.price }),
    author: t.string({
      nullable: true,
      description: 'Who booked it: the actor if one was named, else the caller. Null if that was not recorded.',
      extensions: { permission: 'readCompanies' },
      resolve: ({ author }) => author?.changedBy,
    }),
    reason: t.string({
      nullable: true,
      description: 'Why, as the caller gave it.',
      extensions: { permission: 'readCompanies' },
      resolve: ({ author }) => author?.reason,
    }),
  }),
});

const PhaseRef = builder.objectRef<Phase>('Phase').implement({
  description: 'A stretch of time in which a slot holds one term, with one status and quantity.',
  fields: (t) => ({
    ...productFields<Phase>(t, ({ term }) => term),
    status: t.field({
      type: enumOf(termStatus),
      description: 'Active, trial or paused.',
      resolve: ({ term }) => statusOf(term),
    }),
    quantity: t.int({ description: QUANTITY, resolve: ({ term }) => term.quantity }),
    startsAt: t.expose('startsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'Its first instant. Null is an open start.',
    }),
    endsAt: t.expose('endsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'The first instant after it. Null is an open end.',
    }),
    paidUntil: t.field({
      type: 'DateTime',
      nullable: true,
      description: PAID_UNTIL,
      resolve: ({ term }) => term.paidUntil,
    }),
    price: t.field({ type: PriceRef, nullable: true, description: SOLD_PRICE, resolve: ({ term }) => term.price }),
    region: t.string({ nullable: true, description: REGION, resolve: ({ term }) => term.region }),
  }),
});

// Aliases can ask for each a hundred times.
const phasesOfSchedule = memoised(({ holdings, now }: Schedule) => phasesOf(holdings, now));
export const bookingsOfSchedule = memoised(({ holdings }: Schedule) => listBookings(holdings));

export function scheduleFields<Parent extends Schedule>(t: FieldsOf<Parent>): FieldMap {
  return {
    companyId: t.field({
      type: 'UUID',
      description: 'The id of the company.',
      resolve: (schedule) => schedule.companyId,
    }),
    company: companyField(t),
    entitlementVersion: t.int({
      description: 'The version of the entitlements.',
      resolve: (schedule) => schedule.entitlementVersion,
    }),
    phases: t.field({
      type: [PhaseRef],
      description: 'From now on: the base first, then each add-on by key, each in order of time.',
      resolve: phasesOfSchedule,
    }),
    bookings: t.field({
      type: [BookingRef],
      description: 'Soonest first.',
      resolve: bookingsOfSchedule,
    }),
  };
}

const ScheduleRef = builder.objectRef<Schedule>('Schedule').implement({
  description: 'What a company holds now, and what it will hold if nobody changes anything.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({ id: stableId(t, ({ companyId }) => companyId), ...scheduleFields(t) }),
});

builder.objectField(CompanyRef, 'schedule', (t) =>
  t.field({
    type: ScheduleRef,
    description: 'Its phases and bookings, from now on.',
    resolve: ({ id }, _, context) => loadView(context, id),
  }),
);
