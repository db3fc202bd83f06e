import { expect, onTestFinished, test } from 'vitest';
import { customer, feb, jan, mar, useStories } from './support/stories.ts';

const core = useStories();

async function explain({ path }, at) {
  const { modules } = await core.get(`${path}/entitlements/explain${at ? `?at=${at}` : ''}`);
  return Object.fromEntries(modules.map(({ key, ...why }) => [key, why]));
}

const mark = ({ id }, isFallback) => core.patch(`/catalog/packages/${id}`, { isFallback });

async function freeTier() {
  const free = await core.create('package', { moduleKeys: ['basic', 'market'], isFallback: true });
  onTestFinished(() => mark(free, false));
  return free;
}

test('the fallback is a source until a bought package begins', async () => {
  const { key } = await freeTier();
  const acme = await customer(core);
  expect((await explain(acme)).market).toMatchObject({
    sources: [{ kind: 'package', key, until: null }],
    enabledUntil: null,
  });
  await acme.start('pro', { at: feb(1) });
  expect(await explain(acme)).toMatchObject({
    market: { sources: [{ key, until: feb(1) }], enabledUntil: feb(1) },
    basic: { sources: [{ key, until: feb(1) }], enabledUntil: null },
  });
  const foretold = await explain(acme, feb(2));
  expect(foretold.market).toMatchObject({ reason: 'ended', endedAt: feb(1) });
  await core.clock.set(feb(2));
  expect(await explain(acme)).toEqual(foretold);
  expect((await explain(acme, jan(20))).market.sources).toEqual([{ kind: 'package', key, until: feb(1) }]);
});

test('a module that the free tier has too outlasts the package', async () => {
  const { key } = await freeTier();
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  expect(await explain(acme)).toMatchObject({
    basic: { sources: [{ key: 'pro', until: feb(1) }], enabledUntil: null },
    finance: { enabledUntil: feb(1) },
    market: { reason: 'scheduled', cause: { kind: 'package', key }, startsAt: feb(1) },
  });
  expect((await explain(acme, feb(1))).basic.sources).toEqual([{ kind: 'package', key, until: null }]);
});

test("today's fallback is not named for a time when it may have been another", async () => {
  const [first, second] = [await freeTier(), await core.create('package', { moduleKeys: ['basic', 'venue'] })];
  const acme = await customer(core);
  await core.clock.set(jan(11));
  await mark(first, false);
  await mark(second, true);
  onTestFinished(() => mark(second, false));
  expect(await explain(acme, jan(10))).toMatchObject({
    basic: { isEnabled: true, sources: [] },
    market: { isEnabled: true, sources: [] },
    venue: { reason: 'never_bought' },
  });
  expect((await explain(acme, jan(11))).basic.sources).toMatchObject([{ key: second.key }]);
});

test('a block is the reason only for what the company would have, and shortens enabledUntil beforehand', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: mar(1) });
  const body = { reason: 'Chargeback', moduleKeys: ['finance', 'venue'], startsAt: feb(1), endsAt: feb(5) };
  const { id } = await core.post(`${acme.path}/blocks`, body);
  const sources = [{ kind: 'package', key: 'pro', until: mar(1) }];
  expect(await explain(acme)).toMatchObject({
    finance: { isEnabled: true, sources, enabledUntil: feb(1), block: null },
    basic: { enabledUntil: mar(1) },
  });
  await core.clock.set(feb(1));
  expect(await explain(acme)).toMatchObject({
    finance: { isEnabled: false, reason: 'blocked', sources, block: { id, reason: 'Chargeback', endsAt: feb(5) } },
    venue: { reason: 'never_bought', block: null },
    basic: { isEnabled: true },
  });
  await core.clock.set(feb(5));
  expect((await explain(acme)).finance).toMatchObject({ isEnabled: true, enabledUntil: mar(1) });
});

test('a grant that requires a package waits for one, and lasts only as long', async () => {
  const acme = await customer(core);
  const { id } = await core.post(`${acme.path}/grants`, {
    reason: 'other',
    moduleKeys: ['venue'],
    requiresPackage: true,
  });
  const grant = { kind: 'grant', key: id };
  const waiting = { isEnabled: false, reason: 'package_required', cause: grant };
  expect((await explain(acme)).venue).toMatchObject(waiting);
  await acme.start('pro', { at: feb(1), paidUntil: mar(1) });
  expect((await explain(acme)).venue).toMatchObject({ reason: 'scheduled', cause: grant, startsAt: feb(1) });
  await core.clock.set(feb(1));
  expect((await explain(acme)).venue).toMatchObject({ sources: [{ ...grant, until: mar(1) }], enabledUntil: mar(1) });
  await core.clock.set(mar(1));
  expect((await explain(acme)).venue).toMatchObject(waiting);
});
