import { expect, test } from 'vitest';
import { countForOneAndTen } from './support/statements.ts';
import { apr, customer, feb, jan, mar, useStories } from './support/stories.ts';

const core = useStories();

async function explain({ path }, at) {
  const { modules } = await core.get(`${path}/entitlements/explain${at ? `?at=${at}` : ''}`);
  if (at) {
    const { enabledModules } = await core.get(`${path}/entitlements?at=${at}`);
    expect(modules.filter(({ isEnabled }) => isEnabled).map(({ key }) => key)).toEqual(enabledModules);
  }
  return Object.fromEntries(modules.map(({ key, ...why }) => [key, why]));
}

const block = (acme, body) => core.post(`${acme.path}/blocks`, { reason: 'Chargeback', ...body });
const grant = (acme, body) => core.post(`${acme.path}/grants`, { reason: 'other', ...body });
const remap = ({ id }, moduleKeys, rest) => core.patch(`/catalog/packages/${id}`, { moduleKeys, ...rest });
const pro = { kind: 'package', key: 'pro' };

/** Gives each step a day, and expects each day to be explained afterwards just as it was on that day. */
async function expectRemembered(acme, steps) {
  const told = [];
  for (const [day, step] of Object.entries(steps)) {
    await core.clock.set(day);
    await step?.();
    told.push([day, await explain(acme)]);
  }
  await core.clock.pass(1);
  for (const [day, then] of told) expect({ day, ...(await explain(acme, day)) }).toEqual({ day, ...then });
  return Object.fromEntries(told);
}

test('a pause, an expiry and a late renewal are told as they stood', async () => {
  const acme = await customer(core);
  const on = await expectRemembered(acme, {
    [jan(10)]: null,
    [jan(11)]: () => acme.start('pro', { paidUntil: feb(1) }),
    [jan(12)]: () => acme.pause({ at: jan(15) }),
    [jan(16)]: null,
    [jan(20)]: () => acme.resume(),
    [feb(5)]: null,
    [feb(10)]: () => acme.renew({ paidUntil: mar(1) }),
    [feb(11)]: () => acme.cancel({ at: feb(20) }),
    [feb(21)]: null,
    [feb(22)]: () => acme.start('pro'),
  });
  expect(on[jan(10)].finance.reason).toBe('never_bought');
  expect(on[jan(11)].finance).toMatchObject({ sources: [{ ...pro, until: feb(1) }], enabledUntil: feb(1) });
  expect(on[jan(12)].finance.enabledUntil).toBe(jan(15));
  expect(on[jan(16)].finance).toMatchObject({ reason: 'paused', cause: pro });
  expect(on[feb(5)].finance).toMatchObject({ reason: 'ended', cause: pro, endedAt: feb(1) });
  expect(on[feb(21)].finance).toMatchObject({ reason: 'ended', cause: pro, endedAt: feb(20) });
});

test('a booking shows from when it was made until it was withdrawn, and a trial covers what it covered', async () => {
  const acme = await customer(core);
  const on = await expectRemembered(acme, {
    [jan(10)]: () => acme.start('pro', { paidUntil: feb(1) }),
    [jan(11)]: () => acme.change('max', { at: 'period_end', paidUntil: mar(1) }),
    [jan(12)]: () => acme.cancel({ at: 'period_end' }),
    [jan(13)]: () => acme.withdraw({ restore: true }),
    [jan(14)]: () => acme.withdraw(),
    [jan(15)]: () => acme.change('max', { trial: true }),
    [jan(23)]: null,
    [jan(24)]: () => acme.change('max', { at: 'period_end', paidUntil: mar(1) }),
    [feb(2)]: () => acme.renew({ paidUntil: apr(1) }),
  });
  const ai = [10, 11, 12, 13, 14, 15, 23].map((day) => on[jan(day)].ai.reason);
  expect(ai).toEqual(['never_bought', 'scheduled', 'never_bought', 'scheduled', 'never_bought', null, 'ended']);
  expect(on[jan(15)].finance).toMatchObject({ reason: 'scheduled', cause: pro, startsAt: jan(22) });
  expect(on[jan(24)].basic.enabledUntil).toBe(mar(1));
});

