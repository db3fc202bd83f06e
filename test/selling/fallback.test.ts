import { expect, test } from 'vitest';
import { backlogDrained, stallBacklog } from '../support/backlog.ts';
import { feb, jan, mar } from '../support/stories.ts';
import { reasonOf, rules, shopper, useShop } from './shop.ts';

const core = useShop();
const FREE = ['basic', 'venue'];
const PRO = ['basic', 'finance'];
const mark = () => core.edit('free', { isFallback: true });

test('a company has the fallback before its first sale, while paused and after its term, and never beside a package', async () => {
  await mark();
  const acme = await shopper(core);
  expect(await acme.entitlements()).toMatchObject({
    hasBasic: false,
    basePackage: null,
    enabledModules: FREE,
    entitlementVersion: 1,
  });
  expect(await core.get(`${acme.path}/subscription-summary`)).toMatchObject({
    status: 'inactive',
    fallbackPackage: 'free',
    items: [],
  });
  expect((await acme.allowance('seats')).sources).toEqual([{ kind: 'package', key: 'free', value: 2 }]);
  expect([await acme.isListedBy('moduleKey=venue'), await acme.isListedBy('packageKey=free')]).toEqual([true, false]);
  expect(await acme.phases()).toEqual([]);

  await acme.start('pro', { paidUntil: feb(1) });
  expect([await acme.modules(), (await acme.limits()).seats]).toEqual([PRO, 10]);
  expect((await core.get(`${acme.path}/subscription-summary`)).fallbackPackage).toBeNull();
  await acme.pause();
  expect(await acme.modules()).toEqual(FREE);
  await acme.resume();
  expect((await core.get(`${acme.path}/entitlements?at=${feb(1)}`)).enabledModules).toEqual(FREE);
  await core.clock.set(feb(5));
  expect(await acme.entitlements()).toMatchObject({ enabledModules: FREE, entitlementVersion: 5, updatedAt: feb(1) });
  expect((await acme.renew({ paidUntil: mar(1) })).phases).toMatchObject([{ key: 'pro', price: { priceMinor: 199 } }]);
  expect(await acme.changeTypes()).toEqual(
    ['activated', 'deactivated', 'activated', 'deactivated', 'activated'].map((verb) => `basic_${verb}`),
  );
});

test('marking, editing and unmarking are one bump each for a company with no package, and none for a holder', async () => {
  const [idle, holder, lapsed] = [await shopper(core), await shopper(core), await shopper(core)];
  await holder.start('pro');
  await lapsed.start('pro', { paidUntil: jan(11) });
  // Nothing reads the lapsed company, so its expiry is still to be applied when the package is marked.
  await core.clock.set(jan(12));
  const versions = () => Promise.all([idle, holder, lapsed].map(({ version }) => version()));
  const { modulesGained } = await core.patch(`${await core.pathOf('free')}?dryRun=true`, { isFallback: true });
  expect(modulesGained).toEqual(FREE);

  await mark();
  expect(await versions()).toEqual([2, 2, 4]);
  expect((await core.get(`${lapsed.path}/entitlements?at=${jan(11)}`)).enabledModules).toEqual([]);
  await core.edit('free', { rules: rules({ seats: 3, reports: 5, storage: 1 }) });
  expect([await versions(), (await idle.limits()).seats]).toEqual([[3, 2, 5], 3]);
  await core.edit('free', { isFallback: false, rules: rules({ seats: 2, reports: 5, storage: 1 }) });
  expect([await versions(), await idle.modules(), await idle.limits()]).toEqual([[4, 2, 6], [], {}]);
});

test('the filter by module agrees with the entitlements while the mark waits in the backlog, and a new company is at version 1', async () => {
  const [idle, holder, blocked, halfBlocked, contracted] = await Promise.all([1, 2, 3, 4, 5].map(() => shopper(core)));
  await holder.start('pro');
  await blocked.block();
  await halfBlocked.block({ moduleKeys: ['venue'] });
  await contracted.grant({ moduleKeys: ['ai'], requiresPackage: true });
  await holder.grant({ moduleKeys: ['ai'], requiresPackage: true });
  await backlogDrained(core);
  const drain = await stallBacklog(core);
  await mark();
  const listed = (filter) =>
    Promise.all([idle, holder, blocked, halfBlocked, contracted].map(({ isListedBy }) => isListedBy(filter)));
  const expectFilters = async () => {
    expect(await listed('moduleKey=venue')).toEqual([true, false, false, false, true]);
    expect(await listed('moduleKey=venue&moduleKey=basic')).toEqual([true, true, false, true, true]);
    expect(await listed('moduleKey=ai')).toEqual([false, true, false, false, false]);
  };
  await expectFilters();
  expect(await (await shopper(core)).entitlements()).toMatchObject({ enabledModules: FREE, entitlementVersion: 1 });
  await drain();
  await expectFilters();
});

