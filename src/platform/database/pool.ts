import { callbackify } from 'node:util';
import pg from 'pg';
import { rootCause, unavailable } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { SERVICE_NAME } from '../runtime/logging.ts';
import { columnTypes } from './column-types.ts';
import { Connection, isOwnSession } from './connection.ts';
import type { ConnectionSource } from './dialect.ts';
import { databaseUnavailable } from './failures.ts';
import { applying, FOR_UPKEEP } from './settings.ts';

export function clientConfig(url: string, connectionTimeoutMillis: number = LIMITS.connectionTimeoutMs): pg.PoolConfig {
  return { connectionString: url, application_name: SERVICE_NAME, keepAlive: true, connectionTimeoutMillis };
}

interface SessionOptions extends pg.PoolConfig {
  alsoOnConnect?: string;
  onPooler?(client: pg.ClientBase): void;
}

/** A plain pg pool for another library's use, whose lost connections do not end the process. */
export function sessionPool(
  url: string,
  size: number,
  { alsoOnConnect, onPooler, ...options }: SessionOptions = {},
): pg.Pool {
  async function onConnect(client: pg.ClientBase): Promise<void> {
    client.on('error', () => {});
    // Behind a pooler they would stay on a session that others share.
    if (!(await isOwnSession(client))) return onPooler?.(client);
    await client.query(applying(FOR_UPKEEP, 'session'));
    if (alsoOnConnect) await client.query(alsoOnConnect);
  }
  const pool = new pg.Pool({ ...clientConfig(url), max: size, onConnect, ...options });
  // graphile-worker warns of a pool that has no listener for either.
  return pool.on('error', () => {}).on('connect', () => {});
}

type Callback = (error: Error | null, result: pg.QueryResult) => void;

/** Behind a pooler only a transaction can carry settings, so this makes one of each statement. */
export function configureEachStatement(client: pg.ClientBase): void {
  const send = client.query.bind(client);
  async function inTransaction(statement: string | pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> {
    try {
      await send(`begin isolation level read committed; ${applying(FOR_UPKEEP, 'transaction')}`);
      return await send(statement, values);
    } finally {
      // After a failure, this rolls back.
      await send('commit');
    }
  }
  // The pool's own `query` passes a callback.
  const query = (statement: string | pg.QueryConfig, values?: unknown[], done?: Callback) =>
    done ? callbackify(() => inTransaction(statement, values))(done) : inTransaction(statement, values);
  Object.assign(client, { query });
}

export class Pool implements ConnectionSource {
  readonly clients: pg.Pool;
  readonly checkedOut = new Set<Connection>();
  readonly #connections = new WeakMap<pg.PoolClient, Connection>();

  constructor(url: string, size: number) {
    this.clients = new pg.Pool({
      ...clientConfig(url),
      max: size,
      idleTimeoutMillis: 60_000,
      allowExitOnIdle: true,
      pipeline: true,
      types: columnTypes,
    });
    // pg has already dropped the idle client that failed, and the next request opens a new one.
    this.clients.on('error', () => {});
  }

  async acquireConnection(): Promise<Connection> {
    const client = await this.clients.connect().catch((error: unknown) => {
      throw rootCause(error).includes('timeout exceeded')
        ? unavailable(`no database connection was free within the limit of ${LIMITS.connectionTimeoutMs / 1000} s`)
        : databaseUnavailable(error);
    });
    const known = this.#connections.get(client);
    const connection = known ?? new Connection(client);
    this.checkedOut.add(connection);
    if (known) return known;

    this.#connections.set(client, connection);
    await connection.setUp().catch(async (error: unknown) => {
      connection.abort();
      await this.releaseConnection(connection);
      throw error;
    });
    return connection;
  }

  async releaseConnection(connection: Connection): Promise<void> {
    this.checkedOut.delete(connection);
    connection.client.release(connection.isBroken);
  }

  destroy(): Promise<void> {
    return this.clients.end();
  }
}
