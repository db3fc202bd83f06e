import { expect, test } from 'vitest';
import { uniqueKey } from './support/client.ts';
import { useCore } from './support/core.ts';

const core = useCore();

test('the mandatory catalog is there, sorted by key', async () => {
  const { modules } = await core.get('/catalog/modules');
  expect(modules.map(({ key }) => key)).toEqual(['ai', 'basic', 'finance', 'market', 'touring', 'venue']);
  expect(modules[1]).toEqual({
    id: expect.any(String),
    key: 'basic',
    revision: 1,
    name: 'Core App',
    type: 'base',
    description: 'Core App / Basic product module',
    isActive: true,
  });
  expect((await core.get('/catalog/packages')).packages).toMatchObject([
    { key: 'basic', name: 'Basic', modules: ['basic'], priceMinor: null, currency: null, regionPricing: [] },
  ]);
  const { addons } = await core.get('/catalog/addons');
  expect(addons.map(({ key, modules }) => [key, ...modules].join())).toEqual([
    'ai,ai',
    'finance,finance',
    'market,market',
    'touring,touring',
    'venue,venue',
  ]);
});

test.each(['module', 'package', 'addon'])('a %s key is a unique slug that never changes', async (kind) => {
  const entry = await core.create(kind, { description: 'Kept' });
  const list = `/catalog/${kind}s`;
  const path = `${list}/${entry.id}`;
  await core.expectFailure('POST', list, entry, 409, `${kind} key already exists`);
  await core.expectFailure('POST', list, { ...entry, key: 'Has Space' }, 400, /^key must be a lowercase slug/);
  await core.expectFailure('POST', list, { ...entry, name: ' ' }, 400, 'name is required');
  await core.expectFailure('PATCH', path, { key: 'other' }, 400, /^key is immutable/);
  await core.expectFailure('PATCH', path, {}, 400, 'at least one field is required');
  await core.expectFailure('PATCH', path, { isActive: null }, 400, 'isActive cannot be null');

  expect(await core.patch(path, { ...entry, isActive: false })).toMatchObject({ key: entry.key, isActive: false });
  expect(await core.patch(path, { name: 'New' })).toMatchObject({ name: 'New', description: 'Kept', isActive: false });
  expect(await core.delete(path)).toEqual({ id: entry.id, deleted: true });
  await core.expectFailure('GET', path, undefined, 404, `${kind} not found`);
});

test.each([
  [199, 'usd'],
  [10000, 'JPY'],
  [1.234, 'KWD'],
  [0, 'EUR'],
  ['19.90', 'EUR'],
])('the price %s %s is kept exactly', async (price, currency) => {
  const regionPricing = [{ region: 'SG', currency: 'SGD', priceMinor: 129.05 }];
  const { id } = await core.create('package', {
    priceMinor: price,
    currency,
    billingInterval: 'One_Time',
    regionPricing,
  });
  expect(await core.get(`/catalog/packages/${id}`)).toMatchObject({
    priceMinor: Number(price),
    currency: currency.toUpperCase(),
    billingInterval: 'one_time',
    regionPricing,
  });
});

test('a price needs a currency and is never rounded', async () => {
  const { id } = await core.create('addon', { priceMinor: 5, currency: 'USD' });
  const path = `/catalog/addons/${id}`;
  await core.expectFailure(
    'POST',
    '/catalog/addons',
    { key: uniqueKey(), name: 'A', priceMinor: 5 },
    400,
    /^currency is required/,
  );
  await core.expectFailure('PATCH', path, { currency: null }, 400, /^currency is required/);
  await core.expectFailure('PATCH', path, { priceMinor: -1 }, 400, 'priceMinor must not be negative');
  await core.expectFailure('PATCH', path, { priceMinor: '1,50' }, 400, /^priceMinor must be a decimal/);
  await core.expectFailure('PATCH', path, '{"priceMinor": 0.12345678901234567891}', 400, /more digits/);
});

test('a mapping is kept when omitted, replaced when sent and cleared by []', async () => {
  const path = `/catalog/packages/${(await core.create('package', { moduleKeys: ['Finance', 'basic', 'basic'] })).id}`;
  expect((await core.patch(path, { name: 'Renamed' })).modules).toEqual(['basic', 'finance']);
  expect((await core.patch(path, { modules: ['ai'] })).modules).toEqual(['ai']);
  expect((await core.put(`${path}/modules`, { moduleKeys: [] })).modules).toEqual([]);
  await core.expectFailure('PUT', `${path}/modules`, {}, 400, 'moduleKeys is required');
  await core.expectFailure('PATCH', path, { modules: ['ai'], moduleKeys: [] }, 400, /given twice/);
});

test('a bad mapping names the module and changes nothing', async () => {
  const module = await core.create('module');
  const addon = await core.create('addon', { moduleKeys: [module.key] });
  const path = `/catalog/addons/${addon.id}`;
  await core.expectFailure('PATCH', path, { name: 'Lost', moduleKeys: ['nope'] }, 404, 'module not found: nope');
  await core.expectFailure('PATCH', path, { moduleKeys: ['basic'] }, 400, /base module basic/);
  await core.expectFailure('PATCH', `/catalog/modules/${module.id}`, { type: 'base' }, 409, /maps it/);
  expect(await core.get(path)).toEqual(addon);

  await core.patch(`/catalog/modules/${module.id}`, { isActive: false });
  expect((await core.patch(path, { moduleKeys: ['ai', module.key] })).modules).toEqual(['ai', module.key]);
  await core.expectFailure(
    'POST',
    '/catalog/addons',
    { key: uniqueKey(), name: 'A', moduleKeys: [module.key] },
    400,
    /inactive module/,
  );
});

test('what is in use cannot be deleted', async () => {
  const module = await core.create('module');
  const addon = await core.create('addon', { moduleKeys: [module.key] });
  const plan = await core.create('package');
  const id = await core.company();
  await core.addon(id, addon.key, { status: 'cancelled' });
  await core.basic(id, { packageKey: plan.key });
  await core.expectFailure('DELETE', `/catalog/modules/${module.id}`, undefined, 409, /maps it/);
  await core.expectFailure('DELETE', `/catalog/addons/${addon.id}`, undefined, 409, /assigned to companies/);
  await core.expectFailure('DELETE', `/catalog/packages/${plan.id}`, undefined, 409, /assigned to companies/);
});

test('a mapping change bumps exactly the companies whose modules change', async () => {
  const addon = await core.create('addon');
  const [gains, hasItAlready, paused, stranger] = await Promise.all([1, 2, 3, 4].map(() => core.company()));
  await core.addon(gains, addon.key);
  await core.addon(hasItAlready, addon.key);
  await core.addon(hasItAlready, 'ai');
  await core.addon(paused, addon.key, { status: 'paused' });

  await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['ai'] });
  const all = await Promise.all([gains, hasItAlready, paused, stranger].map(core.entitlements));
  expect(all.map((entitlements) => entitlements.entitlementVersion)).toEqual([3, 3, 2, 1]);
  expect((await core.history(gains))[0]).toMatchObject({
    changeType: 'catalog_updated',
    entityType: 'mapping',
    entityKey: addon.key,
    entitlementVersion: 3,
    payload: { modulesGained: ['ai'], modulesLost: [] },
  });
});

test('an edit made by hand shows in the next read', async () => {
  const { id } = await core.create('module');
  await core.sql(`update modules set name = 'By hand' where id = $1`, [id]);
  expect((await core.get(`/catalog/modules/${id}`)).name).toBe('By hand');
});
