import { describe, expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { countForOneAndTen } from '../support/statements.ts';
import { feb, jan } from '../support/stories.ts';
import { reasonOf, shopper, useShop } from './shop.ts';

const core = useShop(() => ({ CORE_BLOCK_SUSPENDED: 'true' }));
const PRO = ['basic', 'finance'];
const blocksOf = async ({ path }) => (await core.get(`${path}/blocks`)).items;

async function onPro(fields) {
  const acme = await shopper(core, fields);
  await acme.start('pro');
  return acme;
}

test('a block stops modules and usage, and leaves what was bought', async () => {
  const acme = await onPro();
  await acme.use('seats', 4, 'four');
  await acme.use('seats', 2);
  const block = await acme.block();
  expect(block).toMatchObject({ reason: 'Chargeback', moduleKeys: null, status: 'active', isInForce: true });
  expect(await acme.entitlements()).toMatchObject({ basePackage: 'pro', enabledModules: [], entitlementVersion: 3 });
  expect((await acme.limits()).seats).toBe(10);
  expect([await acme.isListedBy('moduleKey=basic'), await acme.isListedBy('packageKey=pro')]).toEqual([false, true]);
  const flag = await core.fetchJson('POST', '/ofrep/v1/evaluate/flags/finance', { context: { targetingKey: acme.id } });
  expect(flag.value).toBe(false);

  expect(await acme.use('seats', 1, 'refused')).toEqual({ allowed: false, reason: 'blocked', used: 6, remaining: 4 });
  expect(await acme.use('seats', -1)).toMatchObject({ allowed: true, used: 5 });
  expect(await core.post(`${acme.path}/usage/refunds`, { idempotencyKey: 'four' })).toMatchObject({ used: 1 });

  for (const _ of ['once', 'again']) {
    expect(await core.post(`${acme.path}/blocks/${block.id}/lift`, {})).toMatchObject({
      status: 'lifted',
      liftedAt: jan(10),
    });
  }
  expect(await acme.entitlements()).toMatchObject({ enabledModules: PRO, entitlementVersion: 4 });
  expect([(await acme.use('seats', 1, 'refused')).reason, (await acme.use('seats', 1)).reason]).toEqual([
    'blocked',
    null,
  ]);
});

test('a dated block of some modules starts and ends by itself, each with a bump', async () => {
  const acme = await onPro();
  await acme.grant({ moduleKeys: ['finance'] });
  await acme.block({ moduleKeys: ['finance', 'ai'], startsAt: jan(20), endsAt: feb(1) });
  const modulesAt = async (at) => (await core.get(`${acme.path}/entitlements?at=${at}`)).enabledModules;
  const timeline = () => Promise.all([jan(19), jan(20), feb(1)].map(modulesAt));
  expect(await timeline()).toEqual([PRO, ['basic'], PRO]);
  expect((await core.send('GET', `${acme.path}/entitlements`)).headers.get('x-valid-until')).toBe(jan(20));

  await core.clock.set(jan(25));
  expect((await acme.use('seats', 1)).allowed).toBe(true);
  await core.clock.set(feb(2));
  expect(await timeline()).toEqual([PRO, ['basic'], PRO]);
  expect((await acme.changeTypes()).slice(2)).toEqual(['block_updated', 'block_activated', 'block_deactivated']);
  expect([await acme.version(), await blocksOf(acme)]).toMatchObject([6, [{ status: 'expired', isInForce: false }]]);
});

test('a block with an id is safe to repeat, and bad blocks are refused', async () => {
  const [acme, other] = [await onPro(), await onPro()];
  const id = crypto.randomUUID();
  expect(await acme.block({ id })).toEqual(await acme.block({ id }));
  expect(await acme.version()).toBe(3);
  const path = `${acme.path}/blocks`;
  expect(await reasonOf(core.send('POST', path, { id, reason: 'Other' }))).toBe('409 key_reused');
  await core.expectFailure('POST', path, { reason: 'x', moduleKeys: [] }, 400, /^moduleKeys must not be empty/);
  await core.expectFailure('POST', path, { reason: 'x', moduleKeys: ['nope'] }, 404, 'module not found: nope');
  await core.expectFailure('POST', path, { reason: 'x', startsAt: feb(2), endsAt: feb(1) }, 400, /^startsAt/);
  expect(await reasonOf(core.send('POST', path, { reason: 'x', endsAt: jan(9) }))).toBe('409 end_passed');
  await core.expectFailure('POST', path, {}, 400, 'reason is required');
  await core.expectFailure('POST', `${path}/${UNKNOWN_ID}/lift`, {}, 404, 'block not found');
  await core.expectFailure('POST', `${other.path}/blocks/${id}/lift`, {}, 404, 'block not found');
  await core.as('auth').expectFailure('GET', path, undefined, 403, /auth role/);
});

test('the blocks of a page of companies take as many statements as those of one', async () => {
  const block = (id) => core.post(`/companies/${id}/blocks`, { reason: 'x' });
  const [one, ten] = await countForOneAndTen(core, 'blocks { reason } blocksConnection { totalCount }', block);
  expect(ten).toBe(one);
});

describe('with CORE_BLOCK_SUSPENDED', () => {
  const setStatus = ({ path }, status, reason) => core.patch(path, { status, reason });

  test('a suspension makes one block, and only becoming active lifts it', async () => {
    const acme = await onPro();
    await acme.block({ moduleKeys: ['finance'] });
    await core.clock.set(jan(11));
    await setStatus(acme, 'suspended', 'Fraud check');
    await setStatus(acme, 'draft');
    await setStatus(acme, 'suspended');
    expect(await acme.entitlements()).toMatchObject({ enabledModules: [], entitlementVersion: 4 });
    await core.under('/api/v1/admin').post(`${acme.path}/activate`, {});
    expect(await acme.modules()).toEqual(['basic']);
    expect(await blocksOf(acme)).toMatchObject([
      { isForSuspension: true, reason: 'Fraud check', status: 'lifted' },
      { isForSuspension: false, status: 'active' },
    ]);
  });

  test('a company that is created or imported as suspended is blocked', async () => {
    const row = { oldId: 'one', displayName: 'Old', status: 'suspended', package: { key: 'pro' } };
    const existing = await onPro();
    const rows = [row, { id: existing.id, status: 'suspended' }];
    await core.post('/company-imports?dryRun=true', { rows });
    expect(await existing.modules()).toEqual(PRO);
    const imported = (await core.post('/company-imports', { rows })).rows.map(({ companyId }) => companyId);
    for (const id of [(await onPro({ status: 'suspended' })).id, ...imported]) {
      expect(await core.entitlements(id)).toMatchObject({ basePackage: 'pro', enabledModules: [] });
    }
  });

  test('a Core without the setting makes no block, but lifts one', async () => {
    const [acme, other] = [await onPro({ status: 'suspended' }), await onPro()];
    const plain = await startCore({ databaseUrl: core.databaseUrl });
    await plain.patch(acme.path, { status: 'active' });
    await plain.patch(other.path, { status: 'suspended' });
    expect([await acme.modules(), await other.modules()]).toEqual([PRO, PRO]);
  });
});
