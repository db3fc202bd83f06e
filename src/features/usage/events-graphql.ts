import { found } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, cursorPart, pageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { byCompany, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import { clearable, keyReference } from '../../platform/input/fields.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { BusinessUnitRef, loadUnit } from '../business-units/graphql.ts';
import { loadResource, ResourceRef } from '../catalog/resources-graphql.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { countEvents, type StoredEvent, selectEvents } from './store.ts';

interface Slice {
  resourceKey: string | null;
  before: number;
  limit: number;
}

const loadEvents = loaderWithArgs('usageEvents', async ({ db }, ids: readonly Uuid[], slice: Slice) =>
  byCompany(ids, await selectEvents(db, { ids, ...slice })),
);

const loadCount = loaderWithArgs('usageEventCount', async ({ db }, ids: readonly Uuid[], resourceKey: string | null) =>
  byCompany(ids, await countEvents(db, { ids, resourceKey })).map(([row]) => row?.total ?? 0),
);

const EventRef = builder.objectRef<StoredEvent>('UsageEvent').implement({
  description: 'Usage that changed a count. It stays until it is pruned.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ seq }) => seq }),
    company: companyField(t),
    resource: t.field({
      type: ResourceRef,
      description: 'What was used.',
      resolve: async ({ resourceKey }, _, context) => found(await loadResource(context, resourceKey), 'resource'),
    }),
    quantity: t.expose('quantity', {
      type: 'SafeInt',
      description: 'What it added to the use; for a release or a refund, what it really took off.',
    }),
    businessUnit: t.field({
      type: BusinessUnitRef,
      nullable: true,
      description: 'The unit that used it, if one was named.',
      resolve: ({ businessUnitId }, _, context) => (businessUnitId ? loadUnit(context, businessUnitId) : null),
    }),
    businessUnitId: t.expose('businessUnitId', { type: 'UUID', nullable: true, description: 'The id of that unit.' }),
    idempotencyKey: t.exposeString('idempotencyKey', { nullable: true, description: 'The key that it was sent with.' }),
    refundOf: t.exposeString('refundOf', {
      nullable: true,
      description: 'For a refund, the key of the usage that it gave back.',
    }),
    periodStart: t.expose('periodStart', {
      type: 'DateTime',
      nullable: true,
      description: 'The quota period that it counts in.',
    }),
    recordedBy: t.exposeString('recordedBy', { description: 'The actor if one was named, else the caller.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was recorded.' }),
  }),
});

const EventConnection = connectionOf(EventRef, 'readCompanies');

builder.objectField(CompanyRef, 'usageEvents', (t) =>
  t.field({
    type: EventConnection,
    description: 'Its usage, newest first.',
    args: { ...pageArgs(t), resourceKey: arg(t, clearable(keyReference), 'Only this resource.') },
    resolve: async ({ id }, { resourceKey = null, ...args }, context) => {
      const request = pageRequest(args, cursorPart.serial);
      const events = await loadEvents(context, id, {
        resourceKey,
        limit: request.limit,
        before: request.after ?? Number.MAX_SAFE_INTEGER,
      });
      return pageOf(
        request,
        events,
        ({ seq }) => seq,
        () => loadCount(context, id, resourceKey),
      );
    },
  }),
);
