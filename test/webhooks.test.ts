import { expect, test } from 'vitest';
import { readConfig } from '../src/platform/settings/config.ts';
import { SETTINGS } from './support/client.ts';
import { startCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { FAILED, queueDrained, SECRETS, verified, webhookSettings } from './support/deliveries.ts';
import { FULL_COMPANY } from './support/operations.ts';
import { runCli, serveProcess } from './support/process.ts';
import { startReceiver } from './support/receiver.ts';
import { runSql } from './support/sql.ts';

const idsOf = ({ requests }) => requests.map(({ headers }) => headers['webhook-id']);

test('each change is sent once, signed with every secret; a repeat or a rollback sends nothing', async () => {
  const receiver = await startReceiver();
  const core = await startCore({ withClock: true, settings: webhookSettings(receiver) });
  const companyId = await core.company(FULL_COMPANY);
  const addon = await core.create('addon');
  for (const _ of ['once', 'again']) {
    await core.addon(companyId, addon.key);
    await core.patch(`/companies/${companyId}`, { status: 'suspended', reason: 'Private' });
    await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['ai'] });
  }
  await core.expectFailure('POST', '/companies', { name: 'Undone', documents: [{}] }, 400, /required/);
  await queueDrained(core.databaseUrl);

  const entry = { entityType: 'addon', id: addon.id, key: addon.key };
  const expected = [
    ['company.created', { companyId, status: 'active', createdSource: 'admin' }],
    ['catalog.changed', { ...entry, action: 'created' }],
    ['entitlements.changed', { companyId, entitlementVersion: 2, modulesGained: [], modulesLost: [] }],
    ['company.status_changed', { companyId, previousStatus: 'active', status: 'suspended' }],
    ['entitlements.changed', { companyId, entitlementVersion: 3, modulesGained: ['ai'], modulesLost: [] }],
    ['catalog.changed', { ...entry, action: 'updated' }],
  ].map(([type, data]) => ({ type, timestamp: core.clock.in(0), data }));
  for (const secret of SECRETS) expect(new Set(verified(receiver, secret))).toEqual(new Set(expected));
  expect(new Set(idsOf(receiver)).size).toBe(6);
});

test('with no destination there is no queue', async () => {
  const core = await startCore();
  await core.basic(await core.company());
  expect(await core.sql(`select from pg_namespace where nspname = 'platform_core_queue'`)).toEqual([]);
});

test('a receiver that redirects and then recovers gets the event under the same id', async () => {
  const elsewhere = await startReceiver();
  const receiver = await startReceiver((response) => {
    response.writeHead(receiver.requests.length === 1 ? 307 : 204, { location: elsewhere.url }).end();
  });
  const core = await startCore({ settings: webhookSettings(receiver) });
  await core.company();
  await queueDrained(core.databaseUrl);
  expect(verified(receiver)).toHaveLength(2);
  expect([new Set(idsOf(receiver)).size, elsewhere.requests]).toEqual([1, []]);
});

test('an endpoint that never answers delays no other, and its attempts time out', async () => {
  const [silent, healthy] = [await startReceiver(() => {}), await startReceiver()];
  const core = await startCore({ settings: webhookSettings(silent, healthy) });
  for (let count = 0; count < 25; count++) await core.company();
  const timeouts = () => core.logs.filter(({ problem }) => problem === 'no answer within 10 s');
  await expect.poll(() => healthy.requests.length).toBe(25);
  expect(timeouts()).toEqual([]);
  silent.respond = (response) => response.end();
  await expect.poll(() => timeouts().length).toBeGreaterThan(0);
});

