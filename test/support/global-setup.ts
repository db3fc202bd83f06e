import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { migrations } from '../../migrations/all.ts';
import { scratchFolder, startScratchPostgres } from '../../scripts/scratch-postgres.ts';
import { migrate } from '../../src/platform/database/migrate.ts';
import { bundleCli, NODE_FLAGS } from './bundle.ts';
import { closeConnections, runSql, urlOf } from './sql.ts';

/** Nothing here outlives the run, so the server does no work for durability or upkeep. */
const THROWAWAY = {
  fsync: 'off',
  full_page_writes: 'off',
  wal_level: 'minimal',
  max_wal_senders: '0',
  autovacuum: 'off',
  jit: 'off',
  // Every file is in the kernel's cache, so handing a read to another process only adds to its cost.
  io_method: 'sync',
  max_connections: '300',
};

const CATALOG_TABLES = `select oid::regclass::text as name from pg_class
  where relnamespace = 'pg_catalog'::regnamespace and relkind = 'r' and not relisshared`;

/** Each database is hundreds of files, which are far cheaper to make in memory. A container may have too little of it. */
function folderInMemory() {
  if (!existsSync('/dev/shm')) return undefined;
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize > 4 * 1024 ** 3 ? '/dev/shm' : undefined;
}

async function startServer() {
  const server = await startScratchPostgres({ ...THROWAWAY, scram_iterations: '1' }, folderInMemory());
  // Hashes the password again, with that one iteration, which every new connection repeats.
  await runSql(server.url, `alter role current_user password '${new URL(server.url).password}'`);
  return server;
}

/** Serves once, which leaves V8's code cache for every later start, and a data folder for tests to copy. */
async function serveOnce(cli) {
  const folder = scratchFolder();
  const child = spawn(process.execPath, [...NODE_FLAGS, cli, 'serve', '--no-demo'], {
    cwd: folder,
    env: { PATH: process.env.PATH, PORT: '0', CORE_DATA_DIR: folder, WRITE_CODE_CACHE: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
    if (!child.killed && output.includes('GraphiQL')) child.kill();
  });
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`the built command did not serve: ${output}`);
  rmSync(join(folder, 'api-key'));
  return folder;
}

async function createTemplate() {
  const embedded = process.env.TEST_DATABASE_URL ? undefined : await startServer();
  const serverUrl = process.env.TEST_DATABASE_URL ?? embedded.url;
  const template = `core_test_${crypto.randomUUID().slice(0, 8)}`;
  await runSql(serverUrl, `create database ${template}`);
  await migrate({ url: urlOf(serverUrl, template) }, migrations);
  // Otherwise each copy would find out for itself, and write down, that the rows of its catalog are committed.
  const catalog = await runSql(urlOf(serverUrl, template), CATALOG_TABLES);
  await runSql(urlOf(serverUrl, template), `vacuum (freeze) ${catalog.map(({ name }) => name).join()}`);
  await closeConnections();
  return { embedded, serverUrl, template };
}

export default async function setup(project) {
  const bundle = await bundleCli();
  const [dataFolder, { embedded, serverUrl, template }] = await Promise.all([serveOnce(bundle.path), createTemplate()]);
  project.provide('postgres', { serverUrl, template });
  project.provide('bundledCli', bundle.path);
  project.provide('usedDataFolder', dataFolder);

  return async () => {
    bundle.remove();
    // Under root the cluster may live elsewhere, behind a link.
    for (const path of [realpathSync(join(dataFolder, 'postgres')), dataFolder]) rmSync(path, { recursive: true });
    if (embedded) return embedded.stop();
    const ours = await runSql(serverUrl, 'select datname from pg_database where starts_with(datname, $1)', [template]);
    for (const { datname } of ours) await runSql(serverUrl, `drop database if exists ${datname} with (force)`);
  };
}
