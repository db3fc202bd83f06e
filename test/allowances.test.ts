import { expect, test } from 'vitest';
import { useCore } from './support/core.ts';
import { countForOneAndTen } from './support/statements.ts';

const core = useCore({ withClock: true });

const limit = (fields) => core.create('resource', { type: 'limit', ...fields });
const giving = (kind, resource, value, perUnit) =>
  core.create(kind, { rules: [{ resourceKey: resource.key, value, perUnit }] });
const allowances = async (id) => (await core.as('meter').get(`/companies/${id}/allowances`)).allowances;
const limitOf = async (id) => (await allowances(id))[0]?.limit;
const versionOf = async (id) => (await core.entitlements(id)).entitlementVersion;
const grant = (id, fields) => core.post(`/companies/${id}/grants`, { reason: 'promotional', ...fields });

test('only a quota has a period, and a resource in use keeps its kind and cannot be deleted', async () => {
  const body = { key: 'reports', name: 'Reports' };
  await core.expectFailure(
    'POST',
    '/catalog/resources',
    { ...body, type: 'quota' },
    400,
    'resetPeriod is required for a quota',
  );
  await core.expectFailure(
    'POST',
    '/catalog/resources',
    { ...body, type: 'limit', resetPeriod: 'daily' },
    400,
    'resetPeriod is only for a quota',
  );
  const resource = await core.post('/catalog/resources', {
    ...body,
    unit: 'report',
    type: 'quota',
    resetPeriod: 'daily',
  });
  const path = `/catalog/resources/${resource.id}`;
  expect((await core.get('/catalog/resources')).resources).toEqual([
    { ...resource, stacking: 'additive', description: null },
  ]);
  expect(await core.patch(path, { type: 'limit' })).toMatchObject({ resetPeriod: null });

  const addon = await giving('addon', resource, 5);
  const id = await core.company();
  await core.addon(id, addon.key);
  await core.post(`/companies/${id}/usage`, { resourceKey: resource.key, quantity: -1 });
  await core.expectFailure('DELETE', path, undefined, 409, /has a rule for it/);
  await core.post(`/companies/${id}/usage`, { resourceKey: resource.key, quantity: 1 });
  await core.expectFailure('PATCH', path, { type: 'quota', resetPeriod: 'daily' }, 409, /has recorded usage/);
  await core.put(`/catalog/addons/${addon.id}/rules`, { rules: [] });
  await core.expectFailure('DELETE', path, undefined, 409, /has recorded usage/);
  expect(await allowances(id)).toMatchObject([{ limit: 0, used: 1, remaining: 0, sources: [] }]);
});

test('rules name known resources once, and what was read can be sent back', async () => {
  const { key: resourceKey } = await limit();
  const addon = await core.create('addon');
  const path = `/catalog/addons/${addon.id}`;
  const refuse = (rules, ...failure) => core.expectFailure('PUT', `${path}/rules`, { rules }, ...failure);
  await refuse([{ resourceKey: 'nope', value: 1 }], 404, 'resource not found: nope');
  await refuse([{ resourceKey, value: -2 }], 400, 'rules[0].value must be zero or more, or -1 for unlimited');
  await refuse([{ resourceKey, value: 2 ** 53 }], 400, /^rules\[0\]\.value must be a whole number/);
  await refuse(
    [
      { resourceKey, value: 1 },
      { resourceKey, value: 2 },
    ],
    400,
    'rules[1].resourceKey is repeated',
  );
  const saved = await core.put(`${path}/rules`, { rules: [{ resourceKey, value: Number.MAX_SAFE_INTEGER }] });
  expect(saved.rules).toEqual([{ resourceKey, value: Number.MAX_SAFE_INTEGER, perUnit: false }]);
  expect(await core.patch(path, saved)).toEqual(saved);
});

test('sources stack, the quantity multiplies per-unit rules, and a change of stacking is a bump', async () => {
  const seats = await limit();
  const [plan, extra] = [await giving('package', seats, 10), await giving('addon', seats, 5, true)];
  const id = await core.company();
  await core.basic(id, { packageKey: plan.key, quantity: 9 });
  await core.addon(id, extra.key, { quantity: 3 });
  const gift = await grant(id, { rules: [{ resourceKey: seats.key, value: 2 }] });
  expect(await allowances(id)).toEqual([
    {
      resourceKey: seats.key,
      type: 'limit',
      limit: 27,
      used: 0,
      remaining: 27,
      periodStart: null,
      periodEnd: null,
      sources: [
        { kind: 'package', key: plan.key, value: 10 },
        { kind: 'addon', key: extra.key, value: 15 },
        { kind: 'grant', key: gift.id, value: 2 },
      ],
    },
  ]);
  for (const [stacking, expected, version] of [
    ['maximum', 15, 5],
    ['replace', 2, 6],
  ]) {
    await core.patch(`/catalog/resources/${seats.id}`, { stacking });
    expect([await limitOf(id), await versionOf(id)]).toEqual([expected, version]);
  }
  await core.clock.pass(1);
  await grant(id, { rules: [{ resourceKey: seats.key, value: -1 }] });
  expect(await allowances(id)).toMatchObject([{ limit: null, remaining: null }]);
});

