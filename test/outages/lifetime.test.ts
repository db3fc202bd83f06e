import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LOCKS } from '../../src/platform/database/locks.ts';
import { freePort } from '../../src/platform/embedded/free-port.ts';
import { clientOf, SETTINGS, UNKNOWN_ID } from '../support/client.ts';
import { createDatabase } from '../support/database.ts';
import { holdLock } from '../support/locks.ts';
import { runCli, runScript, serveProcess } from '../support/process.ts';
import { runSql } from '../support/sql.ts';

/** Runs the command of the image's HEALTHCHECK, and gives its exit code. */
function healthCheck(env) {
  const [, ...args] = JSON.parse(readFileSync('Dockerfile', 'utf8').match(/^HEALTHCHECK .* CMD (.*)$/m)[1]);
  return new Promise((resolve) => execFile(process.execPath, args, { env }, (error) => resolve(error?.code ?? 0)));
}

/** A Core whose migration is held up by a table that another session is creating. */
async function stuckMigrating(settings) {
  const DATABASE_URL = await createDatabase({ empty: true });
  const lock = await holdLock(DATABASE_URL, 'create table usage_events ()');
  const run = runCli(['serve'], { ...SETTINGS, DATABASE_URL, ...settings });
  const [, port] = await run.waitFor(/"port":(\d+),"msg":"starting"/);
  await lock.waiters();
  return { run, lock, port, DATABASE_URL, core: clientOf(`http://127.0.0.1:${port}`) };
}

test.each(['1', '2'])(
  'with CORE_PROCESSES=%s the port answers during a migration, and says so',
  async (CORE_PROCESSES) => {
    const { run, lock, port, core } = await stuckMigrating({ CORE_PROCESSES });
    expect((await core.fetchJson('GET', '/health')).status).toBe(200);
    const [ready, read] = [
      await core.fetchJson('GET', '/ready'),
      await core.send('GET', `/companies/${UNKNOWN_ID}/entitlements`),
    ];
    const message = expect.stringMatching(/^starting: migrating the database: 00\d\d-[\w-]+, \d+ of \d+/);
    expect([ready.status, ready.error]).toEqual([503, { code: 'not_ready', message }]);
    expect([read.status, read.headers.get('retry-after'), read.error]).toEqual([
      503,
      '1',
      { code: 'service_unavailable', message },
    ]);
    await run.waitFor(/"activity":"migrating the database: [^"]+","seconds":\d+,"msg":"starting"/);
    const ports = { PORT: port, CORE_WORKER_PORT: String(await freePort()) };
    expect(await healthCheck(ports)).toBe(1);

    await lock.release();
    await run.waitFor(/"msg":"listening"/);
    expect(await healthCheck(ports)).toBe(0);
    expect((await core.get('/companies')).total).toBe(0);
  },
);

test('SIGTERM during a migration undoes it, frees its locks, and is no failure', async () => {
  const { run, DATABASE_URL } = await stuckMigrating();
  expect([await run.kill('SIGTERM'), run.stderr]).toEqual([0, '']);
  const locks = `select from pg_locks where classid = ${LOCKS.migration} and locktype = 'advisory'
    and database = (select oid from pg_database where datname = current_database())`;
  await expect.poll(() => runSql(DATABASE_URL, locks)).toEqual([]);
  expect(await runSql(DATABASE_URL, `select tablename from pg_tables where schemaname = 'public'`)).toEqual([]);
});

test('Core is ready before it has adopted every company, and answers rightly for one that waits', async () => {
  const DATABASE_URL = await createDatabase();
  const sql = (query) => runSql(DATABASE_URL, query);
  await sql(`
    insert into companies (name, status, created_via) select n, 'active', 'migration' from generate_series(1, 1001) n;
    insert into company_subscriptions (company_id, package_id, status)
      select companies.id, packages.id, 'active' from companies, packages where key = 'basic';
    insert into company_entitlement_versions (company_id, next_change_at) select id, now() from companies`);
  const [{ id }] = await sql('select id from companies limit 1');
  const lock = await holdLock(DATABASE_URL, 'lock table company_grants');
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL });
  await lock.waiters();
  expect((await core.fetchJson('GET', '/ready')).status).toBe(200);
  await core.waitFor(/"activity":"0 companies so far".*"msg":"bringing companies up to date"/);

  const answers = Promise.all([core.entitlements(id), core.query('{ companies(moduleKey: "basic") { totalCount } }')]);
  await lock.release();
  expect(await answers).toMatchObject([{ hasBasic: true }, { companies: { totalCount: 1001 } }]);
  await core.waitFor(/"msg":"companies brought up to date"/);
});

test('a worker answers the probes and the metrics on its own port', async () => {
  const ports = { PORT: String(await freePort()), CORE_WORKER_PORT: String(await freePort()) };
  const settings = { ...SETTINGS, ...ports, DATABASE_URL: await createDatabase() };
  expect(await healthCheck(ports)).toBe(1);
  const [, url] = await runCli(['worker'], settings).waitFor(/"url":"([^"]+)","msg":"working"/);
  const worker = clientOf(url);
  expect(await healthCheck(ports)).toBe(0);
  expect((await worker.fetchJson('GET', '/metrics')).text).toMatch(/^platform_core_background_failures_total/m);
  expect((await worker.with({}).fetchJson('GET', '/metrics')).status).toBe(401);
  await worker.expectFailure('GET', '/companies', undefined, 404, /a worker has only/);
  await runCli(['worker'], settings).waitFor(/answers no probes[\s\S]*"msg":"working"/);
});

test.each(['1', '2'])(
  'with CORE_PROCESSES=%s Core serves and stops while nobody reads its log',
  async (CORE_PROCESSES) => {
    const core = await serveProcess({ ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_PROCESSES });
    const id = await core.company();
    core.child.stdout.pause();
    // Each read logs its request id, so these are far more than a pipe holds.
    const read = () => core.get(`/companies/${id}/entitlements`, undefined, { 'x-request-id': 'r'.repeat(128) });
    for (let round = 0; round < 50; round++) await Promise.all(Array.from({ length: 40 }, read));
    core.child.kill('SIGTERM');
    const [code] = await once(core.child, 'exit');
    core.child.stdout.resume();
    expect(code).toBe(0);
  },
);

test('a stop that would wait for ever ends at its deadline, and says so', async () => {
  const run = runScript(`
    import { createLogger } from './dist/src/platform/runtime/logging.js';
    import { stopSignal } from './dist/src/platform/runtime/stopping.js';
    stopSignal(createLogger('info'), 100);
    setInterval(() => {}, 1000);
    console.log('waiting');`);
  await run.waitFor(/waiting/);
  expect(await run.kill('SIGTERM')).toBe(0);
  expect(run.stdout).toMatch(/the stop took more than the limit of 0.1 s/);
});
