import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import type { Logger as Log } from 'pino';
import { rootCause, StartupError } from '../errors.ts';
import { disableRowSecurity } from './jobs.ts';

// The queue has a schema of its own, so that another application's graphile-worker is left alone.

/** Where the first release queued, possibly beside other applications. */
export const SHARED_SCHEMA = 'graphile_worker';

export async function installQueue(pgPool: pg.Pool, schema: string, log: Log): Promise<void> {
  const preset = { plugins: [QUIET_MIGRATIONS] };
  const logger = new Logger(() => (level, message) => {
    log[level === 'error' ? 'warn' : 'debug']({ component: 'queue' }, message);
  });
  await runMigrations({ pgPool, schema, preset, logger }).catch((error: unknown) => {
    throw new StartupError(
      `the delivery queue cannot be set up in the schema ${schema}: ${rootCause(error)}; run platform-core migrate ` +
        'as a role that may create schemas, and grant this one the use of it',
    );
  });
  if (schema !== SHARED_SCHEMA) await disableRowSecurity(pgPool, schema);
}

/** graphile-worker announces a migration to the whole database, and workers of every schema stop when they hear it. */
const QUIET_MIGRATIONS: GraphileConfig.Plugin = {
  name: 'QuietMigrations',
  worker: {
    middleware: {
      migrate(next, event) {
        const { client } = event;
        const query = (config: string | pg.QueryConfig, values?: unknown[]) =>
          values?.[0] === 'worker:migrate' ? undefined : client.query(config, values);
        event.client = new Proxy(client, { get: (_, name) => (name === 'query' ? query : Reflect.get(client, name)) });
        return next();
      },
    },
  },
};
