import {
  type DatabaseConnection,
  DefaultQueryExecutor,
  type Dialect,
  type Driver,
  type KyselyProps,
  PostgresAdapter,
  PostgresIntrospector,
} from 'kysely';
import { SnakeCaseCompiler } from './compiler.ts';

const compiler = new SnakeCaseCompiler();
const adapter = new PostgresAdapter();

async function useTransact(): Promise<never> {
  throw new Error('use transact() for a transaction');
}

const driver: Driver = {
  async init() {},
  acquireConnection: useTransact,
  releaseConnection: useTransact,
  beginTransaction: useTransact,
  commitTransaction: useTransact,
  rollbackTransaction: useTransact,
  async destroy() {},
};

const dialect: Dialect = {
  createDriver: () => driver,
  createQueryCompiler: () => compiler,
  createAdapter: () => adapter,
  createIntrospector: (db) => new PostgresIntrospector(db),
};

/**
 * For a connection that somebody else acquires and releases. Nothing is awaited between a call and the
 * connection, so statements reach the connection in the order in which they were started.
 */
export function dialectOn(connection: () => DatabaseConnection): KyselyProps {
  const executor = new DefaultQueryExecutor(compiler, adapter, {
    provideConnection: async (use) => use(connection()),
  });
  return { config: { dialect }, dialect, driver, executor };
}
