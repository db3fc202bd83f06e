import { expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { queueDrained, startSmtp } from '../support/deliveries.ts';
import { holdLock } from '../support/locks.ts';
import { apr, feb, jan, mar, named } from '../support/stories.ts';
import { price, retiring } from './retiring.ts';
import { reasonOf, rules, shopper, useShop } from './shop.ts';

const core = useShop();
const SEATS = { rules: rules({ seats: 20 }) };

const termsOf = async ({ id }) => (await core.get(`/terms?companyId=${id}`)).items;

test('every term that is held or can be renewed moves and stays the same term, and nobody is revived', async () => {
  const old = await retiring(core, SEATS);
  const inForce = await old.holder({ quantity: 3, region: 'SG' });
  const [leaving, paused, covered, cancelled] = [
    await old.holder(),
    await old.holder(),
    await old.holder(),
    await old.holder(),
  ];
  const [booked, lapsed] = [await old.holder({ at: jan(20) }), await old.holder({ paidUntil: jan(11) })];
  await leaving.cancel({ at: 'period_end' });
  await paused.pause({ resumesAt: jan(25) });
  await covered.change('max', { trial: true });
  await cancelled.cancel();
  await core.patch(old.path, { moduleKeys: ['basic'], applyTo: 'new_assignments', lifecycleStatus: 'deprecated' });
  await core.clock.set(jan(12));
  const all = [inForce, leaving, paused, covered, booked, lapsed, cancelled];
  const [terms, versions] = [
    await Promise.all(all.map(termsOf)),
    await Promise.all(all.map(({ version }) => version())),
  ];

  const limitsChanged = expect.arrayContaining([{ resourceKey: 'seats', before: 20, after: 10 }]);
  const answer = {
    moved: 6,
    skipped: [],
    skippedCount: 0,
    remaining: 0,
    modulesGained: ['finance'],
    modulesLost: ['market'],
    limitsChanged,
  };
  expect(await old.move({}, '?dryRun=true')).toEqual(answer);
  expect(await Promise.all(all.map(termsOf))).toEqual(terms);
  expect(await old.move()).toEqual(answer);

  for (const [index, acme] of all.entries()) {
    const moves = acme !== cancelled;
    const renamed = terms[index].map((term) => (moves && term.key === old.key ? { ...term, key: 'pro' } : term));
    expect([await termsOf(acme), await acme.version()]).toEqual([renamed, versions[index] + Number(moves)]);
  }
  expect(await inForce.entitlements()).toMatchObject({ basePackage: 'pro', enabledModules: ['basic', 'finance'] });
  expect((await core.history(inForce.id))[0]).toMatchObject({
    changeType: 'basic_updated',
    entityKey: 'pro',
    payload: { formerKey: old.key },
  });
  expect(named((await leaving.schedule()).bookings)).toEqual(['cancel pro']);
  expect(await old.move()).toMatchObject({ moved: 0, remaining: 0 });
  expect((await core.patch(old.path, { lifecycleStatus: 'archived' })).lifecycleStatus).toBe('archived');

  for (const acme of [inForce, lapsed]) {
    expect((await acme.renew({ packageKey: old.key, paidUntil: mar(1) })).phases).toMatchObject([
      { key: 'pro', paidUntil: mar(1), price: { priceMinor: 99 } },
    ]);
  }
});

test('the specified rows follow, a repair changes nothing, and the package stays on record', async () => {
  const old = await retiring(core, SEATS);
  const [acme, returning] = [await old.holder(), await shopper(core)];
  await returning.start('pro', { paidUntil: feb(1) });
  await returning.change(old.key);
  await old.move();
  for (const { id, path, schedule } of [acme, returning]) {
    const rows =
      'select key, status from company_subscriptions join packages on packages.id = package_id where company_id = $1';
    expect(await core.sql(rows, [id])).toEqual([{ key: 'pro', status: 'active' }]);
    const { phases } = await schedule();
    await core.post(`${path}/entitlements/repair`, {});
    expect((await schedule()).phases).toEqual(phases);
  }
  expect((await core.get(`/audit?companyId=${acme.id}&action=movePackageHolders`)).items[0].changes).toEqual([
    { field: 'key', before: old.key, after: 'pro' },
  ]);
  expect(await reasonOf(core.send('DELETE', old.path))).toBe('409 in_use');
});

test('a whole company is skipped for a provider, an add-on or a missing price', async () => {
  const old = await retiring(core, SEATS);
  const { key: toPackageKey } = await core.create('package', {
    ...price(120, 'USD', 'monthly'),
    prices: [{ ...price(90, 'EUR', 'yearly'), region: 'FR' }],
    allowedAddons: ['venue'],
  });
  const synced = await old.holder({ source: 'billing_sync', externalReference: 'sub_1' });
  const [withAi, french] = [await old.holder(), await old.holder({ region: 'FR', price: price(1, 'EUR', 'yearly') })];
  const swiss = await old.holder({ price: price(1, 'CHF', 'monthly') });
  await withAi.start(undefined, { addonKey: 'ai' });
  await swiss.change(old.key, { at: 'period_end', paidUntil: apr(1) });

  const skipped = ({ id }, reason) => ({ companyId: id, reason });
  const first = await old.move({ toPackageKey, reprice: true });
  expect(first).toMatchObject({ moved: 1, remaining: 0, skippedCount: 3 });
  expect(new Set(first.skipped)).toEqual(
    new Set([
      skipped(synced, 'provider_owned'),
      skipped(withAi, 'incompatible_addon'),
      skipped(swiss, 'no_such_price'),
    ]),
  );
  expect(await termsOf(french)).toMatchObject([{ key: toPackageKey, price: price(90, 'EUR', 'yearly') }]);
  expect(await termsOf(swiss)).toMatchObject([{ key: old.key }, { key: old.key }]);

  expect(
    await old.move({ toPackageKey, dropIncompatibleAddons: true, companyIds: [withAi.id, UNKNOWN_ID] }),
  ).toMatchObject({
    moved: 1,
    skipped: [],
    modulesLost: ['ai', 'basic', 'market'],
  });
  expect(await withAi.entitlements()).toMatchObject({ basePackage: toPackageKey, addons: [], entitlementVersion: 4 });
});

test('a move to itself, to an unknown or an inactive package, or for null companies is refused', async () => {
  const old = await retiring(core, SEATS);
  const path = `${old.path}/move-holders`;
  await core.expectFailure('POST', path, { toPackageKey: old.key }, 400, 'toPackageKey must be another package');
  await core.expectFailure('POST', path, { toPackageKey: 'nope' }, 404, 'package not found: nope');
  await core.expectFailure('POST', path, { toPackageKey: 'pro', companyIds: null }, 400, 'companyIds cannot be null');
  const { key: toPackageKey } = await core.create('package', { isActive: false });
  expect(await reasonOf(core.send('POST', path, { toPackageKey }))).toBe('409 not_on_sale');
});

test('a lapsed term ends no add-on, and displaces no later term of the new package', async () => {
  const old = await retiring(core, SEATS);
  const { key: toPackageKey } = await core.create('package', { allowedAddons: [] });
  const [lapsed, returned] = [await old.holder({ paidUntil: jan(11) }), await old.holder({ paidUntil: jan(11) })];
  const booked = await old.holder({ at: jan(25) });
  for (const acme of [lapsed, booked]) await acme.start(undefined, { addonKey: 'ai' });
  await returned.start(toPackageKey, { at: jan(12), paidUntil: jan(20), quantity: 25 });
  await core.clock.set(jan(21));
  const move = (body) => old.move({ toPackageKey, ...body });
  expect(await move()).toMatchObject({ moved: 1, skippedCount: 2 });
  expect((await move({ dropIncompatibleAddons: true })).modulesLost).toContain('ai');
  expect([await lapsed.modules(), await booked.modules()]).toEqual([['ai'], ['ai']]);
  expect((await returned.renew({ packageKey: toPackageKey, paidUntil: mar(1) })).phases).toMatchObject([
    { quantity: 25 },
  ]);
});

test('an erased company whose term lapsed lately is no holder', async () => {
  const old = await retiring(core, SEATS);
  const acme = await old.holder({ paidUntil: jan(11) });
  await core.clock.set(jan(12));
  await core.patch(acme.path, { status: 'archived' });
  await core.post(`${acme.path}/erase`, {});
  expect(await old.move()).toMatchObject({ moved: 0, skipped: [], remaining: 0 });
});

test('a locked company holds up no other, and remains for the next call', async () => {
  const old = await retiring(core, SEATS);
  const [busy] = [await old.holder(), await old.holder()];
  const lock = await holdLock(
    core.databaseUrl,
    'select from company_entitlement_versions where company_id = $1 for update',
    [busy.id],
  );
  expect(await old.move()).toMatchObject({ moved: 1, remaining: 1 });
  await lock.release();
  expect(await old.move()).toMatchObject({ moved: 1, remaining: 0 });
});

test('a call moves a thousand companies, and what remains leaves out the skipped', async () => {
  const old = await retiring(core, SEATS);
  const rows = Array.from({ length: 1005 }, (_, n) => ({
    oldId: `holder ${n}`,
    displayName: 'Holder',
    package: { key: old.key },
  }));
  while (rows.length > 0) await core.post('/company-imports', { rows: rows.splice(0, 250) });
  const last = await shopper(core, { id: 'ffffffff-ffff-4fff-8fff-ffffffffffff' });
  await last.start(old.key, { source: 'billing_sync', externalReference: 'sub_2' });
  for (const query of ['?dryRun=true', ''])
    expect(await old.move({}, query)).toMatchObject({ moved: 1000, remaining: 5, skippedCount: 1 });
  expect(await old.move()).toMatchObject({ moved: 5, remaining: 0, skipped: [{ companyId: last.id }] });
});

test('a call goes on where the last one stopped, and still finds the holders before that', async () => {
  const old = await retiring(core, SEATS);
  const [low, middle, high] = ['1', '8', 'e'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
  const skippedIds = [low.replace(/0$/, '1'), high.replace(/0$/, '1')];
  for (const id of [low, middle, high]) await (await shopper(core, { id })).start(old.key);
  for (const id of skippedIds)
    await (await shopper(core, { id })).start(old.key, { source: 'billing_sync', externalReference: `sub_${id}` });
  expect(await old.move({ companyIds: [middle] })).toMatchObject({ moved: 1, remaining: 0 });
  const skipped = skippedIds.map((companyId) => ({ companyId, reason: 'provider_owned' }));
  expect(await old.move()).toMatchObject({ moved: 2, remaining: 0, skipped, skippedCount: 2 });
  expect(await old.move()).toMatchObject({ moved: 0, remaining: 0, skipped, skippedCount: 2 });
});

test('a moved customer gets no mail', async () => {
  const smtp = await startSmtp();
  const mailing = await startCore({ withClock: true, settings: smtp.settings });
  const old = await retiring(mailing);
  const acme = await old.holder();
  await queueDrained(mailing.databaseUrl);
  await mailing.patch(acme.path, { billingEmail: 'billing@acme.example' });
  await old.move({ toPackageKey: 'basic' });
  await acme.cancel();
  await queueDrained(mailing.databaseUrl);
  expect(smtp.mails.map(({ text }) => text)).toEqual([expect.stringContaining('is cancelled')]);
});