test('grants and blocks count from when they were made, whatever start they name', async () => {
  const acme = await customer(core);
  let [gift, stop] = [];
  const on = await expectRemembered(acme, {
    [jan(10)]: null,
    [jan(11)]: async () => {
      gift = await grant(acme, { moduleKeys: ['venue'], startsAt: jan(1), requiresPackage: true });
    },
    [jan(12)]: () => acme.start('max', { trial: true }),
    [jan(13)]: () => acme.change('pro', { paidUntil: null }),
    [jan(14)]: async () => {
      stop = await block(acme, { moduleKeys: ['finance'], startsAt: jan(1) });
    },
    [jan(15)]: () => core.post(`${acme.path}/blocks/${stop.id}/lift`, {}),
    [jan(16)]: () => core.post(`${acme.path}/grants/${gift.id}/revoke`, {}),
    [jan(17)]: () => block(acme, { startsAt: jan(18), endsAt: jan(19) }),
    [jan(18)]: null,
    [jan(19)]: () => acme.upsert({ addonKey: 'market', status: 'expired', startsAt: jan(1), endsAt: jan(5) }),
  });
  const venue = [10, 11, 12, 13, 16].map((day) => on[jan(day)].venue.reason);
  expect(venue).toEqual(['never_bought', 'package_required', 'package_required', null, 'ended']);
  expect(on[jan(14)].finance).toMatchObject({ reason: 'blocked', block: { id: stop.id }, sources: [pro] });
  const query = `{ company(id: "${acme.id}") {
    moduleExplanations(moduleKey: "finance", at: "${jan(14)}") { id block { status isInForce liftedAt } } } }`;
  expect((await core.query(query)).company.moduleExplanations).toEqual([
    { id: `${acme.id}/finance@${jan(14)}`, block: { status: 'ACTIVE', isInForce: true, liftedAt: null } },
  ]);
});

test('a holder who was moved since had the former package', async () => {
  const old = await core.create('package', { moduleKeys: ['venue'] });
  const acme = await customer(core);
  const on = await expectRemembered(acme, {
    [jan(10)]: () => acme.start(old.key),
    [jan(11)]: () => acme.pause(),
    [jan(12)]: () => core.post(`/catalog/packages/${old.id}/move-holders`, { toPackageKey: 'pro' }),
    [jan(13)]: () => acme.resume(),
  });
  expect(on[jan(10)].venue.sources).toMatchObject([{ key: old.key }]);
  expect(on[jan(11)]).toMatchObject({
    venue: { reason: 'paused', cause: { key: old.key } },
    finance: { reason: 'never_bought' },
  });
});

test('a module that a product gained later was not its gift, and what it lost is not guessed', async () => {
  const plan = await core.create('package', { moduleKeys: ['venue'] });
  const acme = await customer(core);
  await acme.start(plan.key);
  await core.addon(acme.id, 'ai');
  await core.clock.set(jan(11));
  await acme.pause();
  await core.clock.set(jan(12));
  await acme.resume();
  const stop = await block(acme);
  await core.clock.set(jan(13));
  await core.post(`${acme.path}/blocks/${stop.id}/lift`, {});
  await remap(plan, ['ai', 'market']);

  expect(await explain(acme, jan(10))).toMatchObject({
    venue: { isEnabled: true, sources: [] },
    ai: { sources: [{ kind: 'addon', key: 'ai' }] },
    market: { reason: 'never_bought' },
  });
  for (const day of [jan(11), jan(12)])
    expect((await explain(acme, day)).venue).toMatchObject({ reason: 'unknown', cause: null, endedAt: null });
});

