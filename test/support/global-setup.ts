import { migrations } from '../../migrations/all.ts';
import { startScratchPostgres } from '../../scripts/scratch-postgres.ts';
import { migrate } from '../../src/platform/database/migrate.ts';
import { bundleCli } from './bundle.ts';
import { closeConnections, runSql, urlOf } from './sql.ts';

/** Nothing here outlives the run, so the server does no work for durability or upkeep. */
const THROWAWAY = {
  fsync: 'off',
  full_page_writes: 'off',
  wal_level: 'minimal',
  max_wal_senders: '0',
  autovacuum: 'off',
  jit: 'off',
  max_connections: '300',
};

async function startServer() {
  const server = await startScratchPostgres({ ...THROWAWAY, scram_iterations: '1' });
  // Hashes the password again, with that one iteration, which every new connection repeats.
  await runSql(server.url, `alter role current_user password '${new URL(server.url).password}'`);
  return server;
}

export default async function setup(project) {
  const [bundle, embedded] = await Promise.all([
    bundleCli(),
    process.env.TEST_DATABASE_URL ? undefined : startServer(),
  ]);
  const serverUrl = process.env.TEST_DATABASE_URL ?? embedded.url;
  const template = `core_test_${crypto.randomUUID().slice(0, 8)}`;
  await runSql(serverUrl, `create database ${template}`);
  await migrate({ url: urlOf(serverUrl, template) }, migrations);
  project.provide('postgres', { serverUrl, template });
  project.provide('bundledCli', bundle.path);
  await closeConnections();

  return async () => {
    bundle.remove();
    if (embedded) return embedded.stop();
    const ours = await runSql(serverUrl, 'select datname from pg_database where starts_with(datname, $1)', [template]);
    for (const { datname } of ours) await runSql(serverUrl, `drop database ${datname} with (force)`);
  };
}
