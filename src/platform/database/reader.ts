import { type CompiledQuery, type DatabaseConnection, Kysely, type QueryResult } from 'kysely';
import type { Budget } from '../requests/budget.ts';
import type { Connection } from './connection.ts';
import { dialectOn } from './dialect.ts';
import type { Pool } from './pool.ts';
import type { DB } from './tables.generated.ts';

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
  readonly #budget: Budget | undefined;
  #open: Lease | undefined;

  constructor(pool: Pool, budget: Budget | undefined) {
    this.#pool = pool;
    this.#budget = budget;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    this.#budget?.check();
    const lease = this.#open ?? this.#lease();
    lease.users++;
    const connection = await lease.connection;
    try {
      return await connection.executeCounted<Row>(query, this.#budget);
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
    this.#open = { connection: this.#pool.acquireConnection(), users: 0 };
    return this.#open;
  }
}

/** For statements outside a transaction. With a budget, what they load is counted against it. */
export function readerOf(pool: Pool, budget?: Budget): Kysely<DB> {
  const reader = new Reader(pool, budget);
  return new Kysely(dialectOn(() => reader));
}
