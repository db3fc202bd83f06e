import { expect, test } from 'vitest';
import { startCore, useCore } from './support/core.ts';
import { DAY } from './support/database.ts';

const core = useCore({ withClock: true });

const changes = async (id) =>
  (await core.history(id))
    .map((entry) => `${entry.entitlementVersion} ${entry.changeType} ${entry.newStatus}`)
    .reverse();

test('a new company owns nothing, at version 1', async () => {
  const companyId = await core.company();
  expect(await core.entitlements(companyId)).toEqual({
    companyId,
    hasBasic: false,
    basePackage: null,
    addons: [],
    enabledModules: [],
    entitlementVersion: 1,
    updatedAt: core.clock.in(0),
  });
});

test('add-ons need no base package, and each change is one bump', async () => {
  const companyId = await core.company();
  const term = { startsAt: core.clock.in(-DAY), endsAt: core.clock.in(DAY) };
  expect(await core.addon(companyId, 'Market', term)).toEqual({
    companyId,
    addonKey: 'market',
    status: 'active',
    entitlementVersion: 2,
  });
  await core.addon(companyId, 'finance', { status: 'trial' });
  expect(await core.entitlements(companyId)).toMatchObject({
    hasBasic: false,
    addons: [
      { key: 'finance', status: 'trial', startsAt: null, endsAt: null },
      { key: 'market', status: 'active', ...term },
    ],
    enabledModules: ['finance', 'market'],
  });

  expect(await core.basic(companyId)).toEqual({
    companyId,
    hasBasic: true,
    basePackage: 'basic',
    entitlementVersion: 4,
  });
  await core.addon(companyId, 'market', { status: 'inactive' });
  await core.addon(companyId, 'finance');
  expect((await core.entitlements(companyId)).enabledModules).toEqual(['basic', 'finance']);
  expect(await core.basic(companyId, { status: 'inactive' })).toMatchObject({ hasBasic: false, entitlementVersion: 7 });
  expect(await changes(companyId)).toEqual([
    '2 addon_activated active',
    '3 addon_activated trial',
    '4 basic_activated active',
    '5 addon_deactivated inactive',
    '6 addon_updated active',
    '7 basic_deactivated inactive',
  ]);
});

test('an upsert names what is wrong with it', async () => {
  const path = `/companies/${await core.company()}`;
  const status = 'active';
  await core.expectFailure('POST', `${path}/addons`, { status }, 400, 'addonKey is required');
  await core.expectFailure('POST', `${path}/addons`, { addonKey: 'ai' }, 400, 'status is required');
  await core.expectFailure('POST', `${path}/addons`, { addonKey: 'nope', status }, 404, 'addon not found');
  await core.expectFailure('POST', `${path}/basic`, { packageKey: 'nope', status }, 404, 'package not found');
  await core.expectFailure(
    'POST',
    `${path}/basic`,
    { status, startsAt: '2031-01-02', endsAt: '2031-01-01' },
    400,
    /must not be after endsAt/,
  );
  await core.expectFailure('POST', `${path}/basic`, { status, expectedVersion: 2 }, 409, /version is now 1/);
});

test('an omitted field is kept, null clears it, and an exact repeat writes nothing', async () => {
  const id = await core.company();
  const endsAt = core.clock.in(DAY);
  await core.addon(id, 'ai', { endsAt, source: 'billing_sync', expectedVersion: 1 });
  const row = () => core.sql('select xmin::text from company_addons where company_id = $1', [id]);
  const written = await row();
  expect((await core.addon(id, 'ai')).entitlementVersion).toBe(2);
  expect(await row()).toEqual(written);
  await core.addon(id, 'ai', { externalReference: 'sub_1' });
  expect(await core.entitlements(id)).toMatchObject({ addons: [{ endsAt }], entitlementVersion: 3 });
  await core.addon(id, 'ai', { endsAt: null });
  expect(await core.entitlements(id)).toMatchObject({ addons: [{ endsAt: null }], entitlementVersion: 4 });
});

test('each start or end is one bump, dated at that instant, however late it is noticed', async () => {
  const id = await core.company();
  const [start, end] = [core.clock.in(10), core.clock.in(20)];
  await core.addon(id, 'ai', { startsAt: start, endsAt: end });
  await core.basic(id, { endsAt: end });
  await core.clock.pass(9.999);
  expect(await core.entitlements(id)).toMatchObject({ enabledModules: ['basic'], entitlementVersion: 3 });
  await core.clock.pass(DAY);
  expect(await changes(id)).toEqual([
    '2 addon_updated active',
    '3 basic_activated active',
    '4 addon_activated active',
    '5 addon_deactivated expired',
    '5 basic_deactivated expired',
  ]);
  expect(await core.entitlements(id)).toMatchObject({ enabledModules: [], entitlementVersion: 5, updatedAt: end });
});

test('the real clock ends a term, and the sweep settles a company that nobody reads', async () => {
  const live = await startCore({ settings: { CORE_SWEEP_INTERVAL_SECONDS: '1' } });
  const id = await live.company();
  const [{ soon }] = await live.sql(`select now() + interval '2 seconds' as soon`);
  expect((await live.addon(id, 'ai', { endsAt: soon })).status).toBe('active');
  await expect
    .poll(() =>
      live.sql(
        'select status, entitlement_version from company_addons join company_entitlement_versions using (company_id)',
      ),
    )
    .toEqual([{ status: 'expired', entitlement_version: 3 }]);
});

