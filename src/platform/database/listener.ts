import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Kysely, sql } from 'kysely';
import pg from 'pg';
import { CoreError, unavailable } from '../errors.ts';
import { databaseUnavailable } from './failures.ts';
import { type Address, clientConfig, isOwnSession } from './session.ts';
import type { DB } from './tables.generated.ts';

export const CHANGES_CHANNEL = 'platform_core_entitlements';
/** In place of ids: any company may have changed. */
export const EVERY_COMPANY = '*';

const HEARTBEAT_CHANNEL = 'platform_core_heartbeat';
const HEARTBEAT_MS = 2000;

export interface Subscriber {
  notify(payload: string): void;
  /** Whatever committed before `sentAt`, on the `performance.now()` clock, has been notified. */
  beat(sentAt: number): void;
  /** Notifications may have been missed, and no more will come. */
  lose(reason: CoreError): void;
}

/** One LISTEN connection for the whole process, opened when somebody first needs it. */
export class Listener {
  readonly subscribers = new Set<Subscriber>();
  readonly #address: Address;
  readonly #db: Kysely<DB>;
  #session: { ready: Promise<void>; end(reason: CoreError): void } | undefined;
  #closedBecause: CoreError | undefined;

  /** `db` is where writes go, and so where notifications come from. */
  constructor(address: Address, db: Kysely<DB>) {
    this.#address = address;
    this.#db = db;
  }

  /** Resolves once every later commit will reach the subscriber. */
  async subscribe(subscriber: Subscriber): Promise<void> {
    if (this.#closedBecause) throw this.#closedBecause;
    this.subscribers.add(subscriber);
    this.#session ??= this.#open();
    await this.#session.ready;
  }

  close(): void {
    this.#closedBecause = unavailable('shutting down; reconnect');
    this.#session?.end(this.#closedBecause);
  }

  #open(): { ready: Promise<void>; end(reason: CoreError): void } {
    const client = new pg.Client({ ...clientConfig(this.#address.url), query_timeout: HEARTBEAT_MS });
    let heartbeat: NodeJS.Timeout | undefined;
    const end = (reason: CoreError) => {
      if (this.#session !== session) return;
      this.#session = undefined;
      clearTimeout(heartbeat);
      client.connection.stream.destroy();
      for (const subscriber of this.subscribers) subscriber.lose(reason);
      this.subscribers.clear();
    };
    const fail = (error: unknown) => {
      const reason = error instanceof CoreError ? error : databaseUnavailable(error);
      end(reason);
      return reason;
    };
    // A connection that has died quietly would otherwise look like one with no news.
    const beat = () => {
      if (this.#session === session) heartbeat = setTimeout(() => this.#prove(client).then(beat, fail), HEARTBEAT_MS);
    };
    client.on('error', fail).on('notification', ({ channel, payload = '' }) => {
      if (channel === CHANGES_CHANNEL) for (const subscriber of this.subscribers) subscriber.notify(payload);
    });

    const ready = this.#listen(client).then(beat, (error: unknown) => {
      throw fail(error);
    });
    const session = { ready, end };
    return session;
  }

  async #listen(client: pg.Client): Promise<void> {
    await client.connect();
    if (await isOwnSession(client, this.#address)) await client.query('set idle_session_timeout = 0');
    await client.query(`listen ${CHANGES_CHANNEL}; listen ${HEARTBEAT_CHANNEL}`);
    await this.#prove(client);
  }

  /** LISTEN succeeds through a pooler, or on another database, and then hears nothing. Only a notification is proof. */
  async #prove(client: pg.Client): Promise<void> {
    const [token, sentAt] = [randomUUID(), performance.now()];
    let hear = (_: pg.Notification) => {};
    const heard = new Promise<boolean>((resolve) => {
      hear = ({ payload }) => payload === token && resolve(true);
    });
    client.on('notification', hear);
    try {
      await sql`select pg_notify(${HEARTBEAT_CHANNEL}, ${token})`.execute(this.#db);
      if (await Promise.race([heard, sleep(HEARTBEAT_MS, false, { ref: false })])) {
        // Notifications come in the order of their commits.
        for (const subscriber of this.subscribers) subscriber.beat(sentAt);
        return;
      }
    } finally {
      client.off('notification', hear);
    }
    throw unavailable(
      'notifications do not arrive, as through a connection pooler; set DATABASE_DIRECT_URL to the server itself',
    );
  }
}
