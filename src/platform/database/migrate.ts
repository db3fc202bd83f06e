import { type DialectAdapter, Kysely, type Migration, Migrator, PostgresAdapter, PostgresDialect, sql } from 'kysely';
import type pg from 'pg';
import { rootCause, StartupError } from '../errors.ts';
import { without } from '../objects.ts';
import { LOCKS } from './locks.ts';
import { sessionPool } from './pool.ts';

const OLDEST_SERVER = 15;

/** Kysely's migration lock belongs to a session, which a pooler may hand to someone else. We hold our own. */
class SelfLockingDialect extends PostgresDialect {
  override createAdapter(): DialectAdapter {
    return Object.assign(new PostgresAdapter(), { async acquireMigrationLock() {}, async releaseMigrationLock() {} });
  }
}

/** Brings the database up to date and returns the names of the migrations that this took. */
export async function migrate(
  url: string,
  migrations: Record<string, Migration>,
  alsoUnderLock?: (pool: pg.Pool) => Promise<void>,
): Promise<string[]> {
  const pool = sessionPool(url, 2);
  const db = new Kysely<unknown>({ dialect: new SelfLockingDialect({ pool }) });
  try {
    await checkServer(db);
    return await db.transaction().execute(async (lock) => {
      await sql`set local statement_timeout = 0; set local lock_timeout = 0;
        set local idle_in_transaction_session_timeout = 0`.execute(lock);
      await sql`select pg_advisory_xact_lock(${LOCKS.migration}, 0)`.execute(lock);
      const applied = await applyPending(db, migrations);
      await alsoUnderLock?.(pool);
      return applied;
    });
  } finally {
    await db.destroy();
  }
}

async function applyPending(db: Kysely<unknown>, migrations: Record<string, Migration>): Promise<string[]> {
  const known = Object.keys(migrations);
  const applied = await appliedMigrations(db);
  await refuseNewerDatabase(db, without(applied, known));
  if (without(known, applied).length === 0) return [];

  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } });
  const { error, results = [] } = await migrator.migrateToLatest();
  if (error) throw new StartupError(`migration failed, and no data was changed: ${rootCause(error)}`);
  return results.map((result) => result.migrationName);
}

async function checkServer(db: Kysely<unknown>): Promise<void> {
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

async function appliedMigrations(db: Kysely<unknown>): Promise<string[]> {
  const table = await sql`select where to_regclass('kysely_migration') is not null`.execute(db);
  if (table.rows.length === 0) return [];
  const { rows } = await sql<{ name: string }>`select name from kysely_migration`.execute(db);
  return rows.map((row) => row.name);
}

/** A later migration that earlier releases can live with says so in `compatible_migrations`. */
async function refuseNewerDatabase(db: Kysely<unknown>, unknownMigrations: string[]): Promise<void> {
  if (unknownMigrations.length === 0) return;
  const { rows } = await sql<{ name: string }>`select name from compatible_migrations`.execute(db);
  const breaking = unknownMigrations.find((name) => !rows.some((row) => row.name === name));
  if (breaking) {
    throw new StartupError(`a newer release changed this database incompatibly (${breaking}); upgrade platform-core`);
  }
}
