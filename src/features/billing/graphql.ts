import type { FieldMap } from '@pothos/core';
import { sql } from 'kysely';
import { z } from 'zod';
import { builder } from '../../platform/graphql/builder.ts';
import type { FieldsOf } from '../../platform/graphql/common-fields.ts';
import { connectionOf, pageArgs } from '../../platform/graphql/connections.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { addWithPreview } from '../../platform/graphql/mutations.ts';
import { newestFirst } from '../../platform/graphql/newest-first.ts';
import { clearable, uuid } from '../../platform/input/fields.ts';
import { CompanyRef, loadCompany } from '../companies/graphql.ts';
import { scheduleFields } from '../entitlements/schedule-graphql.ts';
import type { CustomerFinding, Difference } from './differences-store.ts';
import { type BillingEvent, eventStatus } from './events-store.ts';
import { differenceKind } from './rules/differences.ts';
import { type CompanySync, syncCompany } from './sync.ts';

const extensions = { permission: 'readCompanies' } as const;

function findingFields<Parent extends CustomerFinding>(t: FieldsOf<Parent>): FieldMap {
  return {
    kind: t.field({ type: enumOf(differenceKind), description: 'Its kind.', resolve: ({ kind }) => kind }),
    cause: t.string({ description: 'What does not match.', resolve: ({ cause }) => cause }),
    wayOut: t.string({ description: 'What would resolve it.', resolve: ({ wayOut }) => wayOut }),
    customerId: t.string({ description: "The provider's customer.", resolve: ({ customerId }) => customerId }),
    subscriptionId: t.string({
      nullable: true,
      description: "The provider's subscription, if it is about one.",
      resolve: ({ subscriptionId }) => subscriptionId,
    }),
    companyId: t.field({
      type: 'UUID',
      nullable: true,
      description: 'The id of `company`.',
      resolve: ({ companyId }) => companyId,
    }),
    company: t.field({
      type: CompanyRef,
      nullable: true,
      description: 'The company, if one is known.',
      resolve: ({ companyId }, _, context) => (companyId ? loadCompany(context, companyId) : null),
    }),
  };
}

const DifferenceRef = builder.objectRef<Difference>('BillingDifference').implement({
  description: 'What a sync could not make match. It is listed until a sync no longer finds it.',
  extensions,
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id, which lasts while it is open.' }),
    provider: t.exposeString('provider', { description: 'Such as `stripe`.' }),
    openedAt: t.expose('openedAt', { type: 'DateTime', description: 'When it was first found.' }),
    ...findingFields(t),
  }),
});

const FindingRef = builder.objectRef<CustomerFinding>('BillingFinding').implement({
  description: 'A difference as one sync finds it.',
  extensions,
  fields: (t) => findingFields(t),
});

const SyncRef = builder.objectRef<CompanySync>('BillingSync').implement({
  description: "A company's schedule after a sync. In a preview the version is still the current one.",
  extensions,
  fields: (t) => ({
    ...scheduleFields(t),
    isChanged: t.boolean({ description: 'Whether any term changed.', resolve: ({ changes }) => changes.length > 0 }),
    differences: t.expose('differences', { type: [FindingRef], description: 'What could not be made to match.' }),
  }),
});

const EventRef = builder.objectRef<BillingEvent>('BillingEvent').implement({
  description: 'An event from the payment provider. Its payload is not kept.',
  extensions,
  fields: (t) => ({
    provider: t.exposeString('provider', { description: 'Such as `stripe`.' }),
    providerEventId: t.exposeString('providerEventId', { description: "The provider's id for it." }),
    eventType: t.exposeString('eventType', { description: 'Such as `invoice.paid`.' }),
    customerId: t.exposeString('customerId', { nullable: true, description: 'The customer, unless it is skipped.' }),
    status: t.expose('status', { type: enumOf(eventStatus), description: 'How far it has come.' }),
    receivedAt: t.expose('receivedAt', { type: 'DateTime', description: 'When it first came.' }),
    processingStartedAt: t.expose('processingStartedAt', {
      type: 'DateTime',
      nullable: true,
      description: "When its last try began. Null if there was none, as when another event's sync completed it.",
    }),
    completedAt: t.expose('completedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was completed or skipped.',
    }),
    errorMessage: t.exposeString('errorMessage', { nullable: true, description: 'Why its last try failed.' }),
    retryCount: t.exposeInt('retryCount', { description: 'How often it was tried again after a failure.' }),
  }),
});

const DifferenceConnection = connectionOf(DifferenceRef, 'readCompanies');
const EventConnection = connectionOf(EventRef, 'readCompanies');

builder.queryFields((t) => ({
  billingDifferences: t.field({
    type: DifferenceConnection,
    description: 'The open differences from the payment provider, newest first.',
    args: {
      ...pageArgs(t),
      companyId: arg(t, uuid.nullish(), 'Only those of this company.'),
      kind: arg(t, differenceKind.nullish(), 'Only those of this kind.'),
    },
    resolve: (_, { companyId, kind, ...page }, { db }) =>
      newestFirst(db, sql`billing_differences`, page, { companyId, kind }),
  }),
  billingEvents: t.field({
    type: EventConnection,
    description: 'The events from the payment provider, newest first.',
    args: {
      ...pageArgs(t),
      customerId: arg(t, clearable(), 'Only those of this customer.'),
      status: arg(t, eventStatus.nullish(), 'Only those with this status.'),
    },
    resolve: (_, { customerId, status, ...page }, { db }) =>
      newestFirst(db, sql`billing_events`, page, { customerId, status }),
  }),
}));

addWithPreview('syncBilling', {
  type: SyncRef,
  description: "Reads the company's customer from the payment provider now, and makes its terms match.",
  args: {
    companyId: uuid.describe('The company.'),
    force: z.boolean().nullish().describe('Hands over the slots that are paid for, even where staff hold them.'),
  },
  run: (context, { companyId, force }, isDryRun) =>
    syncCompany(context, companyId, { isDryRun, force: Boolean(force) }),
});
