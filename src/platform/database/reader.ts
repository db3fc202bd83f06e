import { type CompiledQuery, type DatabaseConnection, Kysely, type QueryResult } from 'kysely';
import type { Budget } from '../requests/budget.ts';
import type { Waits } from '../requests/waits.ts';
import type { Connection } from './connection.ts';
import { dialectOn } from './dialect.ts';
import type { Pool } from './pool.ts';
import type { DB } from './tables.generated.ts';

/** The request that reads are counted against. */
export interface Reading {
  budget: Budget;
  waits: Waits;
}

interface Lease {
  connection: Promise<Connection>;
  users: number;
}

/**
 * Lends one connection to all the reads that start in the same tick, which are those of one level
 * of a GraphQL query. They then cost one round trip, and a request holds few connections. No other
 * request shares it, so it can be cut when the rows outgrow the budget.
 */
class Reader implements DatabaseConnection {
  readonly #pool: Pool;
  readonly #request: Reading | undefined;
  #open: Lease | undefined;

  constructor(pool: Pool, request: Reading | undefined) {
    this.#pool = pool;
    this.#request = request;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const budget = this.#request?.budget;
    budget?.check();
    const lease = this.#open ?? this.#lease();
    lease.users++;
    const connection = await lease.connection;
    try {
      return await connection.executeCounted<Row>(query, budget);
    } finally {
      if (--lease.users === 0) await this.#pool.releaseConnection(connection);
    }
  }

  streamQuery(): never {
    throw new Error('streaming is not supported; declare a cursor');
  }

  #lease(): Lease {
    process.nextTick(() => {
      this.#open = undefined;
    });
    this.#open = { connection: this.#pool.acquireConnection(this.#request?.waits), users: 0 };
    return this.#open;
  }
}

/** For statements outside a transaction. With a request, what they load and how long they wait is counted against it. */
export function readerOf(pool: Pool, request?: Reading): Kysely<DB> {
  const reader = new Reader(pool, request);
  return new Kysely(dialectOn(() => reader));
}
