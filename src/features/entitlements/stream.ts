import { type Context, dropLoaders } from '../../platform/context.ts';
import { CoreError, isNotFound, unavailable } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { uuid } from '../../platform/input/fields.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Current } from '../ledger/model/resolve.ts';
import { readEntitlements } from '../ledger/read.ts';
import { CompanyChanges } from './company-changes.ts';
import { EntitlementsRef } from './graphql.ts';

const READ_TOGETHER = 100;

/** Reads each company that has changed when the client is ready for it. */
async function* changedEntitlements(context: Context, changes: CompanyChanges): AsyncGenerator<Current, void> {
  let last: Current | undefined;
  while (!changes.ending) {
    await changes.wait();
    for (const read of await Promise.allSettled(
      changes.take(READ_TOGETHER).map((id) => readEntitlements(context, id)),
    )) {
      if (read.status === 'rejected') {
        // A Core in another schema of this database announces its companies on the same channel.
        if (!isNotFound(read.reason)) changes.lose(unavailable('a change could not be read; reconnect', read.reason));
        continue;
      }
      const { companyId, entitlementVersion } = read.value;
      const isRepeat = last?.companyId === companyId && last.entitlementVersion === entitlementVersion;
      if (!isRepeat && !changes.ending) yield read.value;
      last = read.value;
    }
  }
}

interface Invalidation {
  companyIds: Uuid[];
  completeUntilMs: number;
}

async function* invalidations(changes: CompanyChanges, openedAt: number): AsyncGenerator<Invalidation, void> {
  while (!changes.ending) {
    const completeUntilMs = Math.floor(Math.max(0, changes.heardUntil - openedAt));
    yield { companyIds: changes.take(Number.POSITIVE_INFINITY), completeUntilMs };
    await changes.wait();
  }
}

const InvalidationRef = builder.objectRef<Invalidation>('Invalidation').implement({
  description: 'What a cache must forget.',
  fields: (t) => ({
    companyIds: t.expose('companyIds', {
      type: ['UUID'],
      description: 'Those that have changed. Empty in a heartbeat.',
    }),
    completeUntilMs: t.expose('completeUntilMs', {
      type: 'SafeInt',
      description: 'Every change up to this many milliseconds after the subscription began has now been reported.',
    }),
  }),
});

function unlessEnding<Event>(event: Event | CoreError, context: Context): Event {
  if (event instanceof CoreError) throw event;
  dropLoaders(context);
  return event;
}

builder.subscriptionType({
  description: 'Live changes, over server-sent events.',
  fields: (t) => ({
    entitlementsChanged: t.field({
      type: EntitlementsRef,
      description:
        'The current entitlements after each bump; quick bumps may arrive as one. Whenever the stream ends, ' +
        'changes may have been missed: subscribe again, then read afresh.',
      args: { companyId: arg(t, uuid.nullish(), 'Only this company. The default is all.') },
      async subscribe(_, { companyId }, context) {
        if (companyId) await readEntitlements(context, companyId);
        const changes = new CompanyChanges(context, companyId ?? undefined);
        return changes.stream(() => changedEntitlements(context, changes));
      },
      resolve: (event, _, context) => unlessEnding<Current>(event, context),
    }),
    invalidations: t.field({
      type: InvalidationRef,
      description:
        'For a cache: the ids of companies after each bump, with a first event at once and then a heartbeat ' +
        'every 2 seconds. What was read before the first event, or outlives the stream, must be forgotten.',
      subscribe(_, __, context) {
        const [changes, openedAt] = [new CompanyChanges(context), performance.now()];
        return changes.stream(() => invalidations(changes, openedAt));
      },
      resolve: (event, _, context) => unlessEnding<Invalidation>(event, context),
    }),
  }),
});
