import pg from 'pg';
import { rootCause, unavailable } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Waits } from '../requests/waits.ts';
import { columnTypes } from './column-types.ts';
import { Connection } from './connection.ts';
import { databaseUnavailable } from './failures.ts';
import { type Address, clientConfig } from './session.ts';

export class Pool {
  readonly clients: pg.Pool;
  readonly checkedOut = new Set<Connection>();
  readonly #connections = new WeakMap<pg.PoolClient, Connection>();
  readonly #address: Address;

  constructor(address: Address, size: number) {
    this.#address = address;
    this.clients = new pg.Pool({
      ...clientConfig(address.url),
      max: size,
      idleTimeoutMillis: 60_000,
      allowExitOnIdle: true,
      pipeline: true,
      types: columnTypes,
    });
    // pg has already dropped the idle client that failed, and the next request opens a new one.
    this.clients.on('error', () => {});
  }

  /** The time spent waiting for the connection, and then on it, is added to `waits`. */
  async acquireConnection(waits?: Waits): Promise<Connection> {
    const connection = await (waits ? waits.during('connection', this.#acquire()) : this.#acquire());
    connection.waits = waits;
    return connection;
  }

  async #acquire(): Promise<Connection> {
    const client = await this.clients.connect().catch((error: unknown) => {
      throw rootCause(error).includes('timeout exceeded')
        ? unavailable(`no database connection was free within the limit of ${LIMITS.connectionTimeoutMs / 1000} s`)
        : databaseUnavailable(error);
    });
    const known = this.#connections.get(client);
    const connection = known ?? new Connection(client, this.#address);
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
    connection.waits = undefined;
    connection.client.release(connection.isBroken);
  }

  destroy(): Promise<void> {
    return this.clients.end();
  }
}
