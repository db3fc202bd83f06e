import { beforeAll, expect, test } from 'vitest';
import { change as changeCompany } from '../src/features/ledger/change.ts';
import { upsertCompanyAddon } from '../src/features/subscriptions/upserts/upsert.ts';
import { systemContext } from '../src/platform/context.ts';
import { startCore, useCore } from './support/core.ts';
import { holdLock } from './support/locks.ts';

const core = useCore({ withClock: true });

beforeAll(() =>
  core.sql(`
    create function stall() returns trigger language plpgsql as 'begin perform pg_advisory_xact_lock(1); return null; end';
    create constraint trigger stall after update on catalog_stamp deferrable initially deferred for each row execute function stall()`),
);

/** Catches a catalog change after it has found its holders and dated their bumps, and before it commits. */
async function stalledChange(method, path, body) {
  const lock = await holdLock(core.databaseUrl, 'select pg_advisory_xact_lock(1)');
  const change = core.send(method, path, body);
  await lock.waiters(1);
  return {
    waiters: lock.waiters,
    async commit() {
      await lock.release();
      expect((await change).status).toBe(200);
    },
  };
}

/** Called in one tick, which HTTP could not promise, so that they share a transaction. */
function upsertTogether({ app }, ids, input) {
  const context = systemContext(app.services);
  const upsert = (account) => upsertCompanyAddon(account, context, { status: 'active', ...input });
  return Promise.allSettled(ids.map((id) => changeCompany(context, id, upsert)));
}

test('upserts that share a commit wait for a catalog change', async () => {
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const ids = [await core.company(), await core.company()];
  const change = await stalledChange('PUT', `/catalog/addons/${addon.id}/modules`, { moduleKeys: ['venue'] });
  const sales = upsertTogether(core, ids, { addonKey: addon.key });
  await Promise.race([sales, change.waiters(2)]);
  await change.commit();
  await sales;
  for (const id of ids) expect((await core.entitlements(id)).enabledModules).toEqual(['venue']);
});

test('a grant waits for a catalog change', async () => {
  const module = await core.create('module');
  const id = await core.company();
  const change = await stalledChange('PATCH', `/catalog/modules/${module.id}`, { isActive: false });
  const grant = core.send('POST', `/companies/${id}/grants`, { reason: 'other', moduleKeys: [module.key] });
  await Promise.race([grant, change.waiters(2)]);
  await change.commit();
  expect((await grant).status).toBe(400);
});

test('an answer about the past does not change when a catalog change commits', async () => {
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const id = await core.company();
  const earlier = core.clock.in(0);
  await core.clock.pass(1);
  await core.addon(id, addon.key);
  await core.clock.pass(1);
  const change = await stalledChange('PUT', `/catalog/addons/${addon.id}/modules`, { moduleKeys: ['venue'] });
  const at = core.clock.in(1);
  await core.clock.pass(2);
  const read = (instant) => core.get(`/companies/${id}/entitlements?at=${instant}`);
  const during = read(at);
  // These need not wait, and give the read above time to answer if it would.
  for (let count = 0; count < 5; count++) expect((await read(earlier)).entitlementVersion).toBe(1);
  await change.commit();
  expect(await during).toEqual(await read(at));
});

test('upserts that shared a commit are not made again after an outage, which may have let it through', async () => {
  const own = await startCore();
  const ids = [await own.company(), await own.company()];
  const lock = await holdLock(own.databaseUrl, 'lock table entitlement_history');
  const sales = upsertTogether(own, ids, { addonKey: 'ai' });
  const [pid] = await lock.waiters(1);
  await own.sql('select pg_terminate_backend($1, 5000)', [pid]);
  await lock.release();
  expect((await sales).map(({ reason }) => reason?.code)).toEqual(['service_unavailable', 'service_unavailable']);
  expect(await own.sql('select from company_addons')).toEqual([]);
});

test("a resource's first usage counts in the period that a change in flight gives it", async () => {
  const resource = await core.create('resource', { type: 'quota', resetPeriod: 'daily' });
  const id = await core.company();
  await core.post(`/companies/${id}/grants`, {
    reason: 'other',
    rules: [{ resourceKey: resource.key, value: 9 }],
    startsAt: '2029-12-15',
  });
  const change = await stalledChange('PATCH', `/catalog/resources/${resource.id}`, { resetPeriod: 'monthly' });
  const usage = core.post(`/companies/${id}/usage`, { resourceKey: resource.key, quantity: 4 });
  await change.waiters(2);
  await change.commit();
  expect((await usage).used).toBe(4);
  expect((await core.get(`/companies/${id}/allowances`)).allowances).toMatchObject([
    { used: 4, periodStart: '2029-12-15T00:00:00Z' },
  ]);
});
