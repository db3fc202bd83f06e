import { connect } from 'node:net';
import { text as readAll } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { KEYS, SETTINGS } from './support/client.ts';
import { createDatabase } from './support/database.ts';
import { holdLock } from './support/locks.ts';
import { metric } from './support/metrics.ts';
import { childrenOf, runCli, serveProcess, signalIfAlive, usedDataFolder } from './support/process.ts';
import { runSql } from './support/sql.ts';

test('several processes share a port, metrics and connections, replace one that dies, and finish their work at a stop', async () => {
  const settings = { ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_PROCESSES: '2' };
  const core = await serveProcess(settings);
  const id = await core.company();
  async function idleAfterBurst() {
    const create = () => core.post('/companies', { displayName: 'Burst' }, { connection: 'close' });
    await Promise.all(Array.from({ length: 30 }, create));
    return metric(core, 'db_pool_connections', { pool: 'writes', state: 'idle' });
  }
  // Connections go to whichever process is ready, so one burst may not fill both pools. Once full, they stay so.
  await vi.waitUntil(async () => (await idleAfterBurst()) >= 10, { timeout: 20_000 });
  expect(await idleAfterBurst()).toBe(10);
  await Promise.all(Array.from({ length: 40 }, () => core.entitlements(id)));
  const { text } = await core.fetchJson('GET', '/metrics');
  expect(text.match(/^platform_core_entitlement_lookups_total.*/gm)).toEqual([expect.stringMatching(/ 40$/)]);
  expect(text).toMatch(/^platform_core_catalog_backlog_companies\S* 0$/m);

  const members = childrenOf(core.child.pid);
  expect(members).toHaveLength(2);
  process.kill(members[0], 'SIGKILL');
  await core.waitFor(/a serving process ended/);
  await expect.poll(() => childrenOf(core.child.pid).length).toBe(2);
  expect((await core.fetchJson('GET', '/metrics')).text).toMatch(/^platform_core_entitlement_lookups_total\S* 40$/m);
  const second = runCli(['serve'], { ...settings, PORT: new URL(core.url).port });
  expect([await second.exited, second.stderr.match(/already in use/g).length]).toEqual([1, 1]);

  const lock = await holdLock(settings.DATABASE_URL, 'select from company_entitlement_versions for update');
  const sale = core.addon(id, 'venue');
  await lock.waiters(1);
  const stopped = core.kill('SIGTERM');
  await core.waitFor(/"msg":"stopping"/);
  await lock.release();
  expect([(await sale).entitlementVersion, await stopped]).toEqual([2, 0]);
  expect(
    core.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg)
      .filter((msg) => /^(listening|stopping)$/.test(msg)),
  ).toEqual(['listening', 'stopping']);
  const ours = `select from pg_stat_activity where datname = current_database() and application_name = 'platform-core-backend'`;
  await expect.poll(() => runSql(settings.DATABASE_URL, ours)).toEqual([]);
});

test('every connection is answered, though the processes that it was meant for are killed', async () => {
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL, CORE_PROCESSES: '2' });
  const path = `/companies/${await core.company()}/entitlements`;
  const read = async () => (await core.send('GET', path, undefined, { connection: 'close' })).status;
  await read();

  /** A process that is stopped is still offered connections, but never takes them. */
  async function readsWhileKilling(pids) {
    for (const pid of pids) process.kill(pid, 'SIGSTOP');
    const sockets = Array.from({ length: 6 }, () => connect(Number(new URL(core.url).port), '127.0.0.1'));
    const request = `GET /internal${path} HTTP/1.0\r\nX-Internal-API-Key: ${KEYS.admin}\r\n\r\n`;
    await Promise.all(sockets.map((socket) => new Promise((sent) => socket.write(request, sent))));
    const answers = Promise.all(sockets.map(readAll));
    if (pids.length === 1) await read();
    for (const pid of pids) process.kill(pid, 'SIGKILL');
    return (await answers).map((answer) => answer.slice(9, 12));
  }
  expect(await readsWhileKilling(childrenOf(core.child.pid).slice(1))).toEqual(Array(6).fill('200'));
  await expect.poll(() => childrenOf(core.child.pid)).toHaveLength(2);
  // With none left, the first process answers until the next has started.
  const startUp = await holdLock(DATABASE_URL, 'lock table kysely_migration');
  expect(await readsWhileKilling(childrenOf(core.child.pid))).toEqual(Array(6).fill('503'));
  await startUp.release();
  await expect.poll(read).toBe(200);
});

test('a signal to them all while they start is a clean stop', async () => {
  const run = runCli(['serve'], { ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_PROCESSES: '2' });
  const member = await vi.waitUntil(() => childrenOf(run.child.pid)[0], { timeout: 40_000, interval: 10 });
  const stopped = run.kill('SIGTERM');
  // The first process may have ended it already.
  signalIfAlive(member, 'SIGTERM');
  expect([await stopped, run.stderr]).toEqual([0, '']);
});

test('they also serve the embedded database with its generated key', async () => {
  const core = await serveProcess({ CORE_PROCESSES: '2', CORE_DATA_DIR: usedDataFolder() });
  const [, key] = await core.waitFor(/API key +(\w+)/);
  expect((await core.with({ 'x-internal-api-key': key }).get('/companies')).total).toBe(0);
  expect(await core.kill('SIGINT')).toBe(0);
});
