import { type Context, dropLoaders } from '../../platform/context.ts';
import type { Subscriber } from '../../platform/database/listener.ts';
import { CoreError, unavailable } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { arg } from '../../platform/graphql/inputs.ts';
import { uuid } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { readCurrent } from '../ledger/reading/read-current.ts';
import type { Snapshot } from '../ledger/rules/state.ts';
import { EntitlementsRef } from './graphql.ts';

const READ_TOGETHER = 100;

/** The last event says why the stream ends. */
type StreamEvent = Snapshot | CoreError;

/** Remembers only which companies have changed, and reads each when the client is ready for it. */
class ChangeStream implements Subscriber, AsyncIterableIterator<StreamEvent> {
  readonly #context: Context;
  readonly #companyId: Uuid | undefined;
  readonly #pending = new Set<Uuid>();
  readonly #events = this.#generate();
  readonly #expiry: NodeJS.Timeout | undefined;
  #ending: CoreError | undefined;
  #wake = () => {};

  constructor(context: Context, companyId: Uuid | undefined) {
    this.#context = context;
    this.#companyId = companyId;
    const { token } = context.caller;
    this.#expiry =
      token &&
      setTimeout(
        () => this.lose(new CoreError('unauthorized', 'the token has expired')),
        token.expiresAtMs - Date.now(),
      );
  }

  notify(payload: string): void {
    if (!this.#companyId) for (const id of payload.split(',')) this.#pending.add(id);
    else if (payload.includes(this.#companyId)) this.#pending.add(this.#companyId);
    if (this.#pending.size > LIMITS.streamBacklog) {
      this.lose(
        unavailable(`the stream fell behind by more than the limit of ${LIMITS.streamBacklog} companies; reconnect`),
      );
    }
    if (this.#pending.size > 0) this.#wake();
  }

  lose(reason: CoreError): void {
    this.#ending ??= reason;
    this.#context.services.database.listener.subscribers.delete(this);
    clearTimeout(this.#expiry);
    this.#pending.clear();
    this.#wake();
  }

  next(): Promise<IteratorResult<StreamEvent>> {
    return this.#events.next();
  }

  /** A generator that is waiting cannot be returned from, so it is woken first. */
  return(): Promise<IteratorResult<StreamEvent>> {
    this.lose(unavailable('the stream was closed'));
    return this.#events.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async *#generate(): AsyncGenerator<StreamEvent, void> {
    let last: Snapshot | undefined;
    while (!this.#ending) {
      if (this.#pending.size === 0)
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      for (const snapshot of await this.#readPending()) {
        const isRepeat =
          last?.companyId === snapshot.companyId && last.entitlementVersion === snapshot.entitlementVersion;
        if (!isRepeat && !this.#ending) yield snapshot;
        last = snapshot;
      }
    }
    yield this.#ending;
  }

  async #readPending(): Promise<Snapshot[]> {
    const ids: Uuid[] = [];
    for (const id of this.#pending) {
      this.#pending.delete(id);
      if (ids.push(id) === READ_TOGETHER) break;
    }
    const reads = await Promise.allSettled(ids.map((id) => readCurrent(this.#context, id)));
    return reads.flatMap((read) => {
      if (read.status === 'fulfilled') return read.value;
      // A Core in another schema of this database announces its companies on the same channel.
      const isForeign = read.reason instanceof CoreError && read.reason.code === 'not_found';
      if (!isForeign) this.lose(unavailable('a change could not be read; reconnect', read.reason));
      return [];
    });
  }
}

async function openStream(context: Context, companyId: Uuid | undefined): Promise<AsyncIterable<StreamEvent>> {
  const { listener } = context.services.database;
  if (companyId) await readCurrent(context, companyId);
  if (listener.subscribers.size >= LIMITS.streams)
    throw unavailable(`the limit of ${LIMITS.streams} open streams is reached`);
  const stream = new ChangeStream(context, companyId);
  await listener.subscribe(stream).catch(async (error: unknown) => {
    await stream.return();
    throw error;
  });
  return stream;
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
      subscribe: (_, { companyId }, context) => openStream(context, companyId ?? undefined),
      resolve(event: StreamEvent, _, context) {
        if (event instanceof CoreError) throw event;
        dropLoaders(context);
        return event;
      },
    }),
  }),
});
