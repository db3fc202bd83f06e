import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { SETTINGS } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { createDatabase } from '../support/database.ts';
import { holdLock } from '../support/locks.ts';
import { startOwnServer } from '../support/own-server.ts';
import { serveProcess, usedDataFolder } from '../support/process.ts';
import { startProxy } from '../support/proxy.ts';
import { runSql } from '../support/sql.ts';

/** Keeps reading and writing, and collects the statuses that come back. */
function keepBusy(core, id) {
  const statuses = new Set();
  let isRunning = true;
  const loops = [0, 1, 2, 3].map(async (index) => {
    for (let step = 0; isRunning; step++) {
      const body = { addonKey: 'ai', status: 'active', externalReference: `${index}-${step}` };
      const [method, route] = index % 2 ? ['POST', 'addons'] : ['GET', 'entitlements'];
      statuses.add((await core.send(method, `/companies/${id}/${route}`, index % 2 ? body : undefined)).status);
    }
  });
  return async () => {
    isRunning = false;
    await Promise.all(loops);
    return [...statuses].sort();
  };
}

async function expectOutage(core, id) {
  const [read, write, graphql, ready, health] = await Promise.all([
    core.send('GET', `/companies/${id}/entitlements`),
    core.send('POST', `/companies/${id}/basic`, { status: 'active' }),
    core.graphql('{ modules { key } }'),
    core.fetchJson('GET', '/ready'),
    core.fetchJson('GET', '/health'),
  ]);
  expect([read, write, graphql, ready, health].map(({ status }) => status)).toEqual([503, 503, 503, 503, 200]);
  expect([read.error.code, graphql.errors[0].extensions.code]).toEqual(['service_unavailable', 'service_unavailable']);
  expect(ready.error).toEqual({ code: 'not_ready', message: 'core database unavailable' });
  expect(read.headers.get('retry-after')).toBe('1');
}

async function expectRecovery(core, id) {
  await expect.poll(async () => (await core.fetchJson('GET', '/ready')).status).toBe(200);
  await expect
    .poll(async () => (await core.send('POST', `/companies/${id}/basic`, { status: 'trial' })).status)
    .toBe(200);
  await expect.poll(async () => (await core.send('GET', `/companies/${id}/entitlements`)).data?.hasBasic).toBe(true);
}

async function expectVersionsToMatchHistory(databaseUrl) {
  const mismatches = await runSql(
    databaseUrl,
    `select company_id from company_entitlement_versions versions where entitlement_version - 1 <>
       (select count(distinct entitlement_version) from entitlement_history where company_id = versions.company_id)`,
  );
  expect(mismatches).toEqual([]);
}

test('connections terminated while idle and in mid-transaction cost one 503 and no data', async () => {
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL });
  const id = await core.company();
  const lock = await holdLock(DATABASE_URL, 'lock table company_documents');
  const write = core.send('PATCH', `/companies/${id}`, { displayName: 'Lost', addresses: [{}], documents: [] });
  await lock.waiters();
  await lock.client.query(
    `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()`,
  );
  expect((await write).status).toBe(503);
  await lock.release();
  await expectRecovery(core, id);
  expect(await core.get(`/companies/${id}`)).toMatchObject({ company: { displayName: 'Acme' }, addresses: [] });
});

test('a frozen database gives 503 under load, and Core recovers when it thaws', async () => {
  const databaseUrl = await createDatabase();
  const proxy = await startProxy(databaseUrl);
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL: proxy.url });
  const id = await core.company();
  const stop = keepBusy(core, id);
  await expectRecovery(core, id);
  proxy.freeze();
  await expectOutage(core, id);
  await core.waitFor(/"cause":"the database stopped answering","msg":"request failed"/);
  proxy.thaw();
  await expectRecovery(core, id);
  expect(await stop()).toEqual([200, 503]);
  await expectVersionsToMatchHistory(databaseUrl);
});

test('a stopped database gives 503 under load, and Core recovers when it restarts', async () => {
  const postgres = await startOwnServer();
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL: postgres.url });
  const id = await core.company();
  const stop = keepBusy(core, id);
  await expectRecovery(core, id);
  await postgres.stop();
  await expectOutage(core, id);
  expect((await core.fetchJson('GET', '/metrics')).status).toBe(200);
  await postgres.restart();
  await expectRecovery(core, id);
  expect(await stop()).toEqual([200, 503]);
  await expectVersionsToMatchHistory(postgres.url);
});

test('an embedded database that is killed comes back', async () => {
  const core = await serveProcess({ ...SETTINGS, CORE_DATA_DIR: usedDataFolder() });
  const id = await core.company();
  const [, directory] = await core.waitFor(/embedded PostgreSQL in (.+)/);
  const postmaster = () => Number.parseInt(readFileSync(join(directory, 'postmaster.pid'), 'utf8'), 10);
  const killed = postmaster();
  process.kill(killed, 'SIGKILL');
  await expect.poll(() => postmaster() > 0 && postmaster() !== killed).toBe(true);
  await expectRecovery(core, id);
});