test('a rule change honours dryRun and applyTo, and writes history', async () => {
  const seats = await limit();
  const plan = await giving('package', seats, 10);
  const id = await core.company();
  await core.basic(id, { packageKey: plan.key });
  const path = `/catalog/packages/${plan.id}`;
  const rules = [{ resourceKey: seats.key, value: 3 }];
  expect(await core.put(`${path}/rules?dryRun=true`, { rules })).toMatchObject({
    affectedCompanies: 1,
    sample: [{ limitsChanged: [{ resourceKey: seats.key, before: 10, after: 3 }] }],
  });
  await core.put(`${path}/rules`, { rules, applyTo: 'new_assignments' });
  expect([await limitOf(id), await versionOf(id)]).toEqual([10, 2]);
  await core.post(`${path}/migrate-holders`);
  expect([await limitOf(id), await versionOf(id)]).toEqual([3, 3]);
  expect((await core.history(id))[0]).toMatchObject({ changeType: 'catalog_updated', entityKey: plan.key });
});

test('a grant joins the enabled modules, and a module stays while any source gives it', async () => {
  const id = await core.company();
  const [before, endsAt] = [core.clock.in(0), core.clock.in(20)];
  await core.addon(id, 'ai');
  await core.clock.pass(1);
  const timed = await grant(id, { moduleKeys: ['ai', 'Venue'], endsAt, description: 'Launch offer' });
  const open = await grant(id, { moduleKeys: ['basic'], reason: 'board_decision' });
  expect(await core.entitlements(id)).toMatchObject({
    hasBasic: false,
    enabledModules: ['ai', 'basic', 'venue'],
    entitlementVersion: 4,
  });
  const explained = async (key) =>
    (await core.get(`/companies/${id}/entitlements/explain?moduleKey=${key}`)).modules[0];
  expect((await explained('venue')).sources).toEqual([{ kind: 'grant', key: timed.id, until: endsAt }]);

  await core.clock.pass(30);
  for (const _ of ['once', 'again']) {
    expect(await core.post(`/companies/${id}/grants/${open.id}/revoke`, { reason: 'Mistake' })).toMatchObject({
      status: 'revoked',
      revokedAt: core.clock.in(0),
    });
  }
  expect(await core.entitlements(id)).toMatchObject({ enabledModules: ['ai'], entitlementVersion: 6 });
  expect(await explained('venue')).toMatchObject({ reason: 'ended', endedAt: endsAt, cause: { kind: 'grant' } });
  expect((await core.get(`/companies/${id}/grants`)).grants.map(({ status }) => status).sort()).toEqual([
    'expired',
    'revoked',
  ]);
  expect((await core.history(id)).slice(0, 2)).toMatchObject([
    {
      changeType: 'grant_deactivated',
      entityType: 'grant',
      entityKey: open.id,
      newStatus: 'revoked',
      reason: 'Mistake',
    },
    { changeType: 'grant_deactivated', newStatus: 'expired', createdAt: endsAt },
  ]);
  const asOf = async (at) => (await core.get(`/companies/${id}/entitlements?at=${at}`)).enabledModules;
  expect([await asOf(before), await asOf(endsAt)]).toEqual([['ai'], ['ai', 'basic']]);
});

test('a bad grant is refused, and a granted module cannot be deleted', async () => {
  const id = await core.company();
  const refuse = (body, ...failure) =>
    core.expectFailure('POST', `/companies/${id}/grants`, { reason: 'other', ...body }, ...failure);
  await refuse({}, 400, 'moduleKeys or rules must give something');
  await refuse({ moduleKeys: ['nope'] }, 404, 'module not found: nope');
  await refuse({ moduleKeys: ['ai'], reason: 'whim' }, 400, /^reason must be one of/);
  await refuse({ moduleKeys: ['ai'], startsAt: '2031-01-02', endsAt: '2031-01-01' }, 400, /must not be after/);
  const module = await core.create('module');
  await grant(id, { moduleKeys: [module.key] });
  await core.expectFailure('DELETE', `/catalog/modules/${module.id}`, undefined, 409, /a grant/);
});

test('allowances, grants and usage take as many statements for a page as for one company', async () => {
  const seats = await limit();
  const fields = `allowances { used resource { name } sources { origin { grant { reason } } } }
    usageEvents(first: 2) { totalCount nodes { quantity } }`;
  const counts = await countForOneAndTen(core, fields, async (id) => {
    await grant(id, { moduleKeys: ['ai'], rules: [{ resourceKey: seats.key, value: 2 }] });
    await core.post(`/companies/${id}/usage`, { resourceKey: seats.key, quantity: 1 });
  });
  expect(counts).toEqual([6, 6]);
});
