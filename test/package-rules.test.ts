import { expect, test } from 'vitest';
import { useCore } from './support/core.ts';

const core = useCore({ withClock: true });

const edit = (plan, fields) => core.patch(`/catalog/packages/${plan.id}`, fields);
const refuseMove = (id, body, message) =>
  core.expectFailure('POST', `/companies/${id}/basic`, { status: 'active', ...body }, 409, message);
const refuseAddon = (id, body, message) =>
  core.expectFailure('POST', `/companies/${id}/addons`, { status: 'active', ...body }, 409, message);
const addonKeys = async (id) => (await core.entitlements(id)).addons.map(({ key }) => key);

async function companyOn(plan, term) {
  const id = await core.company();
  await core.basic(id, { packageKey: plan.key, ...term });
  return id;
}

test('a package has defaults, and what was read can be sent back with either activity field changed', async () => {
  const plan = await core.create('package');
  expect(plan).toMatchObject({
    lifecycleStatus: 'active',
    commercialType: 'base',
    visibility: 'public',
    allowedAddons: null,
    upgradeTargets: null,
    downgradeTargets: null,
    requiresBasePackage: false,
  });
  const fields = {
    visibility: 'admin-only',
    commercialType: 'Premium',
    allowedAddons: ['venue', 'AI'],
    upgradeTargets: ['basic'],
  };
  const deprecated = await edit(plan, { ...plan, ...fields, lifecycleStatus: 'deprecated' });
  expect(deprecated).toMatchObject({
    isActive: false,
    visibility: 'admin_only',
    allowedAddons: ['ai', 'venue'],
    upgradeTargets: ['basic'],
  });
  expect(await edit(plan, deprecated)).toEqual(deprecated);
  expect((await edit(plan, { ...deprecated, isActive: true })).lifecycleStatus).toBe('active');
  expect((await edit(plan, { isActive: false })).lifecycleStatus).toBe('inactive');

  const path = `/catalog/packages/${plan.id}`;
  await core.expectFailure('PATCH', path, { isActive: true, lifecycleStatus: 'draft' }, 400, /contradicts/);
  await core.expectFailure('PATCH', path, { allowedAddons: ['nope'] }, 404, 'addon not found: nope');
  await core.expectFailure('PATCH', path, { downgradeTargets: [plan.key] }, 400, /package itself/);
});

test('a deprecated package stays with its holders, and is archived only when there are none', async () => {
  const plan = await core.create('package');
  const id = await companyOn(plan);
  await edit(plan, { lifecycleStatus: 'deprecated' });
  await refuseMove(await core.company(), { packageKey: plan.key }, /is deprecated, so it cannot be newly assigned/);
  expect((await core.basic(id, { source: 'renewal' })).basePackage).toBe(plan.key);
  await core.basic(id, { packageKey: 'basic', startsAt: core.clock.in(10) });
  await core.expectFailure(
    'PATCH',
    `/catalog/packages/${plan.id}`,
    { lifecycleStatus: 'archived' },
    409,
    /while companies hold it/,
  );
  await core.clock.pass(10);
  expect((await edit(plan, { lifecycleStatus: 'archived' })).lifecycleStatus).toBe('archived');
});

test('an add-on must be allowed by every package that it would be held with', async () => {
  const strict = await core.create('package', { allowedAddons: ['ai'] });
  const id = await companyOn(strict);
  await core.addon(id, 'ai');
  await refuseAddon(
    id,
    { addonKey: 'venue' },
    /^allowedAddons of package .* does not include venue; move to a package/,
  );

  const moving = await companyOn({ key: 'basic' });
  const startsAt = core.clock.in(100);
  await core.basic(moving, { packageKey: strict.key, startsAt });
  await refuseAddon(moving, { addonKey: 'venue' }, new RegExp(`end the add-on by ${startsAt}`));
  await core.addon(moving, 'venue', { endsAt: startsAt });
  await refuseAddon(moving, { addonKey: 'venue', endsAt: null }, /^allowedAddons/);
});

test('a move must be on the targets of the package that it leaves', async () => {
  const [higher, other] = [await core.create('package'), await core.create('package')];
  const plan = await core.create('package', { upgradeTargets: [higher.key] });
  const id = await companyOn(plan, { endsAt: core.clock.in(100) });
  const message = new RegExp(`^upgradeTargets and downgradeTargets .*; move to ${higher.key}, or add it`);
  await refuseMove(id, { packageKey: other.key }, message);
  await refuseMove(id, { packageKey: other.key, status: 'paused' }, message);
  await refuseMove(id, { packageKey: other.key, startsAt: core.clock.in(100) }, message);
  await core.basic(id, { packageKey: plan.key, status: 'paused' });
  await refuseMove(id, { packageKey: other.key }, message);
  expect((await core.basic(id, { packageKey: higher.key })).basePackage).toBe(higher.key);

  const afterGap = await companyOn(plan, { endsAt: core.clock.in(100) });
  expect((await core.basic(afterGap, { packageKey: other.key, startsAt: core.clock.in(101) })).entitlementVersion).toBe(
    3,
  );
  await refuseMove(afterGap, { packageKey: other.key, startsAt: null }, message);
});