test('a pin or a switch of a module that came later does not show', async () => {
  const [on, off] = [await core.create('module'), await core.create('module')];
  const plan = await core.create('package', { moduleKeys: [on.key, off.key] });
  const setActive = ({ id }, isActive) => core.patch(`/catalog/modules/${id}`, { isActive });
  await setActive(off, false);
  const acme = await customer(core);
  await acme.start(plan.key);
  await core.clock.set(jan(11));
  await setActive(off, true);
  await remap(plan, ['venue'], { applyTo: 'new_assignments' });
  await setActive(on, false);
  expect(await explain(acme, jan(10))).toMatchObject({
    [on.key]: { isEnabled: true, sources: [{ key: plan.key }] },
    [off.key]: { reason: 'unknown', sources: [] },
    venue: { reason: 'never_bought' },
  });
  expect(await explain(acme, jan(11))).toMatchObject({
    [on.key]: { reason: 'module_inactive' },
    venue: { reason: 'earlier_mapping' },
  });
});

test('a pause is still told once its history is pruned', async () => {
  const acme = await customer(core);
  await acme.start('pro');
  await acme.pause();
  await core.clock.set(jan(20));
  await acme.resume();
  await core.sql('delete from entitlement_history where company_id = $1 and created_at < $2', [acme.id, jan(15)]);
  expect((await explain(acme, jan(16))).finance).toMatchObject({ reason: 'paused', cause: pro });
});

test('the future is explained as it will be when it comes', async () => {
  const acme = await customer(core);
  await acme.upsert({ packageKey: 'pro', status: 'active' });
  await acme.change('max', { at: feb(1), paidUntil: apr(1) });
  await acme.pause({ at: mar(10) });
  const gift = await grant(acme, { moduleKeys: ['venue'], startsAt: jan(20), endsAt: feb(10) });
  await block(acme, { moduleKeys: ['ai'], startsAt: mar(1), endsAt: mar(5) });
  const days = [jan(15), jan(20), feb(1), feb(10), mar(1), mar(5), mar(10), apr(1)];
  const foretold = Object.fromEntries(await Promise.all(days.map(async (day) => [day, await explain(acme, day)])));
  expect(foretold[mar(1)]).toMatchObject({
    basic: { sources: [{ key: 'max', until: mar(10) }] },
    finance: { reason: 'ended', cause: pro, endedAt: feb(1) },
    venue: { reason: 'ended', cause: { kind: 'grant', key: gift.id }, endedAt: feb(10) },
    ai: { reason: 'blocked', block: { endsAt: mar(5) } },
  });
  expect(await expectRemembered(acme, Object.fromEntries(days.map((day) => [day, null])))).toEqual(foretold);
});

test('it is paged, needs the role that explain needs, and is 404 before the records began', async () => {
  const acme = await customer(core);
  await core.addon(acme.id, 'ai', { endsAt: feb(1) });
  const path = `${acme.path}/entitlements/explain`;
  expect((await core.as('reader').get(`${path}?paged=true&limit=1&at=${mar(1)}`)).items).toMatchObject([
    { key: 'ai', reason: 'ended' },
  ]);
  const { error } = await core.send('GET', `${acme.path}/entitlements?at=${jan(9)}`);
  for (const paged of [false, true])
    await core.expectFailure('GET', `${path}?paged=${paged}&at=${jan(9)}`, undefined, 404, error.message);
  await core.expectFailure('GET', `${path}?at=tuesday`, undefined, 400, /^at must be an ISO 8601 time/);
  await core.as('auth').expectFailure('GET', `${path}?at=${mar(1)}`, undefined, 403, /may not read/);
});

test.each([jan(10), mar(1)])('%s takes as many statements for a page as for one company', async (at) => {
  const fields = `moduleExplanations(at: "${at}") { sources { origin { product { name } } } }`;
  const [one, ten] = await countForOneAndTen(core, fields, core.basic);
  expect(ten).toBe(one);
});
