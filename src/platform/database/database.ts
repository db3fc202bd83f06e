import { type Driver, Kysely, PostgresAdapter, PostgresIntrospector, type Transaction } from 'kysely';
import { SnakeCaseCompiler } from './compiler.ts';
import { Pool } from './pool.ts';
import type { DB } from './tables.generated.ts';

export type Db = Kysely<DB>;
export type Tx = Transaction<DB>;

/** Each kind of work has its own pool, so that none can starve another of connections. */
export interface Database {
  /** The entitlement lookups that Auth waits for. Nothing here takes a lock. */
  entitlements: Db;
  /** Applying starts and ends that have passed, for readers and for the sweep. */
  settling: Db;
  queries: Db;
  writes: Db;
  pools: Record<string, Pool>;
  close(): Promise<void>;
}

export function openDatabase(url: string, poolSize: number): Database {
  const pools = {
    entitlements: new Pool(url, 2),
    settling: new Pool(url, 3),
    queries: new Pool(url, poolSize),
    writes: new Pool(url, poolSize),
  };
  return {
    entitlements: queryBuilder(pools.entitlements),
    settling: queryBuilder(pools.settling),
    queries: queryBuilder(pools.queries),
    writes: queryBuilder(pools.writes),
    pools,
    async close() {
      await Promise.all(Object.values(pools).map((pool) => pool.destroy()));
    },
  };
}

function queryBuilder(driver: Driver): Db {
  return new Kysely({
    dialect: {
      createDriver: () => driver,
      createQueryCompiler: () => new SnakeCaseCompiler(),
      createAdapter: () => new PostgresAdapter(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  });
}
