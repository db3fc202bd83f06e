import { execFileSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { SETTINGS } from './support/client.ts';
import { createDatabase } from './support/database.ts';
import { holdLock } from './support/locks.ts';
import { runCli, serveProcess } from './support/process.ts';
import { runSql } from './support/sql.ts';

function childrenOf({ child }) {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  return table
    .map((line) => line.trim().split(/\s+/).map(Number))
    .flatMap(([pid, parent]) => (parent === child.pid ? pid : []));
}

test('several processes share a port, metrics and connections, replace one that dies, and finish their work at a stop', async () => {
  const settings = { ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_PROCESSES: '2' };
  const core = await serveProcess(settings);
  const id = await core.company();
  let sold = 0;
  async function idleAfterBurst() {
    const term = () => ({ addonKey: 'ai', status: 'active', externalReference: `r${sold++}` });
    const sell = () => core.post(`/companies/${id}/addons`, term(), { connection: 'close' });
    await Promise.all(Array.from({ length: 30 }, sell));
    const { text } = await core.fetchJson('GET', '/metrics');
    return Number(text.match(/^platform_core_db_pool_connections\{.*pool="writes".*state="idle".*\} (\d+)$/m)[1]);
  }
  // Connections go to whichever process is ready, so one burst may not fill both pools. Once full, they stay so.
  await vi.waitUntil(async () => (await idleAfterBurst()) >= 10, { timeout: 20_000 });
  expect(await idleAfterBurst()).toBe(10);
  await Promise.all(Array.from({ length: 40 }, () => core.entitlements(id)));
  const { text } = await core.fetchJson('GET', '/metrics');
  expect(text.match(/^platform_core_entitlement_lookups_total.*/gm)).toEqual([expect.stringMatching(/ 40$/)]);
  expect(text).toMatch(/^platform_core_catalog_backlog_companies\S* 0$/m);

  const members = childrenOf(core);
  expect(members).toHaveLength(2);
  process.kill(members[0], 'SIGKILL');
  await core.waitFor(/a serving process ended/);
  await expect.poll(() => childrenOf(core).length).toBe(2);
  expect((await core.fetchJson('GET', '/metrics')).text).toMatch(/^platform_core_entitlement_lookups_total\S* 40$/m);
  const second = runCli(['serve'], { ...settings, PORT: new URL(core.url).port });
  expect([await second.exited, second.stderr.match(/already in use/g).length]).toEqual([1, 1]);

  const lock = await holdLock(settings.DATABASE_URL, 'select from company_entitlement_versions for update');
  const sale = core.addon(id, 'venue');
  await lock.waiters(1);
  const stopped = core.kill('SIGTERM');
  await core.waitFor(/"msg":"stopping"/);
  await lock.release();
  expect([(await sale).entitlementVersion, await stopped]).toEqual([sold + 2, 0]);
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

test('a signal to them all while they start is a clean stop', async () => {
  const run = runCli(['serve'], { ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_PROCESSES: '2' });
  const member = await vi.waitUntil(() => childrenOf(run)[0], { timeout: 40_000, interval: 10 });
  const stopped = run.kill('SIGTERM');
  try {
    process.kill(member, 'SIGTERM');
  } catch (error) {
    // The first process may have ended it already.
    if (error.code !== 'ESRCH') throw error;
  }
  expect([await stopped, run.stderr]).toEqual([0, '']);
});

test('they also serve the embedded database with its generated key', async () => {
  const core = await serveProcess({ CORE_PROCESSES: '2' }, { args: ['--no-demo'] });
  const [, key] = await core.waitFor(/API key +(\w+)/);
  expect((await core.with({ 'x-internal-api-key': key }).get('/companies')).total).toBe(0);
  expect(await core.kill('SIGINT')).toBe(0);
});
