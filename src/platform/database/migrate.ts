import { Kysely, type Migration, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { rootCause, StartupError, systemCode } from '../errors.ts';
import { without } from '../values/objects.ts';
import { LOCKS } from './locks.ts';
import { type Address, clientConfig, configureForUpkeep, withClient } from './session.ts';
import { applying, FOR_UPKEEP } from './settings.ts';

// Kysely's Migrator would take any schema's kysely_migration for ours, reads every schema's columns to
// find it, and locks by session, which a pooler may hand on. So we only keep its table, as released.

const OLDEST_SERVER = 15;

/** By SQLSTATE: a missing privilege, and no schema to use. */
const HINTS: Record<string, string> = {
  '42501': "; run platform-core migrate as the tables' owner, and grant this role their use",
  '3F000': "; this role's search_path has no schema that exists and that it is granted the usage of",
};

type Db = Kysely<unknown>;

interface Options {
  /** More to do while no other process migrates. */
  alsoUnderLock?(pool: pg.Pool): Promise<void>;
  onProgress?(activity: string): void;
  /** Undoes the migration that is under way. */
  signal?: AbortSignal;
}

/** Brings the database up to date and returns the names of the migrations that this took. */
export async function migrate(
  address: Address,
  migrations: Record<string, Migration>,
  options: Options = {},
): Promise<string[]> {
  const { alsoUnderLock, onProgress } = options;
  const pool = migrationPool(address);
  const db = new Kysely<unknown>({ dialect: new PostgresDialect({ pool }) });
  try {
    await checkServer(db);
    const applied = await underLock(db, address, options, (tx) => applyPending(tx, migrations, onProgress));
    if (alsoUnderLock) await underLock(db, address, options, () => alsoUnderLock(pool));
    return applied;
  } catch (error) {
    if (error instanceof StartupError) throw error;
    const hint = HINTS[String(systemCode(error))] ?? '';
    throw new StartupError(`migration failed, and no data was changed: ${rootCause(error)}${hint}`);
  } finally {
    await db.destroy();
  }
}

/** A plain pg pool, which graphile-worker can use too, whose lost connections do not end the process. */
function migrationPool(address: Address): pg.Pool {
  async function onConnect(client: pg.ClientBase): Promise<void> {
    client.on('error', () => {});
    await configureForUpkeep(client, address);
  }
  const pool = new pg.Pool({ ...clientConfig(address.url), max: 2, onConnect });
  // graphile-worker warns of a pool that has no listener for either.
  return pool.on('error', () => {}).on('connect', () => {});
}

function underLock<Result>(
  db: Db,
  { url, searchPath }: Address,
  { onProgress, signal }: Options,
  work: (tx: Db) => Promise<Result>,
): Promise<Result> {
  return db
    .transaction()
    .setIsolationLevel('read committed')
    .execute(async (tx) => {
      await sql.raw(applying(FOR_UPKEEP, 'transaction', searchPath)).execute(tx);
      const { rows } = await sql<{ pid: number }>`select pg_backend_pid() as pid`.execute(tx);
      // If we only hung up, the server would keep its locks until the statement had run.
      const terminate = () =>
        withClient(url, (client) => client.query('select pg_terminate_backend($1)', [rows[0]?.pid])).catch(() => {});
      signal?.throwIfAborted();
      signal?.addEventListener('abort', terminate);
      try {
        onProgress?.('waiting for another process to finish migrating');
        await sql`select pg_advisory_xact_lock(${LOCKS.migration}, 0)`.execute(tx);
        onProgress?.('checking the migrations');
        return await work(tx);
      } finally {
        signal?.removeEventListener('abort', terminate);
      }
    });
}

async function applyPending(
  tx: Db,
  migrations: Record<string, Migration>,
  onProgress: Options['onProgress'],
): Promise<string[]> {
  const known = Object.keys(migrations);
  const applied = await appliedMigrations(tx);
  await refuseNewerDatabase(tx, without(applied, known));
  const pending = without(known, applied);
  if (applied.length === 0) {
    await sql`create table if not exists kysely_migration (name varchar(255) primary key, timestamp varchar(255) not null)`.execute(
      tx,
    );
  }
  for (const [index, name] of pending.entries()) {
    onProgress?.(`migrating the database: ${name}, ${index + 1} of ${pending.length}`);
    await migrations[name]?.up(tx);
    await sql`insert into kysely_migration values (${name}, ${new Date().toISOString()})`.execute(tx);
  }
  return pending;
}

async function checkServer(db: Db): Promise<void> {
  const { rows } = await sql<{ major: number; encoding: string }>`
    select current_setting('server_version_num')::int / 10000 as major, current_setting('server_encoding') as encoding`
    .execute(db)
    .catch((error: unknown) => {
      throw new StartupError(`cannot connect to the database (check DATABASE_URL): ${rootCause(error)}`);
    });
  for (const { major, encoding } of rows) {
    if (major < OLDEST_SERVER) throw new StartupError(`PostgreSQL ${OLDEST_SERVER} or later is needed, not ${major}`);
    if (!['UTF8', 'SQL_ASCII'].includes(encoding)) {
      throw new StartupError(`the database must use the UTF8 encoding, not ${encoding}`);
    }
  }
}

/** Core's schema is the one on the search path that has its tables, else the first. What is new goes there. */
async function appliedMigrations(tx: Db): Promise<string[]> {
  const { rows: homes } = await sql`
    select set_config('search_path', relnamespace::regnamespace || ', ' || current_setting('search_path'), true)
    from pg_class where oid = to_regclass('compatible_migrations')`.execute(tx);
  const table =
    await sql`select where to_regclass(quote_ident(current_schema()) || '.kysely_migration') is not null`.execute(tx);
  if (table.rows.length === 0) return [];
  const { rows } = await sql<{ name: string }>`select name from kysely_migration`.execute(tx);
  if (rows.length > 0 && homes.length === 0) {
    throw new StartupError("another application's migrations are in this schema; give Core a schema of its own");
  }
  return rows.map((row) => row.name);
}

/** A later migration that earlier releases can live with says so in `compatible_migrations`. */
async function refuseNewerDatabase(db: Db, unknownMigrations: string[]): Promise<void> {
  if (unknownMigrations.length === 0) return;
  const { rows } = await sql<{ name: string }>`select name from compatible_migrations`.execute(db);
  const breaking = unknownMigrations.find((name) => !rows.some((row) => row.name === name));
  if (breaking) {
    throw new StartupError(`a newer release changed this database incompatibly (${breaking}); upgrade platform-core`);
  }
}
