import { beforeAll, expect, test } from 'vitest';
import { uniqueKey } from './support/client.ts';
import { useCore } from './support/core.ts';
import { FULL_COMPANY } from './support/operations.ts';
import { bearer, mint, TOKEN_SETTINGS } from './support/tokens.ts';

const core = useCore({ withClock: true, settings: TOKEN_SETTINGS });
const admin = {};
beforeAll(async () => {
  Object.assign(admin, core.with(bearer(await mint())).under('/api/v1/admin'));
});

const PRICE = {
  priceMinor: 99,
  currency: 'USD',
  billingInterval: 'monthly',
  taxCode: 'digital_services',
  taxInclusive: false,
  trialDays: 14,
};

test.each([
  [
    'packages',
    { regionPricing: [{ region: 'SG', currency: 'SGD', priceMinor: 129 }] },
    ['basic'],
    ['basic', 'finance', 'venue'],
  ],
  ['addons', {}, ['finance'], ['finance', 'market']],
])('%s are created, patched, mapped and deleted', async (list, extra, first, second) => {
  const fields = { key: uniqueKey(), name: 'Plan', description: 'A plan', isActive: true, ...PRICE, ...extra };
  const created = await admin.post(`/${list}`, { ...fields, moduleKeys: first });
  const path = `/${list}/${created.id}`;
  expect(await admin.get(path)).toMatchObject({ ...fields, modules: first });

  const patch = {
    name: 'Yearly',
    description: 'New',
    isActive: true,
    priceMinor: 119,
    currency: 'USD',
    billingInterval: 'yearly',
    trialDays: 30,
  };
  expect(await admin.patch(path, { ...patch, moduleKeys: first })).toMatchObject({ ...fields, ...patch });
  expect((await admin.put(`${path}/modules`, { moduleKeys: second })).modules).toEqual(second);
  expect(await admin.delete(path)).toEqual({ id: created.id, deleted: true });
});

test('modules are created, patched, paged and deleted', async () => {
  const fields = { key: 'zebra', name: 'Zebra', type: 'addon', description: 'Last by key', isActive: true };
  const { id } = await admin.post('/modules', fields);
  const patched = await admin.patch(`/modules/${id}`, { name: 'Zebra module', description: 'New', isActive: true });
  expect(await admin.get('/modules?page=3&limit=3')).toEqual({ items: [patched], total: 7, page: 3, limit: 3 });
  expect((await admin.get('/modules?offset=6')).items).toEqual([patched]);
  await admin.delete(`/modules/${id}`);
  expect(await admin.get('/modules')).toMatchObject({ total: 6, page: 1, limit: 20 });
});

test('a company is created, patched with its row ids, and listed', async () => {
  const created = await admin.post('/companies', FULL_COMPANY);
  const lists = Object.fromEntries(
    ['addresses', 'socialLinks', 'documents'].map((name) => [
      name,
      [{ ...FULL_COMPANY[name][0], id: created[name][0].id }],
    ]),
  );
  lists.documents[0].metadata = { version: 2 };
  const metadata = { region: 'SG', tier: 'enterprise' };
  const path = `/companies/${created.company.id}`;
  await admin.patch(path, {
    displayName: 'Renamed',
    status: 'active',
    metadata,
    profile: FULL_COMPANY.profile,
    ...lists,
  });
  expect(await admin.get(path)).toMatchObject({ company: { displayName: 'Renamed', metadata }, ...lists });
  expect(await admin.get('/companies?search=renamed')).toMatchObject({
    items: [{ company: { metadata } }],
    total: 1,
    page: 1,
    limit: 20,
  });
});

test('lifecycle actions set the status and record the reason', async () => {
  const path = `/companies/${await admin.company()}`;
  const steps = [
    ['approve', { activate: false }, 'pending_payment'],
    ['approve', { activate: true }, 'active'],
    ['reject', {}, 'rejected'],
    ['activate', {}, 'active'],
    ['deactivate', {}, 'suspended'],
    ['approve', {}, 'active'],
  ];
  for (const [action, extra, status] of steps) {
    const reason = `Because of ${action}`;
    expect((await admin.post(`${path}/${action}`, { reason, ...extra })).company).toMatchObject({
      status,
      isActive: status === 'active',
    });
    expect((await admin.get(`${path}/history`)).items[0]).toMatchObject({
      newStatus: status,
      reason,
      changedBy: 'staff-1',
      entitlementVersion: 1,
    });
  }
  expect(await admin.get(`${path}/history?page=2&limit=5`)).toMatchObject({
    items: [{ previousStatus: 'draft' }],
    total: 6,
    page: 2,
    limit: 5,
  });
});

test('a package and add-ons are assigned by key or id, and removed by id', async () => {
  const id = await admin.company();
  const path = `/companies/${id}`;
  const term = {
    status: 'active',
    startsAt: core.clock.in(0),
    endsAt: core.clock.in(1000),
    source: 'platform_admin',
    externalReference: 'sub_1',
  };
  const [ai, finance] = (await admin.get('/addons')).items;
  await admin.expectFailure('DELETE', `${path}/addons/${ai.id}`, undefined, 404, 'company addon not found');
  expect(await admin.post(`${path}/package`, { packageKey: 'basic', ...term })).toMatchObject({ basePackage: 'basic' });
  await admin.post(`${path}/addons`, { addonKey: 'finance', ...term });
  expect(await admin.post(`${path}/addons`, { addonId: ai.id, status: 'active' })).toMatchObject({ addonKey: 'ai' });
  await admin.expectFailure(
    'POST',
    `${path}/addons`,
    { addonId: ai.id, addonKey: 'finance' },
    400,
    /different add-ons/,
  );
  expect(await admin.get(`${path}/subscription`)).toEqual(await core.get(`${path}/subscription-summary`));

  const removed = { companyId: id, addonKey: 'finance', status: 'inactive', entitlementVersion: 5 };
  for (const _ of ['once', 'again']) expect(await admin.delete(`${path}/addons/${finance.id}`)).toEqual(removed);
  expect((await admin.entitlements(id)).enabledModules).toEqual(['ai', 'basic']);
});

test('business units are created, patched, listed and deactivated', async () => {
  const list = `/companies/${await admin.company()}/business-units`;
  const fields = {
    name: 'Finance Operations',
    code: 'FINOPS',
    slug: 'finance-operations',
    isActive: true,
    metadata: { description: 'Team' },
  };
  const { id } = await admin.post(list, fields);
  expect(await admin.get(`${list}/${id}`)).toMatchObject(fields);
  const patch = { ...fields, name: 'Finance & Procurement', code: 'FINPROC', slug: 'finance-procurement' };
  await admin.patch(`${list}/${id}`, patch);
  await admin.delete(`${list}/${id}`);
  expect(await admin.get(list)).toMatchObject({ items: [{ ...patch, isActive: false }], total: 1, page: 1, limit: 20 });
});
