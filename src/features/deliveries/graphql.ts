import type { FieldMap } from '@pothos/core';
import { sql } from 'kysely';
import type { Delivery } from '../../platform/events.ts';
import { builder, type Types } from '../../platform/graphql/builder.ts';
import { connectionOf, pageArgs } from '../../platform/graphql/connections.ts';
import { idArg } from '../../platform/graphql/inputs.ts';
import { newestFirst } from '../../platform/graphql/newest-first.ts';
import { type FailedDelivery, retryAllFailures, retryFailure } from './failures.ts';
import { idOfQueued, pageOfQueued, type QueuedDelivery, retryAllQueued, retryQueued } from './queued.ts';

const DESTINATION =
  'The webhook URL without its query, or `email`. For a URL that was removed, `webhook:` and a hash of it.';

function eventFields(t: PothosSchemaTypes.ObjectFieldBuilder<Types, { payload: Delivery }>): FieldMap {
  return {
    eventId: t.field({
      type: 'UUID',
      description: 'The `webhook-id`, which a retry keeps.',
      resolve: ({ payload }) => payload.eventId,
    }),
    eventType: t.string({
      description: 'Such as `entitlements.changed`.',
      resolve: ({ payload }) => payload.event.type,
    }),
    data: t.field({
      type: 'JSONObject',
      description: 'The data of the event.',
      resolve: ({ payload }) => payload.event.data,
    }),
  };
}

const FailedDeliveryRef = builder.objectRef<FailedDelivery>('FailedDelivery').implement({
  description: 'A webhook or an email that Core has given up on.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id, for a retry.' }),
    destination: t.exposeString('destination', { description: DESTINATION }),
    ...eventFields(t),
    attempts: t.exposeInt('attempts', { description: 'How often it was tried.' }),
    lastError: t.exposeString('lastError', { description: 'Why the last attempt failed.' }),
    failedAt: t.expose('failedAt', { type: 'DateTime', description: 'When Core gave up.' }),
  }),
});

const QueuedDeliveryRef = builder.objectRef<QueuedDelivery>('QueuedDelivery').implement({
  description: 'A webhook or an email that has not arrived yet, and that Core will try.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.field({ type: 'UUID', description: 'Its id in the queue, for a retry.', resolve: idOfQueued }),
    destination: t.string({
      description: DESTINATION,
      resolve: ({ task }, _, { services }) => services.outbox.labels.get(task) ?? task,
    }),
    ...eventFields(t),
    attempts: t.exposeInt('attempts', { description: 'How many attempts have begun.' }),
    lastError: t.exposeString('lastError', { nullable: true, description: 'Why the last attempt failed, if one has.' }),
    nextAttemptAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it is due. Null while it is being sent.',
      resolve: ({ runAt, lockedAt }) => (lockedAt ? null : runAt),
    }),
    queuedAt: t.expose('createdAt', { type: 'DateTime', description: 'When it joined the queue.' }),
  }),
});

const FailedDeliveryConnection = connectionOf(FailedDeliveryRef, 'readCompanies');
const QueuedDeliveryConnection = connectionOf(QueuedDeliveryRef, 'readCompanies');

builder.queryFields((t) => ({
  failedDeliveries: t.field({
    type: FailedDeliveryConnection,
    description: 'The deliveries that gave up, newest first.',
    args: pageArgs(t),
    resolve: (_, args, { db }) => newestFirst<FailedDelivery>(db, sql`failed_deliveries`, args),
  }),
  queuedDeliveries: t.field({
    type: QueuedDeliveryConnection,
    description: 'The deliveries that are still to be made, newest first.',
    args: {
      isRetrying: t.arg.boolean({
        description: 'Only those that have failed an attempt, or only those that have not.',
      }),
      ...pageArgs(t),
    },
    resolve: (_, args, context) => pageOfQueued(context, args),
  }),
}));

builder.mutationFields((t) => ({
  retryDelivery: t.field({
    type: 'UUID',
    description: 'Queues a failed delivery again, with fresh attempts, and returns its id.',
    extensions: { subject: 'delivery' },
    args: { id: idArg(t, 'The failed delivery.') },
    resolve: (_, { id }, context) => retryFailure(context, id),
  }),
  retryAllDeliveries: t.int({
    description: 'Queues again every failed delivery whose destination is still configured, and returns how many.',
    extensions: { subject: 'delivery' },
    resolve: (_, __, context) => retryAllFailures(context),
  }),
  retryQueuedDelivery: t.field({
    type: 'UUID',
    description: 'Has a queued delivery tried now rather than after its wait, and returns its id.',
    extensions: { subject: 'delivery' },
    args: { id: idArg(t, 'The queued delivery.') },
    resolve: (_, { id }, context) => retryQueued(context, id),
  }),
  retryAllQueuedDeliveries: t.int({
    description: 'Has every queued delivery that is waiting tried now, and returns how many.',
    extensions: { subject: 'delivery' },
    resolve: (_, __, context) => retryAllQueued(context),
  }),
}));