test('kill -9 during writes loses nothing acknowledged and leaves nothing half applied', async () => {
  const DATABASE_URL = await createDatabase();
  const first = await serveProcess({ ...SETTINGS, DATABASE_URL });
  const ids = await Promise.all([1, 2, 3, 4, 5, 6].map(() => first.company()));
  const acknowledged = ids.map(() => ({ step: 0, version: 1 }));
  const streams = ids.map(async (id, index) => {
    for (let step = 1; ; step++) {
      const text = String(step);
      const socialLinks = [{ platform: text, url: 'https://example.com' }];
      await first.patch(`/companies/${id}`, {
        displayName: text,
        addresses: [{ city: text }, { city: text }],
        socialLinks,
      });
      acknowledged[index].step = step;
      acknowledged[index].version = (await first.addon(id, 'ai', { externalReference: text })).entitlementVersion;
    }
  });
  const ended = Promise.allSettled(streams);
  await vi.waitUntil(() => acknowledged.every(({ step }) => step > 5), { timeout: 30_000 });
  await first.kill('SIGKILL');
  await ended;

  const second = await startCore({ databaseUrl: DATABASE_URL });
  for (const [index, id] of ids.entries()) {
    const { company, addresses, socialLinks } = await second.get(`/companies/${id}`);
    expect(Number(company.displayName)).toBeGreaterThanOrEqual(acknowledged[index].step);
    expect([...addresses.map(({ city }) => city), socialLinks[0].platform]).toEqual(Array(3).fill(company.displayName));
    expect((await second.entitlements(id)).entitlementVersion).toBeGreaterThanOrEqual(acknowledged[index].version);
  }
  await expectVersionsToMatchHistory(DATABASE_URL);
});

test('on SIGTERM /ready fails first, a request in flight finishes, and the exit code is 0', async () => {
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({ ...SETTINGS, DATABASE_URL, CORE_SHUTDOWN_DELAY_SECONDS: '3' });
  const id = await core.company();
  const lock = await holdLock(DATABASE_URL, 'select from company_entitlement_versions for update');
  const write = core.basic(id);
  await lock.waiters();
  const exited = core.kill('SIGTERM');
  await expect.poll(async () => (await core.fetchJson('GET', '/ready')).error?.message).toBe('shutting down');
  expect((await core.entitlements(id)).entitlementVersion).toBe(1);
  await expect.poll(() => core.fetchJson('GET', '/health').catch(() => 'closed')).toBe('closed');
  await lock.release();
  expect([(await write).entitlementVersion, await exited]).toEqual([2, 0]);
});

test('a transaction that loses a deadlock is retried', async () => {
  const core = await startCore();
  const id = await core.company();
  const other = await holdLock(core.databaseUrl, 'select from companies for update');
  const pause = await holdLock(core.databaseUrl, 'lock table company_grants');
  const write = core.patch(`/companies/${id}`, { status: 'active' });
  await pause.waiters();
  // PostgreSQL checks for a deadlock once in a wait, so Core's wait must close the cycle.
  const won = other.client.query('lock table company_entitlement_versions');
  await pause.waiters(2);
  await pause.release();
  await won;
  await other.release();
  expect((await write).company).toMatchObject({ status: 'active', revision: 2 });
  expect(await core.history(id)).toHaveLength(1);
});

test('catalog edits that race upserts and company edits never give a 500', async () => {
  const core = await startCore();
  const ids = await Promise.all([1, 2, 3].map(() => core.company()));
  for (let round = 0; round < 10; round++) {
    const [module, addon] = [await core.create('module'), await core.create('addon')];
    const responses = await Promise.all(
      [
        core.send('PUT', `/catalog/addons/${addon.id}/modules`, { moduleKeys: [module.key] }),
        ...ids.flatMap((id) => [
          core.send('POST', `/companies/${id}/addons`, { addonKey: addon.key, status: 'active' }),
          core.send('PATCH', `/companies/${id}`, {
            status: round % 2 ? 'active' : 'suspended',
            slug: `${id}-${round}`,
          }),
        ]),
        core.send('PATCH', `/catalog/modules/${module.id}`, { isActive: false }),
        core.send('DELETE', `/catalog/modules/${module.id}`),
        core.send('DELETE', `/catalog/addons/${addon.id}`),
      ].reverse(),
    );
    expect(responses.filter(({ status }) => status >= 500)).toEqual([]);
  }
});

test('with every admin connection stuck, entitlements still answer and the queue is bounded', async () => {
  const core = await startCore({ settings: { DATABASE_POOL_SIZE: '2' } });
  const id = await core.company();
  const lock = await holdLock(core.databaseUrl, 'lock table company_profiles');
  const stuck = [1, 2].flatMap(() => [
    core.send('GET', `/companies/${id}/profile`),
    core.send('PUT', `/companies/${id}/profile`, {}),
  ]);
  await lock.waiters(4);
  expect((await core.entitlements(id)).entitlementVersion).toBe(1);
  await core.expectFailure('GET', '/companies', undefined, 503, /no database connection was free within the limit/);
  await lock.release();
  expect((await Promise.all(stuck)).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
});
