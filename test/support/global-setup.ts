import { migrations } from '../../migrations/all.ts';
import { startScratchPostgres } from '../../scripts/scratch-postgres.ts';
import { migrate } from '../../src/platform/database/migrate.ts';
import { runSql, urlOf } from './sql.ts';

export default async function setup(project) {
  const embedded = process.env.TEST_DATABASE_URL
    ? undefined
    : await startScratchPostgres({ fsync: 'off', max_connections: '300' });
  const serverUrl = process.env.TEST_DATABASE_URL ?? embedded.url;
  const template = `core_test_${crypto.randomUUID().slice(0, 8)}`;
  await runSql(serverUrl, `create database ${template}`);
  await migrate(urlOf(serverUrl, template), migrations);
  project.provide('postgres', { serverUrl, template });

  return async () => {
    if (embedded) return embedded.stop();
    const ours = await runSql(serverUrl, 'select datname from pg_database where starts_with(datname, $1)', [template]);
    for (const { datname } of ours) await runSql(serverUrl, `drop database ${datname} with (force)`);
  };
}