test('a delivery gives up after a day, is listed and counted, and can be retried', async () => {
  const receiver = await startReceiver((response) => response.writeHead(500).end());
  const core = await startCore({ settings: webhookSettings({ url: `${receiver.url}/hook?token=secret` }) });
  const companyId = await core.company();
  let waitedSeconds = 0;
  while ((await core.query(FAILED)).failedDeliveries.totalCount === 0) {
    // Skips each wait, and adds it up.
    const [job] = await core.sql(`
      with waiting as (select id, extract(epoch from run_at - now()) as wait from platform_core_queue.jobs where run_at > now() and locked_at is null)
      select wait, platform_core_queue.reschedule_jobs(array[id], run_at => now()), pg_notify('jobs:insert', '{"count":1}') from waiting`);
    waitedSeconds += Number(job?.wait ?? 0);
  }
  expect(waitedSeconds).toBeGreaterThan(86_400);
  const [failure] = (await core.query(FAILED)).failedDeliveries.nodes;
  expect(failure).toMatchObject({
    destination: `${receiver.url}/hook`,
    eventType: 'company.created',
    data: { companyId },
    attempts: 14,
    lastError: 'the endpoint answered 500',
  });
  expect((await core.fetchJson('GET', '/metrics')).text).toMatch(/^platform_core_deliveries_failed\S* 1$/m);
  expect((await core.as('auth').graphql(FAILED)).errors[0].extensions.code).toBe('forbidden');

  const retry = `mutation { retryDelivery(id: "${failure.id}") }`;
  const unconfigured = await startCore({ databaseUrl: core.databaseUrl });
  expect((await unconfigured.graphql(retry)).errors[0].message).toMatch(/no longer configured/);
  receiver.respond = (response) => response.end();
  await core.query(retry);
  await queueDrained(core.databaseUrl);
  expect(idsOf(receiver)).toEqual(Array(15).fill(failure.eventId));
  expect((await core.query(FAILED)).failedDeliveries.totalCount).toBe(0);
});

test('kill -9 after the commit, and again in mid-delivery, loses nothing', async () => {
  const receiver = await startReceiver(() => {});
  const settings = { ...SETTINGS, ...webhookSettings(receiver), DATABASE_URL: await createDatabase() };
  const server = await serveProcess(settings, { args: ['--no-worker'] });
  const companyId = await server.company();
  await server.kill('SIGKILL');
  expect(receiver.requests).toEqual([]);

  const doomed = runCli(['worker'], settings);
  await expect.poll(() => receiver.requests.length).toBe(1);
  await doomed.kill('SIGKILL');
  await runSql(
    settings.DATABASE_URL,
    `update platform_core_queue._private_jobs set locked_at = locked_at - interval '20 seconds'`,
  );
  receiver.respond = (response) => response.end();
  const worker = runCli(['worker'], settings);
  await queueDrained(settings.DATABASE_URL);
  expect(verified(receiver)).toMatchObject([{ data: { companyId } }, { data: { companyId } }]);
  expect(await worker.kill('SIGTERM')).toBe(0);
});

test('deliveries go on after the worker loses its connections', async () => {
  const receiver = await startReceiver();
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({ ...SETTINGS, ...webhookSettings(receiver), DATABASE_URL });
  await core.company();
  await queueDrained(DATABASE_URL);
  await runSql(
    DATABASE_URL,
    'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );
  await expect.poll(async () => (await core.send('POST', '/companies', { name: 'After' })).status).toBe(201);
  await expect.poll(() => receiver.requests.length).toBe(2);
});

test.each([
  [{ CORE_WEBHOOK_URLS: 'http://127.0.0.1/hook' }, /CORE_WEBHOOK_SECRET must be set/],
  [{ CORE_WEBHOOK_URLS: 'http://a:b@127.0.0.1/hook' }, /no user or password/],
  [{ CORE_WEBHOOK_SECRET: 'not base64!' }, /CORE_WEBHOOK_SECRET entry 1 must be whsec_/],
  [{ SMTP_URL: 'smtp://127.0.0.1' }, /MAIL_FROM must be set/],
  [{ MAIL_FROM: 'a@core.example' }, /exactly one of SMTP_URL and SES_REGION/],
])('%j is refused', (settings, message) => {
  expect(() => readConfig(settings)).toThrow(message);
});
