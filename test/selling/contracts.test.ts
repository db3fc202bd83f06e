import { expect, test } from 'vitest';
import { apr, feb, jan, mar } from '../support/stories.ts';
import { rules, shopper, useShop } from './shop.ts';

const core = useShop();
const override = (amounts) => ({ rules: rules(amounts, { override: true }) });

test("an override takes the place of the package's rule, higher or lower, and the rest stack with it", async () => {
  const acme = await shopper(core);
  await acme.start('pro');
  const { id } = await acme.grant(override({ seats: 4, reports: 1000 }));
  expect(await acme.limits()).toEqual({ seats: 4, reports: 1000, storage: 50 });
  const { key: addonKey } = await core.create('addon', { rules: rules({ seats: 3 }) });
  await acme.start(undefined, { addonKey });
  await acme.grant({ rules: rules({ seats: 1 }) });
  await acme.change('max', { paidUntil: null });
  const { limit, sources } = await acme.allowance('seats');
  expect([limit, sources.map(({ value }) => value).sort()]).toEqual([8, [1, 3, 4]]);
  await core.post(`${acme.path}/grants/${id}/revoke`, {});
  expect((await acme.limits()).seats).toBe(34);
});

test('under replace, neither a resume nor a later grant displaces an override', async () => {
  const acme = await shopper(core);
  await acme.start('pro');
  await acme.grant(override({ storage: 20 }));
  await acme.pause();
  await core.clock.set(jan(15));
  await acme.resume();
  await acme.grant({ rules: rules({ storage: 99 }) });
  expect((await acme.limits()).storage).toBe(20);
});

test('of two overrides the later start wins, and then the newer', async () => {
  const acme = await shopper(core);
  await acme.grant({ ...override({ seats: 1 }), startsAt: jan(5) });
  await acme.grant({ ...override({ seats: 2 }), startsAt: jan(2) });
  expect((await acme.limits()).seats).toBe(1);
  for (const seats of [3, 4, 5, 6]) {
    await acme.grant({ ...override({ seats }), startsAt: jan(5) });
    expect((await acme.limits()).seats).toBe(seats);
  }
});

test('an override is only for a grant, and is no top-up', async () => {
  const { path } = await shopper(core);
  const both = { reason: 'other', rules: rules({ reports: 1 }, { override: true, oneTime: true }) };
  await core.expectFailure('POST', `${path}/grants`, both, 400, 'rules[0].override cannot be sent with oneTime');
  await core.expectFailure(
    'PATCH',
    await core.pathOf('pro'),
    override({ seats: 1 }),
    400,
    'rules[0].override is only for a grant',
  );
});

test('a grant that requires a package stops with the contract, and comes back with a late renewal', async () => {
  await core.edit('free', { isFallback: true });
  const acme = await shopper(core);
  const grant = await acme.grant({ ...override({ seats: 50 }), moduleKeys: ['market'], requiresPackage: true });
  const gives = async () => {
    const { isInForce } = await core.get(`${acme.path}/grants/${grant.id}`);
    return [isInForce, (await acme.modules()).includes('market'), (await acme.limits()).seats];
  };
  expect([grant.isInForce, await gives()]).toEqual([false, [false, false, 2]]);
  await acme.start('max', { trial: true });
  expect(await gives()).toEqual([false, false, 30]);
  await acme.change('pro', { paidUntil: feb(1) });
  expect(await gives()).toEqual([true, true, 50]);
  await acme.change('max', { trial: true, allowRepeatTrial: true });
  expect(await gives()).toEqual([true, true, 50]);
  await core.clock.set(feb(5));
  expect(await gives()).toEqual([false, false, 2]);
  await acme.renew({ paidUntil: mar(1) });
  expect(await gives()).toEqual([true, true, 50]);
});

test('a top-up that waits for a package is not refilled by the wait', async () => {
  await core.edit('free', { isFallback: true });
  const acme = await shopper(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.grant({ rules: rules({ reports: 50 }, { oneTime: true }), requiresPackage: true });
  await acme.use('reports', 130);
  await core.clock.set(feb(15));
  expect(await acme.use('reports', 1)).toMatchObject({ allowed: true, remaining: 4 });
  await acme.renew({ paidUntil: apr(1) });
  expect(await acme.allowance('reports')).toMatchObject({ limit: 120, remaining: 119 });
});
