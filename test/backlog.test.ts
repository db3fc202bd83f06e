import { expect, test } from 'vitest';
import { backlogDrained, manyHolders, stallBacklog } from './support/backlog.ts';
import { SETTINGS } from './support/client.ts';
import { startCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { webhookSettings } from './support/deliveries.ts';
import { holdLock } from './support/locks.ts';
import { serveProcess } from './support/process.ts';
import { startReceiver } from './support/receiver.ts';
import { clientFor, startRelay } from './support/relay.ts';
import { runSql } from './support/sql.ts';
import { subscribe } from './support/stream.ts';

/** A Core whose backlog waits for `drain`, and an add-on that gives `ai`. */
async function stalled(settings) {
  const core = await startCore({ withClock: true, withWorker: false, settings });
  const drain = await stallBacklog(core);
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const path = `/catalog/addons/${addon.id}`;
  async function holder(term) {
    const id = await core.company();
    await core.addon(id, addon.key, term);
    return id;
  }
  const map = (moduleKeys, applyTo) => core.put(`${path}/modules`, { moduleKeys, applyTo });
  return { core, drain, addon, path, holder, map };
}

test('changes and an end between them are each one bump at its own time, however late they are followed', async () => {
  const { core, drain, holder, map } = await stalled();
  const [read, unread] = [await holder(), await holder()];
  const [first, end, second] = [1, 2, 3].map(core.clock.in);
  for (const id of [read, unread]) await core.addon(id, 'market', { endsAt: end });
  await core.clock.set(first);
  await map(['venue']);
  await core.clock.set(second);
  await map(['touring']);
  await core.clock.pass(5);
  expect(await core.get('/catalog/backlog')).toMatchObject({ changes: 3, companies: 2 });
  expect((await core.fetchJson('GET', '/metrics')).text).toMatch(/catalog_backlog_companies\S* 2\n/);

  const pastOf = async (id) => {
    const pasts = await Promise.all(
      [first, end, second].map((at) => core.get(`/companies/${id}/entitlements?at=${at}`)),
    );
    return pasts.map((past) => [past.entitlementVersion, past.updatedAt, ...past.enabledModules]);
  };
  const expected = [
    [4, first, 'market', 'venue'],
    [5, end, 'venue'],
    [6, second, 'touring'],
  ];
  expect(await pastOf(read)).toEqual(expected);
  await drain();
  expect(await core.get('/catalog/backlog')).toEqual({ changes: 0, companies: 0, since: null });
  expect(
    await core.sql('select entitlement_version from company_entitlement_versions where company_id = $1', [unread]),
  ).toEqual([{ entitlement_version: 6 }]);
  expect(await pastOf(unread)).toEqual(expected);
});

test('history, explanations, filters and usage show a change that waits, and a later buyer is not bumped', async () => {
  const { core, drain, addon, path, holder } = await stalled();
  const [listed, explained, metered, filtered] = [await holder(), await holder(), await holder(), await holder()];
  await core.create('resource', { key: 'seats', type: 'limit' });
  await core.patch(
    path,
    { moduleKeys: ['venue'], rules: [{ resourceKey: 'seats', value: 3 }] },
    { 'x-actor-id': 'staff-7' },
  );
  expect((await core.get('/companies?moduleKey=venue')).items.map(({ company }) => company.id)).toContain(filtered);
  expect((await core.get(`/companies?moduleKey=ai&addonKey=${addon.key}`)).total).toBe(0);
  expect((await core.history(listed))[0]).toMatchObject({ changeType: 'catalog_updated', changedBy: 'staff-7' });
  const { modules } = await core.get(`/companies/${explained}/entitlements/explain`);
  expect(modules.filter(({ isEnabled }) => isEnabled).map(({ key }) => key)).toEqual(['venue']);
  expect(await core.post(`/companies/${metered}/usage`, { resourceKey: 'seats', quantity: 1 })).toMatchObject({
    allowed: true,
    remaining: 2,
  });
  const buyer = await holder();
  await drain();
  expect(await core.entitlements(buyer)).toMatchObject({ enabledModules: ['venue'], entitlementVersion: 2 });
});

test('a company that was edited by hand gets no bump from a change that does not reach it', async () => {
  const { core, drain, holder, map } = await stalled();
  await holder();
  const id = await core.company();
  await core.addon(id, 'market');
  await core.sql(`delete from addon_modules where addon_id = (select id from addons where key = 'market')`);
  await map(['venue']);
  const unrepaired = { enabledModules: ['market'], entitlementVersion: 2 };
  expect(await core.entitlements(id)).toMatchObject(unrepaired);
  await drain();
  expect(await core.entitlements(id)).toMatchObject(unrepaired);
});

test('what a waiting change leaves to earlier holders cannot be deleted until they are moved', async () => {
  const { core, path, holder, map } = await stalled();
  const module = await core.create('module');
  await map([module.key]);
  const id = await holder();
  await map([], 'new_assignments');
  expect((await core.get(`/companies?moduleKey=${module.key}`)).total).toBe(1);
  await core.expectFailure('DELETE', `/catalog/modules/${module.id}`, undefined, 409, /earlier mapping/);
  expect((await core.post(`${path}/migrate-holders`)).affectedCompanies).toBe(1);
  await core.delete(`/catalog/modules/${module.id}`);
  expect(await core.entitlements(id)).toMatchObject({ enabledModules: [], entitlementVersion: 3 });
});

test('no cache or stream keeps the old answer, and a webhook is queued for each bump', async () => {
  const { core, drain, holder, map } = await stalled(webhookSettings(await startReceiver()));
  const [cached, watched, unread] = [await holder(), await holder(), await holder()];
  const relay = await startRelay(core.url);
  const client = clientFor(relay, { cache: true });
  const expectOn = async () => expect(await client.hasModule(cached, 'ai')).toBe(true);
  await expect.poll(() => relay.isQuietDuring(expectOn)).toBe(true);
  const one = await subscribe(
    core,
    `subscription { entitlementsChanged(companyId: "${watched}") { enabledModuleKeys } }`,
  );
  const ofAll = await Promise.all(
    ['entitlementsChanged { companyId }', 'invalidations { companyIds }'].map((field) =>
      subscribe(core, `subscription { ${field} }`),
    ),
  );
  await core.sql('delete from platform_core_queue._private_jobs');
  await map(['venue']);

  for (const all of ofAll) {
    await all.ended;
    expect(all.events.at(-1).errors[0].message).toMatch(/the catalog has changed.*reconnect/);
  }
  await expect.poll(() => one.events).toEqual([{ data: { entitlementsChanged: { enabledModuleKeys: ['venue'] } } }]);
  await expect.poll(() => client.hasModule(cached, 'venue')).toBe(true);
  await drain();
  const jobs = JSON.stringify(await core.sql('select payload from platform_core_queue._private_jobs'));
  expect([cached, watched, unread].map((id) => jobs.split(id).length - 1)).toEqual([1, 1, 1]);
});

test('a dry run that is still counting holds up neither a sale nor a change', async () => {
  const { core, addon, path, holder, map } = await stalled();
  await holder();
  const id = await core.company();
  // Only the count reads grants.
  const lock = await holdLock(core.databaseUrl, 'lock table company_grants');
  const preview = core.put(`${path}/modules?dryRun=true`, { moduleKeys: ['venue'] });
  const [pid] = await lock.waiters(1);
  const held = `select mode from pg_locks where pid = $1 and locktype = 'advisory'`;
  expect(await core.sql(held, [pid])).toEqual([]);
  await map(['market']);
  await lock.release();
  await core.addon(id, addon.key);
  expect((await preview).modulesGained).toEqual(['venue']);
});

test('dry runs take no connection that a sale needs', async () => {
  const { core, addon, path, holder } = await stalled({ DATABASE_POOL_SIZE: '1' });
  await holder();
  const lock = await holdLock(core.databaseUrl, 'lock table company_grants');
  const previews = [
    core.put(`${path}/modules?dryRun=true`, { moduleKeys: ['venue'] }),
    core.post('/catalog/apply?dryRun=true', { catalog: { addons: [{ key: addon.key, name: 'A', moduleKeys: [] }] } }),
  ];
  await lock.waiters(2);
  await core.create('module');
  await lock.release();
  expect(await Promise.all(previews)).toMatchObject([{ affectedCompanies: 1 }, { impact: { affectedCompanies: 1 } }]);
});

test('changes that race bookings, sweeps and kill -9 on two replicas give each holder each bump once', async () => {
  const settings = { ...SETTINGS, DATABASE_URL: await createDatabase(), CORE_SWEEP_INTERVAL_SECONDS: '1' };
  const [killed, survivor] = await Promise.all([serveProcess(settings), serveProcess(settings)]);
  const addon = await survivor.create('addon', { moduleKeys: ['ai'] });
  const ids = await manyHolders(survivor, addon.key, 700);
  const booking = ids.slice(0, 40);
  const map = (core, module) => core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: [module] });
  const book = (id) => survivor.basic(id, { startsAt: new Date(Date.now() + 1500).toISOString() });

  // The first replica is killed with a batch half written.
  await runSql(
    settings.DATABASE_URL,
    `create function stall() returns trigger language plpgsql as 'begin perform pg_advisory_xact_lock_shared(1); return new; end';
     create trigger stall before insert on entitlement_history for each row
       when (new.company_id = '${ids.slice(40).sort().at(-1)}') execute function stall()`,
  );
  const lock = await holdLock(settings.DATABASE_URL, 'select pg_advisory_xact_lock(1)');
  await map(killed, 'venue');
  await lock.waiters(1);
  await killed.kill('SIGKILL');
  await lock.release();
  await Promise.all([...booking.map(book), map(survivor, 'market').then(() => map(survivor, 'touring'))]);
  await backlogDrained(survivor);
  for (const id of booking)
    await expect.poll(async () => (await survivor.entitlements(id)).hasBasic, { timeout: 5000 }).toBe(true);

  const stories = await runSql(
    settings.DATABASE_URL,
    `select story, is_in_order, count(*)::int from (
       select string_agg(payload_json #>> '{modulesGained,0}', ' ' order by entitlement_version) as story,
         array_agg(created_at order by entitlement_version) = array_agg(created_at order by created_at)
           and count(distinct entitlement_version) = max(entitlement_version) - 1 as is_in_order
       from entitlement_history group by company_id) each group by 1, 2`,
  );
  expect(stories).toEqual([{ story: 'venue market touring', is_in_order: true, count: 700 }]);
  expect((await survivor.get('/companies?moduleKey=touring')).total).toBe(700);
});
