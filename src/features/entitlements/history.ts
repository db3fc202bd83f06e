import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, DEFAULT_PAGE_SIZE, pageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { periodArgs } from '../../platform/graphql/filters.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { byCompany, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import { selectedFields } from '../../platform/graphql/selection.ts';
import { integer } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { checkPeriod, type TimeRange } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { ensureSettled } from '../ledger/read.ts';
import { countHistory, type HistorySlice, historyPosition, readHistory, type StoredEntry } from './history-store.ts';

const loadHistory = loaderWithArgs('history', async (context, ids: readonly Uuid[], slice: HistorySlice) => {
  checkPeriod(slice);
  await ensureSettled(context, ids);
  return byCompany(ids, await readHistory(context.db, ids, slice));
});

const loadCount = loaderWithArgs('historyCount', ({ db }, ids: readonly Uuid[], range: TimeRange) =>
  countHistory(db, ids, range),
);

const EntryRef = builder.objectRef<StoredEntry>('HistoryEntry').implement({
  description: 'One change to what a company owns, or to its status.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    id: t.expose('id', { type: 'UUID', description: 'Its id.' }),
    company: companyField(t),
    changeType: t.exposeString('changeType', {
      description: 'What happened, such as `addon_activated`. A string, because an adopted database may hold any.',
    }),
    entityType: t.exposeString('entityType', { description: 'What it happened to, such as `package` or `mapping`.' }),
    entityKey: t.exposeString('entityKey', { nullable: true, description: 'The key of that.' }),
    previousStatus: t.exposeString('previousStatus', {
      nullable: true,
      description: 'The status before. Null for a new row.',
    }),
    newStatus: t.exposeString('newStatus', { nullable: true, description: 'The status after.' }),
    payload: t.field({
      resolve: ({ payload }) => (isRecord(payload) ? payload : { value: payload }),
      type: 'JSONObject',
      description: 'Details: the new dates, or the modules gained and lost.',
    }),
    source: t.exposeString('source', {
      nullable: true,
      description: 'The source of the term, or `system` for time passing.',
    }),
    changedBy: t.exposeString('changedBy', {
      nullable: true,
      description: 'The actor if one was named, else the caller.',
    }),
    caller: t.exposeString('caller', { nullable: true, description: 'The service that made the call.' }),
    reason: t.exposeString('reason', { nullable: true, description: 'Why, as the caller gave it.' }),
    entitlementVersion: t.exposeInt('entitlementVersion', {
      nullable: true,
      description: 'The version after the change.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it took effect.' }),
  }),
});

const EntryConnection = connectionOf(EntryRef, 'readCompanies');

builder.objectFields(CompanyRef, (t) => ({
  history: t.field({
    type: EntryConnection,
    description: 'Its history, newest first.',
    args: { ...pageArgs(t), ...periodArgs(t) },
    resolve: async ({ id }, args, context, info) => {
      const { from, to } = args;
      const request = pageRequest(args, historyPosition);
      const fields = selectedFields(info);
      // The extra entry only tells whether another page follows.
      const limit = fields.includes('pageInfo') ? request.limit : request.limit - 1;
      return pageOf(
        request,
        await loadHistory(context, id, { limit, after: request.after, from, to, fields }),
        (entry) => [entry.createdAt, entry.seq],
        () => loadCount(context, id, { from, to }),
      );
    },
  }),
  historyByOffset: t.field({
    type: [EntryRef],
    description: 'Its history, newest first, by position. Prefer `history`, whose pages new entries do not shift.',
    args: {
      limit: arg(t, integer(1, LIMITS.historyPageSize).nullish(), `Default 50, at most ${LIMITS.historyPageSize}.`),
      offset: arg(t, integer(0).nullish(), 'How many entries to skip.'),
      ...periodArgs(t),
    },
    resolve: ({ id }, { limit, offset, from, to }, context, info) =>
      loadHistory(context, id, {
        limit: limit ?? DEFAULT_PAGE_SIZE,
        offset: offset ?? 0,
        from,
        to,
        fields: selectedFields(info),
      }),
  }),
}));
