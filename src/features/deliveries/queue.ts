import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import type { Logger as Log } from 'pino';
import { rootCause, StartupError } from '../../platform/errors.ts';

// The queue has a schema of its own, so that another application's graphile-worker is left alone.

/** Where the first release queued, possibly beside other applications. */
export const SHARED_SCHEMA = 'graphile_worker';

/** Begins the name of each of Core's tasks that is not a delivery. */
export const OWN_TASKS = 'platform-core:';

/** How long a job may wait in a worker's memory before it goes back to the queue. */
export const PREFETCH_MS = 3000;

export async function installQueue(pgPool: pg.Pool, schema: string, log: Log): Promise<void> {
  const preset = { plugins: [QUIET_MIGRATIONS] };
  await runMigrations({ pgPool, schema, preset, logger: loggerFor(log) }).catch((error: unknown) => {
    throw new StartupError(
      `the delivery queue cannot be set up in the schema ${schema}: ${rootCause(error)}; run platform-core migrate ` +
        'as a role that may create schemas, and grant this one the use of it',
    );
  });
  if (schema === SHARED_SCHEMA) return;
  // Row security with no policy would shut out every role but the owner, whatever it is granted.
  const { rows } = await pgPool.query<{ name: string }>(
    `select oid::regclass::text as name from pg_class
     where relnamespace = $1::regnamespace and relname ~ '^(_private_|migrations$)'
       and relrowsecurity and pg_has_role(relowner, 'usage')`,
    [schema],
  );
  for (const { name } of rows) await pgPool.query(`alter table ${name} disable row level security`);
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

/** Each failed delivery is logged in our own words, and the rest is mostly chatter. */
export function loggerFor(log: Log): Logger {
  return new Logger(() => (level, message) => {
    log[level === 'error' && !message.startsWith('Failed task') ? 'warn' : 'debug']({ component: 'queue' }, message);
  });
}
