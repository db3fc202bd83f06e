import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, pageArgs } from '../../platform/graphql/connections.ts';
import { idArg } from '../../platform/graphql/inputs.ts';
import { newestFirst } from '../../platform/graphql/newest-first.ts';
import { type FailedDelivery, retryAllFailures, retryFailure } from './failures.ts';

const FailedDeliveryRef = builder.objectRef<FailedDelivery>('FailedDelivery').implement({
  description: 'A webhook or an email that Core has given up on.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id, for a retry.' }),
    destination: t.exposeString('destination', {
      description:
        'The webhook URL without its query, or `email`. For a URL that was removed, `webhook:` and a hash of it.',
    }),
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
    attempts: t.exposeInt('attempts', { description: 'How often it was tried.' }),
    lastError: t.exposeString('lastError', { description: 'Why the last attempt failed.' }),
    failedAt: t.expose('failedAt', { type: 'DateTime', description: 'When Core gave up.' }),
  }),
});

const FailedDeliveryConnection = connectionOf(FailedDeliveryRef, 'readCompanies');

builder.queryField('failedDeliveries', (t) =>
  t.field({
    type: FailedDeliveryConnection,
    description: 'The deliveries that gave up, newest first.',
    args: pageArgs(t),
    resolve: (_, args, { db }) => newestFirst(db, 'failedDeliveries', args),
  }),
);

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
}));
