import pg from 'pg';
import { CoreError, unavailable } from '../errors.ts';
import { isOwnSession } from './connection.ts';
import { databaseUnavailable } from './failures.ts';
import { clientConfig } from './pool.ts';

export const CHANGES_CHANNEL = 'platform_core_entitlements';

const HEARTBEAT_MS = 2000;

export interface Subscriber {
  notify(payload: string): void;
  /** Notifications may have been missed, and no more will come. */
  lose(reason: CoreError): void;
}

/** One LISTEN connection for the whole process, opened when somebody first needs it. */
export class Listener {
  readonly subscribers = new Set<Subscriber>();
  readonly #url: string;
  readonly #mayBePooler: boolean;
  #session: { ready: Promise<void>; end(reason: CoreError): void } | undefined;
  #closedBecause: CoreError | undefined;

  constructor(url: string, mayBePooler: boolean) {
    this.#url = url;
    this.#mayBePooler = mayBePooler;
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
    const client = new pg.Client({ ...clientConfig(this.#url), query_timeout: HEARTBEAT_MS });
    let heartbeat: NodeJS.Timeout | undefined;
    const end = (reason: CoreError) => {
      if (this.#session !== session) return;
      this.#session = undefined;
      clearTimeout(heartbeat);
      client.connection.stream.destroy();
      for (const subscriber of this.subscribers) subscriber.lose(reason);
      this.subscribers.clear();
    };
    const fail = (error: unknown) => end(databaseUnavailable(error));
    // A connection that has died quietly would otherwise look like one with no news.
    const beat = () => {
      if (this.#session === session)
        heartbeat = setTimeout(() => client.query('select').then(beat, fail), HEARTBEAT_MS);
    };
    client.on('error', fail).on('notification', ({ payload = '' }) => {
      for (const subscriber of this.subscribers) subscriber.notify(payload);
    });

    const ready = this.#listen(client).then(beat, (error: unknown) => {
      const reason = error instanceof CoreError ? error : databaseUnavailable(error);
      end(reason);
      throw reason;
    });
    const session = { ready, end };
    return session;
  }

  async #listen(client: pg.Client): Promise<void> {
    await client.connect();
    const { rows } = await client.query<{ pid: number }>('select pg_backend_pid() as pid');
    if (this.#mayBePooler && !isOwnSession(client, rows[0]?.pid)) {
      throw unavailable('streams cannot run through a connection pooler; set DATABASE_DIRECT_URL');
    }
    await client.query(`listen ${CHANGES_CHANNEL}`);
  }
}
