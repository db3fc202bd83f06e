import { expect, test } from 'vitest';
import { useCore } from './support/core.ts';

const core = useCore({ withClock: true });

const owned = (...ids) =>
  Promise.all(
    ids.map(async (id) => {
      const { enabledModules, entitlementVersion } = await core.entitlements(id);
      return [entitlementVersion, ...enabledModules].join(' ');
    }),
  );

async function holderOf(addon) {
  const id = await core.company();
  await core.addon(id, addon.key);
  return id;
}

test('new_assignments leaves holders on what they bought until they are moved', async () => {
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const path = `/catalog/addons/${addon.id}`;
  const [first, second, returning] = [await holderOf(addon), await holderOf(addon), await holderOf(addon)];
  await core.put(`${path}/modules`, { moduleKeys: ['venue'], applyTo: 'new_assignments' });
  await core.patch(path, { ...(await core.get(path)), name: 'Sent back' });
  await core.addon(second, addon.key, { source: 'renewal' });
  await core.addon(returning, addon.key, { status: 'cancelled' });
  await core.addon(returning, addon.key);
  expect(await owned(first, second, returning, await holderOf(addon))).toEqual(['2 ai', '3 ai', '4 venue', '2 venue']);
  expect(
    (await core.query(`{ company(id: "${first}") { addons { earlierModules { key } } } }`)).company.addons,
  ).toEqual([{ earlierModules: [{ key: 'ai' }] }]);

  await core.expectFailure('POST', `${path}/migrate-holders`, { companyId: '' }, 400, 'companyId cannot be null');
  expect(await core.post(`${path}/migrate-holders`, { companyId: first })).toMatchObject({
    affectedCompanies: 1,
    modulesLost: ['ai'],
  });
  expect(await owned(first, second)).toEqual(['3 venue', '3 ai']);
  expect((await core.post(`${path}/migrate-holders`)).affectedCompanies).toBe(1);
  expect(await owned(first, second)).toEqual(['3 venue', '4 venue']);
});

test('a module that only earlier holders have can be switched off, but not deleted', async () => {
  const module = await core.create('module');
  const addon = await core.create('addon', { moduleKeys: [module.key] });
  const id = await holderOf(addon);
  await core.patch(`/catalog/addons/${addon.id}`, { moduleKeys: [], applyTo: 'new_assignments' });
  await core.expectFailure('DELETE', `/catalog/modules/${module.id}`, undefined, 409, /earlier mapping/);
  await core.patch(`/catalog/modules/${module.id}`, { isActive: false });
  expect(await owned(id)).toEqual(['3']);
});

test('a dry run says what the change would do, and writes nothing', async () => {
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const ids = await Promise.all(Array.from({ length: 12 }, () => holderOf(addon)));
  await core.addon(ids[0], addon.key, { endsAt: core.clock.in(5) });
  await core.clock.pass(5);
  const path = `/catalog/addons/${addon.id}`;
  const rows = () => core.sql('select (select count(*) from entitlement_history), stamp from catalog_stamp');
  const before = await rows();

  const impact = await core.patch(`${path}?dryRun=true`, { moduleKeys: ['venue'] });
  const modules = { modulesGained: ['venue'], modulesLost: ['ai'] };
  expect(impact).toEqual({
    affectedCompanies: 11,
    ...modules,
    sample: Array(10).fill({ companyId: expect.any(String), displayName: 'Acme', ...modules, limitsChanged: [] }),
    warnings: [],
  });
  const created = await core.send(
    'POST',
    '/catalog/modules?dryRun=TRUE',
    { key: 'ghost', name: 'G', type: 'addon' },
    { 'idempotency-key': 'k' },
  );
  expect([created.status, created.data.affectedCompanies]).toEqual([200, 0]);
  const query = `mutation { previewSetAddonModules(id: "${addon.id}", input: { moduleKeys: [], applyTo: NEW_ASSIGNMENTS }) { affectedCompanies } }`;
  expect(await core.query(query)).toEqual({ previewSetAddonModules: { affectedCompanies: 0 } });
  await core.expectFailure('DELETE', `${path}?dryRun=true`, undefined, 409, /assigned to companies/);
  await core.expectFailure('PATCH', `${path}?dryRun=yes`, { moduleKeys: [] }, 400, /dryRun must be true or false/);
  await core.expectFailure(
    'POST',
    `/companies/${ids[1]}/basic?dryRun=true`,
    { status: 'active' },
    400,
    /unknown query parameter/,
  );
  expect(await rows()).toEqual(before);
  expect((await core.get(path)).modules).toEqual(['ai']);
  expect((await core.patch(`${path}?dryRun=false`, { moduleKeys: ['venue'] })).modules).toEqual(['venue']);
});

test('repeating a change with applyTo all reaches those that it spared', async () => {
  const addon = await core.create('addon', { moduleKeys: ['ai'] });
  const id = await holderOf(addon);
  for (const applyTo of ['new_assignments', 'all'])
    await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['venue'], applyTo });
  expect(await owned(id)).toEqual(['3 venue']);
});
