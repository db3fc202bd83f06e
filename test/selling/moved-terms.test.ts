import { expect, test } from 'vitest';
import { apr, feb, jan, mar } from '../support/stories.ts';
import { price, retiring } from './retiring.ts';
import { reasonOf, shopper, useShop } from './shop.ts';

const core = useShop();

async function explain(acme, moduleKey, at) {
  const { modules } = await core.get(
    `${acme.path}/entitlements/explain?moduleKey=${moduleKey}${at ? `&at=${at}` : ''}`,
  );
  return modules[0];
}

test("an unpriced term's periods keep their interval, and a new price keeps the former key", async () => {
  const old = await retiring(core);
  const { key: toPackageKey } = await core.create('package', price(990, 'USD', 'yearly'));
  const acme = await shopper(core);
  await core.post('/company-imports', { rows: [{ id: acme.id, package: { key: old.key, endsAt: feb(1) } }] });
  expect((await old.move({ toPackageKey, reprice: true })).skipped).toMatchObject([{ reason: 'no_such_price' }]);
  await old.move({ toPackageKey });
  const renew = async () => (await acme.renew({ packageKey: old.key, periods: 1 })).phases[0].paidUntil;
  expect(await renew()).toBe(mar(1));
  await acme.change(undefined, { price: price(80, 'USD', 'monthly') });
  expect(await renew()).toBe(apr(1));
});

test.each([
  ['has a monthly price', { ...price(990, 'USD', 'yearly'), prices: [price(99, 'USD', 'monthly')] }],
  ['has no price', { billingInterval: 'yearly' }],
])('a moved monthly term with no price stays monthly in a new region, if the yearly package %s', async (_, fields) => {
  const old = await retiring(core);
  const { key: toPackageKey } = await core.create('package', fields);
  const acme = await shopper(core);
  await core.post('/company-imports', { rows: [{ id: acme.id, package: { key: old.key, endsAt: feb(1) } }] });
  await old.move({ toPackageKey });
  await acme.change(undefined, { region: 'FR' });
  expect((await acme.renew({ packageKey: old.key, periods: 1 })).phases).toMatchObject([{ paidUntil: mar(1) }]);
});

test('a change of region that buys a year of the new package makes the term yearly', async () => {
  const old = await retiring(core);
  const { key: toPackageKey } = await core.create('package', { billingInterval: 'yearly' });
  const acme = await old.holder();
  await old.move({ toPackageKey });
  await acme.change(undefined, { region: 'FR', periods: 1 });
  expect((await acme.renew({ periods: 1 })).phases).toMatchObject([{ paidUntil: '2032-01-10T00:00:00Z' }]);
});

test('a withdrawn booking of the former package does not bar the late renewal of the moved term', async () => {
  const old = await retiring(core);
  const acme = await old.holder({ paidUntil: jan(12) });
  await old.move();
  await core.clock.set(jan(14));
  await acme.start(old.key, { at: jan(20) });
  await acme.withdraw();
  expect((await acme.renew({ packageKey: old.key, paidUntil: mar(1) })).phases).toMatchObject([{ key: 'pro' }]);
});

test.each(['cancelled', 'inactive', 'paused'])('an upsert to %s by the former key is refused', async (status) => {
  const old = await retiring(core);
  const acme = await old.holder();
  await old.move();
  const upsert = (packageKey) => core.send('POST', `${acme.path}/basic`, { packageKey, status });
  expect(await reasonOf(upsert(old.key))).toBe('409 package_moved');
  expect(await acme.entitlements()).toMatchObject({ basePackage: 'pro', entitlementVersion: 3 });
  await upsert('pro');
  expect(await acme.entitlements()).toMatchObject({ basePackage: null });
  await acme.cancel();
  expect((await upsert(old.key)).status).toBe(200);
});

test('a renewal of a package that the company never had points to the package that it holds', async () => {
  const old = await retiring(core);
  const acme = await old.holder();
  const { error } = await core.send('POST', `${acme.path}/subscription/renew`, { packageKey: 'pro', periods: 1 });
  expect(error).toMatchObject({ reason: 'not_renewable', message: expect.stringContaining(`${old.key} is held`) });
});

test('explain names the retired package as what gave a module that the move took away', async () => {
  const old = await retiring(core);
  const acme = await old.holder({ paidUntil: feb(1) });
  const { key: toPackageKey } = await core.create('package', { moduleKeys: [] });
  await core.clock.set(jan(11));
  const [lost] = (await old.move({ toPackageKey })).modulesLost;
  const { modules } = await core.get(`${acme.path}/entitlements/explain?moduleKey=${lost}`);
  expect(modules).toMatchObject([{ reason: 'ended', endedAt: jan(11), cause: { kind: 'package', key: old.key } }]);
});

test('a move to a package that was already booked changes nothing that explain says of the past', async () => {
  const old = await retiring(core);
  const acme = await old.holder();
  await acme.change('pro', { at: 'period_end', paidUntil: mar(1) });
  await core.clock.set(jan(12));
  await old.move();
  await core.clock.set(jan(14));
  expect(await explain(acme, 'finance', jan(11))).toMatchObject({
    reason: 'scheduled',
    cause: { key: 'pro' },
    startsAt: feb(1),
  });
  for (const at of [undefined, jan(13), apr(1)])
    expect(await explain(acme, 'market', at)).toMatchObject({
      reason: 'ended',
      cause: { key: old.key },
      endedAt: jan(12),
    });
});

test('a term that lapsed before its move gave only the old package, and one that lapsed after gave the new', async () => {
  const old = await retiring(core);
  const [before, after] = [await old.holder({ paidUntil: jan(11) }), await old.holder({ paidUntil: jan(13) })];
  await core.clock.set(jan(12));
  await old.move();
  await core.clock.set(jan(14));
  const ended = (key, endedAt) => ({ reason: 'ended', cause: { key }, endedAt });
  expect(await explain(before, 'finance')).toMatchObject({ reason: 'never_bought' });
  expect(await explain(before, 'market')).toMatchObject(ended(old.key, jan(11)));
  expect(await explain(before, 'basic')).toMatchObject(ended(old.key, jan(11)));
  expect(await explain(after, 'finance')).toMatchObject(ended('pro', jan(13)));
  expect(await explain(after, 'market')).toMatchObject(ended(old.key, jan(12)));
  expect(await explain(after, 'basic')).toMatchObject(ended('pro', jan(13)));
});

test('explain names the end of a moved term that no version shows, after an import or under a block', async () => {
  const old = await retiring(core);
  const [imported, blocked] = [await shopper(core), await old.holder({ paidUntil: jan(15) })];
  await core.post('/company-imports', {
    rows: [{ id: imported.id, package: { key: old.key, startsAt: jan(1), endsAt: jan(5) } }],
  });
  expect(await old.move()).toMatchObject({ moved: 2 });
  await core.clock.set(jan(12));
  await core.post(`${blocked.path}/blocks`, { reason: 'Unpaid' });
  await core.clock.set(jan(16));
  expect(await explain(imported, 'basic')).toMatchObject({ reason: 'ended', cause: { key: old.key }, endedAt: jan(5) });
  expect(await explain(imported, 'finance')).toMatchObject({ reason: 'never_bought' });
  expect(await explain(blocked, 'finance')).toMatchObject({ reason: 'ended', cause: { key: 'pro' }, endedAt: jan(15) });
});