test("a free quota counts from the company's creation, and the first bought term begins a new period", async () => {
  const acme = await shopper(core);
  await core.clock.set(jan(20));
  await mark();
  await acme.use('reports', 5);
  await acme.use('seats', 2, 'two seats');
  await acme.grant({ rules: rules({ reports: 1 }) });
  expect(await acme.allowance('reports')).toMatchObject({ limit: 6, used: 5, periodStart: jan(10) });
  await acme.start('pro', { paidUntil: feb(1) });
  expect(await acme.allowance('reports')).toMatchObject({ used: 0, periodStart: jan(20) });
  expect(await core.post(`${acme.path}/usage/refunds`, { idempotencyKey: 'two seats' })).toMatchObject({ used: 0 });
  await acme.use('reports', 40);
  await core.clock.set(feb(2));
  expect(await acme.allowance('reports')).toMatchObject({ used: 40, remaining: 0, periodStart: jan(20) });
  await acme.start('max');
  expect(await acme.allowance('reports')).toMatchObject({ used: 40, periodStart: jan(20) });
});

test('a sale at the very instant of creation still begins a new period, and an import counts from its createdAt', async () => {
  await mark();
  const acme = await shopper(core);
  await acme.use('reports', 5);
  await acme.start('pro');
  expect((await acme.allowance('reports')).used).toBe(0);

  const { rows } = await core.post('/company-imports', {
    rows: [{ oldId: 'old', displayName: 'Old', createdAt: '2025-03-07' }],
  });
  const { allowances } = await core.get(`/companies/${rows[0].companyId}/allowances`);
  expect(allowances.find(({ resourceKey }) => resourceKey === 'reports').periodStart).toBe(jan(7));
});

test('a held add-on that comes to give the quota begins the new period then, and not at some later bump', async () => {
  await core.create('resource', { key: 'calls', type: 'quota', resetPeriod: 'monthly', stacking: 'maximum' });
  const free = await core.create('package', { isFallback: true, rules: rules({ calls: 5 }) });
  const [addon, acme] = [await core.create('addon'), await shopper(core)];
  await acme.start(undefined, { addonKey: addon.key });
  await core.patch(`/catalog/addons/${addon.id}`, { rules: rules({ calls: 3 }) });
  await acme.use('calls', 5);
  await acme.block({ moduleKeys: ['ai'] });
  const { used } = await acme.allowance('calls');
  await core.patch(`/catalog/packages/${free.id}`, { isFallback: false });
  expect(used).toBe(5);
});

test('the past names the fallback as a source, though its package has been edited since', async () => {
  await mark();
  const acme = await shopper(core);
  await core.clock.set(jan(20));
  await core.edit('free', { description: 'Edited', isFallback: true });
  const { modules } = await core.get(`${acme.path}/entitlements/explain?moduleKey=venue&at=${jan(15)}`);
  expect(modules).toMatchObject([{ isEnabled: true, sources: [{ key: 'free' }] }]);
});

test('under replace the fallback is the earliest source, and it is no base package', async () => {
  const acme = await shopper(core);
  await acme.grant({ rules: rules({ storage: 7 }), startsAt: jan(1) });
  await mark();
  expect((await acme.limits()).storage).toBe(7);
  const { key: addonKey } = await core.create('addon', { requiresBasePackage: true });
  expect(await reasonOf(core.send('POST', `${acme.path}/subscription/start`, { addonKey }))).toBe(
    '409 base_package_required',
  );
  expect((await acme.start('free', { quantity: 2 })).phases).toMatchObject([{ key: 'free' }]);
  expect((await acme.limits()).seats).toBe(2);
});

test('erasing a company that had the fallback is a bump, and a later mark passes it by', async () => {
  const [before, after] = [await shopper(core, { status: 'archived' }), await shopper(core, { status: 'archived' })];
  await core.post(`${before.path}/erase`, {});
  await mark();
  await core.post(`${after.path}/erase`, {});
  await core.post(`${after.path}/erase`, {});
  expect(await before.entitlements()).toMatchObject({ enabledModules: [], entitlementVersion: 1 });
  expect(await after.entitlements()).toMatchObject({ enabledModules: [], entitlementVersion: 3 });
  expect(await after.limits()).toEqual({});
});

test('there is one fallback, which stays active, undeleted and the same for everyone', async () => {
  const { id, key } = await core.create('package', { isFallback: true, moduleKeys: ['basic'] });
  const path = `/catalog/packages/${id}`;
  for (const query of ['', '?dryRun=true']) {
    const send = (method, body, to = path) => reasonOf(core.send(method, to + query, body));
    expect(await send('PATCH', { isFallback: true }, await core.pathOf('free'))).toBe('409 second_fallback');
    expect(await send('PATCH', { lifecycleStatus: 'deprecated' })).toBe('409 is_fallback');
    expect(await send('PATCH', { moduleKeys: [], applyTo: 'new_assignments' })).toBe('409 is_fallback');
    expect(await send('DELETE')).toBe('409 is_fallback');
  }
  const acme = await shopper(core);
  const packages = [
    { key: 'free', name: 'Free', isFallback: true },
    { key, name: 'Old', isFallback: false },
  ];
  await core.post('/catalog/apply', { catalog: { packages } });
  expect(await acme.entitlements()).toMatchObject({ enabledModules: FREE, entitlementVersion: 2 });
});
