import type { Context } from '../../platform/context.ts';
import { EVERY_COMPANY, type Subscriber } from '../../platform/database/listener.ts';
import { CoreError, unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

/** The companies that have changed and that one stream has yet to report. */
export class CompanyChanges implements Subscriber {
  /** Why the stream ends. */
  ending: CoreError | undefined;
  readonly #context: Context;
  readonly #companyId: Uuid | undefined;
  readonly #pending = new Set<Uuid>();
  readonly #expiry: NodeJS.Timeout | undefined;
  #wake = () => {};
  /** On the `performance.now()` clock: every commit before this is pending or has been taken. */
  heardUntil = 0;

  constructor(context: Context, companyId?: Uuid) {
    this.#context = context;
    this.#companyId = companyId;
    const { token } = context.caller;
    const expire = () => this.lose(new CoreError('unauthorized', 'the token has expired'));
    this.#expiry = token && setTimeout(expire, token.expiresAtMs - Date.now());
  }

  /** Listens, and gives the events that `generate` makes of the changes. The last says why they end. */
  async stream<Event>(generate: () => AsyncGenerator<Event, void>): Promise<AsyncIterable<Event | CoreError>> {
    const { listener } = this.#context.services.database;
    const events = this.#withEnding(generate());
    const iterator: AsyncIterableIterator<Event | CoreError> = {
      next: () => events.next(),
      // A generator that is waiting cannot be returned from, so it is woken first.
      return: () => {
        this.lose(unavailable('the stream was closed'));
        return events.return();
      },
      [Symbol.asyncIterator]: () => iterator,
    };
    try {
      if (listener.subscribers.size >= LIMITS.streams)
        throw unavailable(`the limit of ${LIMITS.streams} open streams is reached`);
      await listener.subscribe(this);
    } catch (error) {
      await iterator.return?.();
      throw error;
    }
    return iterator;
  }

  notify(payload: string): void {
    // Their bumps come only as the backlog drains, and until then the client would trust what it has.
    if (!this.#companyId && payload === EVERY_COMPANY)
      this.lose(unavailable('the catalog has changed for many companies; reconnect'));
    else if (!this.#companyId) for (const id of payload.split(',')) this.#pending.add(id);
    else if (payload === EVERY_COMPANY || payload.includes(this.#companyId)) this.#pending.add(this.#companyId);
    if (this.#pending.size > LIMITS.streamBacklog) {
      this.lose(
        unavailable(`the stream fell behind by more than the limit of ${LIMITS.streamBacklog} companies; reconnect`),
      );
    }
    if (this.#pending.size > 0) this.#wake();
  }

  beat(sentAt: number): void {
    this.heardUntil = sentAt;
    this.#wake();
  }

  lose(reason: CoreError): void {
    this.ending ??= reason;
    this.#context.services.database.listener.subscribers.delete(this);
    clearTimeout(this.#expiry);
    this.#pending.clear();
    this.#wake();
  }

  /** Waits for a change, a heartbeat or the end. */
  async wait(): Promise<void> {
    if (this.#pending.size > 0 || this.ending) return;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
  }

  take(most: number): Uuid[] {
    const ids: Uuid[] = [];
    for (const id of this.#pending) {
      this.#pending.delete(id);
      if (ids.push(id) === most) break;
    }
    return ids;
  }

  async *#withEnding<Event>(events: AsyncGenerator<Event, void>): AsyncGenerator<Event | CoreError, void> {
    yield* events;
    if (this.ending) yield this.ending;
  }
}