test('a window that has ended is stored as expired, and reactivating starts a new term', async () => {
  const trial = await core.create('addon', { trialDays: 7 });
  const id = await core.company();
  const past = { startsAt: '2026-04-16T00:00:00Z', endsAt: '2026-05-16T00:00:00Z' };
  for (const key of ['ai', trial.key]) expect((await core.addon(id, key, past)).status).toBe('expired');
  expect((await core.addon(id, 'ai', past)).entitlementVersion).toBe(3);
  await core.addon(id, 'ai');
  await core.addon(id, trial.key, { status: 'trial' });
  expect((await core.entitlements(id)).addons).toMatchObject([
    { key: trial.key, startsAt: core.clock.in(0), endsAt: core.clock.in(7 * DAY) },
    { key: 'ai', startsAt: null, endsAt: null },
  ]);
});

test('a future start renews early or is refused, and never cuts a term', async () => {
  const id = await core.company();
  const at = core.clock.in;
  await core.addon(id, 'ai', { startsAt: at(-10), endsAt: at(100) });
  await core.expectFailure(
    'POST',
    `/companies/${id}/addons`,
    { addonKey: 'ai', startsAt: at(101.001), endsAt: at(200) },
    409,
    /gap/,
  );
  await core.addon(id, 'ai', { startsAt: at(100), endsAt: at(200) });
  expect((await core.entitlements(id)).addons).toMatchObject([{ startsAt: at(-10), endsAt: at(200) }]);
});

test('a new package supersedes the old when it comes into force, with no gap', async () => {
  const { key } = await core.create('package', { moduleKeys: ['ai'] });
  const id = await core.company();
  await core.basic(id);
  expect((await core.basic(id, { packageKey: key, startsAt: core.clock.in(60) })).basePackage).toBe('basic');
  await core.clock.pass(60);
  expect(await core.entitlements(id)).toMatchObject({
    basePackage: key,
    enabledModules: ['ai'],
    entitlementVersion: 4,
  });
  expect((await changes(id)).slice(2)).toEqual(['4 basic_deactivated inactive', '4 basic_activated active']);

  await core.clock.pass(1);
  await core.basic(id, { status: 'cancelled' });
  expect((await core.basic(id)).basePackage).toBe(key);
});

test('a deactivation without a key also cancels the successor', async () => {
  const { key } = await core.create('package');
  const id = await core.company();
  await core.basic(id);
  await core.basic(id, { packageKey: key, startsAt: core.clock.in(60) });
  await core.clock.pass(1);
  await core.basic(id, { status: 'inactive' });
  await core.clock.pass(120);
  expect(await core.entitlements(id)).toMatchObject({ hasBasic: false, entitlementVersion: 4 });
  expect((await core.basic(id)).basePackage).toBe('basic');
});

test('an inactive product stays with its holders and goes to nobody else', async () => {
  const addon = await core.create('addon');
  const [holder, other] = [await core.company(), await core.company()];
  await core.addon(holder, addon.key, { status: 'paused' });
  await core.patch(`/catalog/addons/${addon.id}`, { isActive: false });
  expect((await core.addon(holder, addon.key)).status).toBe('active');
  await core.addon(holder, addon.key, { status: 'cancelled' });
  for (const [id, status] of [
    [holder, 'active'],
    [other, 'trial'],
    [other, 'paused'],
  ]) {
    await core.expectFailure(
      'POST',
      `/companies/${id}/addons`,
      { addonKey: addon.key, status },
      409,
      /cannot be newly assigned/,
    );
  }
});

test('a repair picks up rows edited by hand, with a bump', async () => {
  const id = await core.company();
  await core.addon(id, 'ai');
  await core.sql(`update company_addons set status = 'cancelled' where company_id = $1`, [id]);
  await core.sql(
    `insert into company_subscriptions (company_id, package_id, status) select $1, id, 'active' from packages where key = 'basic'`,
    [id],
  );
  expect(await core.post(`/companies/${id}/entitlements/repair`)).toMatchObject({
    enabledModules: ['basic'],
    entitlementVersion: 3,
  });
  expect((await core.history(id))[0].changeType).toBe('entitlement_repaired');
});

test('the ETag follows the version', async () => {
  const id = await core.company();
  const read = (etag) => core.send('GET', `/companies/${id}/entitlements`, undefined, { 'if-none-match': etag });
  const etag = (await read('"none"')).headers.get('etag');
  expect(await read(`"other", W/${etag}`)).toMatchObject({ status: 304, text: '' });
  await core.basic(id);
  expect((await read(etag)).status).toBe(200);
});

test('the summary has keys, a status and priced items', async () => {
  const addon = await core.create('addon', { priceMinor: 49, currency: 'USD' });
  const companyId = await core.company();
  const summary = () => core.get(`/companies/${companyId}/subscription-summary`);
  expect(await summary()).toMatchObject({ status: 'inactive', items: [] });
  await core.addon(companyId, addon.key, { status: 'trial' });
  expect((await summary()).status).toBe('active');
  await core.basic(companyId, { status: 'trial' });
  expect(await summary()).toMatchObject({
    companyId,
    hasBasic: true,
    basePackage: 'basic',
    addons: [addon.key],
    status: 'trial',
    entitlementVersion: 3,
    items: [
      { kind: 'package', key: 'basic', entitlementLabel: 'Package' },
      {
        kind: 'addon',
        id: addon.id,
        status: 'trial',
        priceMinor: 49,
        entitlementKind: 'addon',
        entitlementLabel: 'Add-on',
      },
    ],
  });
});

test('history pages in a stable order, even within one instant', async () => {
  const id = await core.company();
  for (let index = 0; index < 55; index++) await core.addon(id, 'ai', { externalReference: `ref-${index}` });
  const versions = async (query) =>
    (await core.get(`/companies/${id}/history${query}`)).history.map((entry) => entry.entitlementVersion);
  expect(await versions('')).toHaveLength(50);
  expect(await versions('?limit=3&offset=2')).toEqual([54, 53, 52]);
  expect(await versions('?limit=5000')).toHaveLength(55);
});
