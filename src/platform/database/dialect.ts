import { type DatabaseConnection, type Driver, type KyselyConfig, PostgresAdapter, PostgresIntrospector } from 'kysely';
import { SnakeCaseCompiler } from './compiler.ts';

export type ConnectionSource = Pick<Driver, 'acquireConnection' | 'releaseConnection' | 'destroy'>;

const compiler = new SnakeCaseCompiler();
const adapter = new PostgresAdapter();

async function useTransact(): Promise<never> {
  throw new Error('use transact() for a transaction');
}

export function dialectOf(source: ConnectionSource): KyselyConfig {
  const driver: Driver = {
    async init() {},
    acquireConnection: () => source.acquireConnection(),
    releaseConnection: (connection) => source.releaseConnection(connection),
    destroy: () => source.destroy(),
    beginTransaction: useTransact,
    commitTransaction: useTransact,
    rollbackTransaction: useTransact,
  };
  return {
    dialect: {
      createDriver: () => driver,
      createQueryCompiler: () => compiler,
      createAdapter: () => adapter,
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  };
}

/** For a connection that somebody else acquires and releases. */
export function dialectOn(connection: () => DatabaseConnection): KyselyConfig {
  return dialectOf({ acquireConnection: async () => connection(), async releaseConnection() {}, async destroy() {} });
}