test('a move that strands an add-on needs consent, and drops it when it takes effect', async () => {
  const { key: packageKey } = await core.create('package', { allowedAddons: ['ai'] });
  const [now, later, cancelled] = await Promise.all([1, 2, 3].map(() => companyOn({ key: 'basic' })));
  for (const id of [now, later, cancelled]) for (const key of ['ai', 'venue']) await core.addon(id, key);
  await refuseMove(now, { packageKey }, /does not include venue, .* send dropIncompatibleAddons: true/);

  const move = { packageKey, dropIncompatibleAddons: true };
  expect((await core.basic(now, move)).entitlementVersion).toBe(5);
  for (const id of [later, cancelled]) await core.basic(id, { ...move, startsAt: core.clock.in(10) });
  await core.basic(cancelled, { packageKey, status: 'cancelled' });
  expect(await Promise.all([now, later].map(addonKeys))).toEqual([['ai'], ['ai', 'venue']]);
  await core.clock.pass(10);
  expect(await Promise.all([later, cancelled].map(addonKeys))).toEqual([['ai'], ['ai', 'venue']]);
  expect((await core.entitlements(later)).entitlementVersion).toBe(6);
});

test('requiresBasePackage', async () => {
  const addon = await core.create('addon', { requiresBasePackage: true });
  const plan = await core.create('package', { requiresBasePackage: true });
  const id = await core.company();
  await refuseAddon(id, { addonKey: addon.key }, /^requiresBasePackage: .* assign one first/);
  await refuseMove(id, { packageKey: plan.key }, /^requiresBasePackage: .* only by a move/);
  await core.basic(id);
  await core.addon(id, addon.key);
  expect((await core.basic(id, { packageKey: plan.key })).basePackage).toBe(plan.key);
});

test('tightening takes nothing away, and lists who no longer conforms', async () => {
  const [plan, addon] = [await core.create('package'), await core.create('addon')];
  const onPlan = await companyOn(plan);
  await core.clock.pass(1);
  const loose = await core.company();
  await core.addon(onPlan, 'ai');
  await core.addon(loose, addon.key);
  await edit(plan, { allowedAddons: [] });
  await core.patch(`/catalog/addons/${addon.id}`, { requiresBasePackage: true });
  expect(await core.entitlements(onPlan)).toMatchObject({ enabledModules: ['ai'], entitlementVersion: 3 });
  for (const status of ['paused', 'active']) {
    await core.addon(onPlan, 'ai', { status });
    await core.basic(onPlan, { status });
    await core.addon(loose, addon.key, { status });
  }
  expect(await core.get('/nonconforming-companies')).toMatchObject({
    total: 2,
    items: [
      { companyId: loose, basePackage: null, violations: [{ rule: 'requires_base_package', addonKey: addon.key }] },
      { companyId: onPlan, basePackage: plan.key, violations: [{ rule: 'allowed_addons', addonKey: 'ai' }] },
    ],
  });
});

test('a deleted product leaves the lists that named it', async () => {
  const [addon, target] = [await core.create('addon'), await core.create('package')];
  const plan = await core.create('package', { allowedAddons: [addon.key], upgradeTargets: [target.key, 'basic'] });
  await core.delete(`/catalog/addons/${addon.id}`);
  await core.delete(`/catalog/packages/${target.id}`);
  await core.create('addon', { key: addon.key });
  expect(await core.get(`/catalog/packages/${plan.id}`)).toMatchObject({
    allowedAddons: [],
    upgradeTargets: ['basic'],
  });
});

test('a scheduled move spares an add-on that has become allowed, and its consent does not cover a new sale', async () => {
  const plan = await core.create('package', { allowedAddons: [] });
  const id = await companyOn({ key: 'basic' });
  for (const key of ['ai', 'market', 'venue']) await core.addon(id, key);
  await core.basic(id, { packageKey: plan.key, dropIncompatibleAddons: true, startsAt: core.clock.in(10) });
  await edit(plan, { allowedAddons: ['ai'] });
  await core.addon(id, 'venue', { status: 'cancelled' });
  await refuseAddon(id, { addonKey: 'venue', startsAt: core.clock.in(20) }, /^allowedAddons/);
  await core.clock.pass(10);
  expect(await addonKeys(id)).toEqual(['ai']);
});
