import { expect, test } from 'vitest';
import { startCore, useCore } from './support/core.ts';
import { countForOneAndTen } from './support/statements.ts';

const core = useCore({ withClock: true });

async function explain(id) {
  const { modules } = await core.get(`/companies/${id}/entitlements/explain`);
  return Object.fromEntries(modules.map(({ key, ...why }) => [key, why]));
}

test('an enabled module names its sources, and lasts as long as any does', async () => {
  const at = core.clock.in;
  const [plan, successor] = [
    await core.create('package', { moduleKeys: ['ai'] }),
    await core.create('package', { moduleKeys: ['ai'] }),
  ];
  const id = await core.company();
  await core.basic(id, { packageKey: plan.key });
  await core.basic(id, { packageKey: successor.key, startsAt: at(20), endsAt: at(30) });
  await core.addon(id, 'ai', { endsAt: at(10) });
  expect((await explain(id)).ai).toMatchObject({
    isEnabled: true,
    reason: null,
    enabledUntil: at(30),
    sources: [
      { kind: 'addon', key: 'ai', until: at(10) },
      { kind: 'package', key: plan.key, until: at(20) },
    ],
  });
});

test('a module that is not enabled says why, and what would give it', async () => {
  const at = core.clock.in;
  const [off, added] = [await core.create('module', { isActive: false }), await core.create('module')];
  const addon = await core.create('addon');
  const id = await core.company();
  const [endedAt, startsAt] = [at(10), at(100)];
  await core.addon(id, 'finance', { endsAt: endedAt });
  await core.addon(id, 'market', { startsAt });
  await core.addon(id, 'touring', { status: 'paused' });
  await core.addon(id, 'venue', { status: 'inactive' });
  await core.addon(id, addon.key);
  await core.patch(`/catalog/addons/${addon.id}`, { moduleKeys: [added.key], applyTo: 'new_assignments' });
  await core.clock.pass(20);
  expect(await explain(id)).toMatchObject({
    finance: {
      isEnabled: false,
      reason: 'ended',
      endedAt,
      cause: { kind: 'addon', key: 'finance' },
      offeredBy: ['finance'],
    },
    market: { reason: 'scheduled', startsAt },
    touring: { reason: 'paused' },
    venue: { reason: 'never_bought', cause: null, offeredBy: ['venue'] },
    [off.key]: { reason: 'module_inactive', offeredBy: [] },
    [added.key]: { reason: 'earlier_mapping' },
  });
  await core.expectFailure(
    'GET',
    `/companies/${id}/entitlements/explain?moduleKey=nope`,
    undefined,
    404,
    'module not found: nope',
  );
});

test('a past instant is exact at the boundaries, with the mapping of its time, however late the sweep', async () => {
  const module = await core.create('module');
  const addon = await core.create('addon', { moduleKeys: [module.key] });
  const id = await core.company();
  const times = [-0.001, 0, 9.999, 10, 19.999, 20].map((seconds) => core.clock.in(seconds));
  await core.addon(id, addon.key, { startsAt: times[3], endsAt: times[5] });
  await core.clock.pass(1000);
  await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: [] });
  await core.delete(`/catalog/modules/${module.id}`);

  const asOf = async (at) => {
    const { entitlementVersion, enabledModules } = await core.get(`/companies/${id}/entitlements?at=${at}`);
    return [entitlementVersion, ...enabledModules];
  };
  expect(await Promise.all(times.slice(1).map(asOf))).toEqual([[2], [2], [3, module.key], [3, module.key], [4]]);
  expect(await asOf(times[3].replace('Z', '+00:00'))).toEqual([3, module.key]);
  await core.expectFailure(
    'GET',
    `/companies/${id}/entitlements?at=${times[0]}`,
    undefined,
    404,
    new RegExp(`records began at ${times[1]}`),
  );
  await core.expectFailure(
    'GET',
    `/companies/${id}/entitlements?at=yesterday`,
    undefined,
    400,
    /^at must be an ISO 8601 time/,
  );
  expect(await core.query(`{ company(id: "${id}") { entitlementsAt(at: "${times[0]}") { hasBasic } } }`)).toEqual({
    company: { entitlementsAt: null },
  });
});

test('a future instant is a projection, with no version and no ETag', async () => {
  const { key } = await core.create('package', { moduleKeys: ['venue'] });
  const id = await core.company();
  const at = core.clock.in;
  await core.basic(id);
  await core.basic(id, { packageKey: key, startsAt: at(10), endsAt: at(20) });
  const project = (seconds) => core.send('GET', `/companies/${id}/entitlements?at=${at(seconds)}`);
  expect((await project(15)).data).toMatchObject({
    basePackage: key,
    enabledModules: ['venue'],
    entitlementVersion: null,
    updatedAt: at(10),
  });
  expect((await project(20)).data.basePackage).toBeNull();
  expect((await project(5)).headers.has('etag')).toBe(false);
  expect((await core.entitlements(id)).entitlementVersion).toBe(3);
});

test('terms that end in a period come soonest first, in pages', async () => {
  const id = await core.company();
  await core.basic(id, { endsAt: '2040-01-02' });
  for (const [key, endsAt, status] of [
    ['ai', '2040-01-01', 'trial'],
    ['venue', '2040-01-03', 'active'],
    ['market', '2040-02-01', 'active'],
    ['finance', '2040-01-02', 'cancelled'],
  ]) {
    await core.addon(id, key, { endsAt, status });
  }
  const path = '/ending-terms?from=2040-01-01&to=2040-02-01&limit=2';
  const first = await core.get(path);
  expect(first).toMatchObject({
    total: 3,
    hasNextPage: true,
    items: [{ companyId: id, key: 'ai', status: 'trial' }, { kind: 'package' }],
  });
  expect(await core.get(`${path}&after=${first.endCursor}`)).toMatchObject({
    hasNextPage: false,
    items: [{ key: 'venue' }],
  });
  await core.expectFailure('GET', '/ending-terms', undefined, 400, 'to is required');
});

test.each([
  [
    'explanations',
    () =>
      'moduleExplanations { module { key } sources { origin { product { name } } } offeredBy { key } } ruleViolations { rule }',
    6,
  ],
  ['the past', () => `entitlements(at: "${core.clock.in(0)}") { enabledModules { name } }`, 8],
  ['the future', () => `entitlements(at: "${core.clock.in(50)}") { enabledModuleKeys }`, 4],
])('%s take as many statements for a page as for one company', async (_, fields, statements) => {
  expect(await countForOneAndTen(core, fields(), core.basic)).toEqual([statements, statements]);
});

test('on the real clock, records begin at the instant of creation', async () => {
  const live = await startCore();
  const { company } = await live.post('/companies', { name: 'New', addresses: [{}] });
  const current = await live.entitlements(company.id);
  expect(current.updatedAt).toBe(company.createdAt);
  expect(await live.get(`/companies/${company.id}/entitlements?at=${company.createdAt}`)).toEqual(current);
});

test('other times count as history, and a route that has none refuses to be asked for one', async () => {
  const path = `/companies/${await core.company()}`;
  await core.as('auth').expectFailure('GET', `${path}/entitlements?at=2031-01-01`, undefined, 403, /may not read/);
  await core.expectFailure('GET', `${path}/allowances?at=2031-01-01`, undefined, 400, 'unknown query parameter "at"');
});
