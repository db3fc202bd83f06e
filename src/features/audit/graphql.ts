import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, type PageArgs, pageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { type Filter, filterArgs, periodArgs, valuesOf } from '../../platform/graphql/filters.ts';
import { byCompany, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import { clearable, keyReference, uuid } from '../../platform/input/fields.ts';
import { ENTITY_TYPES, type FieldChange } from '../../platform/requests/audit-entry.ts';
import { mapValues } from '../../platform/values/objects.ts';
import { checkPeriod, type Instant, type TimeRange } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { CompanyRef, loadCompany } from '../companies/graphql.ts';
import {
  type AuditFilter,
  type AuditSlice,
  auditPosition,
  countEntries,
  countEntriesOf,
  listEntries,
  listEntriesOf,
  type StoredAuditEntry,
} from './store.ts';

const extensions = { permission: 'readCompanies' } as const;

export const ChangeRef = builder.objectRef<FieldChange>('FieldChange').implement({
  description: 'A field that a write changed. For one that can hold personal data, both values are null.',
  extensions,
  fields: (t) => ({
    field: t.exposeString('field', { description: 'Its name, or its path from the entity.' }),
    before: t.expose('before', { type: 'JSON', nullable: true, description: 'Its old value.' }),
    after: t.expose('after', { type: 'JSON', nullable: true, description: 'Its new value.' }),
  }),
});

const EntryRef = builder.objectRef<StoredAuditEntry>('AuditEntry').implement({
  description: 'One write that changed something.',
  extensions,
  fields: (t) => ({
    id: t.id({ description: 'Its id.', resolve: ({ seq }) => seq }),
    at: t.expose('at', { type: 'DateTime', description: 'When it was made.' }),
    actor: t.exposeString('actor', { description: 'The actor if one was named, else the caller.' }),
    caller: t.exposeString('caller', { description: 'The service that made the call, or `system`.' }),
    requestId: t.exposeString('requestId', { nullable: true, description: 'The `X-Request-Id` of the call.' }),
    action: t.exposeString('action', { description: 'The mutation, such as `updatePackage`, also for a REST call.' }),
    entityType: t.exposeString('entityType', { description: 'What it changed, such as `address`.' }),
    entityId: t.expose('entityId', { type: 'UUID', nullable: true, description: 'The id of that, if it was one.' }),
    entityKey: t.exposeString('entityKey', {
      nullable: true,
      description: 'The key of the catalog entry that it is or holds.',
    }),
    companyId: t.expose('companyId', { type: 'UUID', nullable: true, description: 'The id of `company`.' }),
    company: t.field({
      type: CompanyRef,
      nullable: true,
      description: 'The company that it concerns, if one.',
      resolve: ({ companyId }, _, context) => (companyId ? loadCompany(context, companyId) : null),
    }),
    reason: t.exposeString('reason', { nullable: true, description: 'Why, as the caller gave it.' }),
    tier: t.exposeString('tier', { description: 'Its retention tier, such as `critical`.' }),
    changes: t.expose('changes', { type: [ChangeRef], description: 'The fields that changed.' }),
  }),
});

const AuditConnection = connectionOf(EntryRef, 'readCompanies');

const entityType = keyReference.refine(
  (type) => ENTITY_TYPES.includes(type),
  `must be one of ${ENTITY_TYPES.join(', ')}`,
);

const FILTERS: Record<string, Filter<string>> = {
  actor: { plural: 'actors', value: clearable(), description: 'Only what this actor did.' },
  action: { plural: 'actions', value: clearable(), description: 'Only this mutation.' },
  entityType: {
    plural: 'entityTypes',
    value: clearable(entityType),
    description: 'Only changes to this kind of thing.',
  },
  entityId: { plural: 'entityIds', value: uuid, description: 'Only changes to this one thing.' },
};
const PLATFORM_FILTERS = {
  ...FILTERS,
  companyId: { plural: 'companyIds', value: uuid, description: 'Only what concerns this company.' },
};

function sliceOf(args: PageArgs & TimeRange): AuditSlice {
  const { from, to } = args;
  checkPeriod(args);
  const anyOf = mapValues(PLATFORM_FILTERS, (filter, name) => valuesOf(args, name, filter));
  return { anyOf, from, to, ...pageRequest(args, auditPosition) };
}

const positionOf = ({ at, seq }: StoredAuditEntry): [Instant, number] => [at, seq];

builder.queryField('auditEntries', (t) =>
  t.field({
    type: AuditConnection,
    description: 'Who changed what, newest first.',
    args: { ...pageArgs(t), ...filterArgs(t, PLATFORM_FILTERS), ...periodArgs(t) },
    resolve: async (_, args, { db }) => {
      const slice = sliceOf(args);
      return pageOf(slice, await listEntries(db, slice), positionOf, () => countEntries(db, slice));
    },
  }),
);

const loadEntries = loaderWithArgs('auditEntries', async ({ db }, ids: readonly Uuid[], slice: AuditSlice) =>
  byCompany(ids, await listEntriesOf(db, ids, slice)),
);
const loadCount = loaderWithArgs('auditCount', ({ db }, ids: readonly Uuid[], filter: AuditFilter) =>
  countEntriesOf(db, ids, filter),
);

builder.objectField(CompanyRef, 'auditEntries', (t) =>
  t.field({
    type: AuditConnection,
    description: 'Its activity feed: who changed what, newest first.',
    args: { ...pageArgs(t), ...filterArgs(t, FILTERS), ...periodArgs(t) },
    resolve: async ({ id }, args, context) => {
      const slice = sliceOf(args);
      return pageOf(slice, await loadEntries(context, id, slice), positionOf, () => loadCount(context, id, slice));
    },
  }),
);
