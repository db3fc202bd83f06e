import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SETTINGS } from '../support/client.ts';
import { useCore } from '../support/core.ts';
import { serveProcess } from '../support/process.ts';
import { clientFor, startRelay } from '../support/relay.ts';

const core = useCore();

async function cachingClient(options, target = core) {
  const relay = await startRelay(target.url);
  const client = clientFor(relay, { cache: true, retries: 0, ...options });
  const isCached = (id) => relay.isQuietDuring(() => client.entitlements(id));
  const untilCached = (id) => vi.waitUntil(() => isCached(id), { timeout: 20_000 });
  const id = await core.company();
  await untilCached(id);
  return { relay, client, id, isCached, untilCached };
}

test('a check comes from memory, and follows a change that another makes', async () => {
  const { client, id, untilCached } = await cachingClient();
  await core.addon(id, 'ai');
  await expect.poll(() => client.hasModule(id.toUpperCase(), 'AI'), { timeout: 1500 }).toBe(true);
  await untilCached(id);
  const cached = await client.entitlements(id);
  expect(cached).toEqual(await core.entitlements(id));
  expect(() => cached.enabledModules.push('finance')).toThrow();
});

test('it reads its own writes, whether or not the stream has told of them', async () => {
  const { client, relay, id } = await cachingClient();
  relay.streams[0].hold();
  await client.start(id, { addonKey: 'ai' });
  expect(await client.hasModule(id, 'ai')).toBe(true);
  relay.spoil('drop');
  await expect(client.cancel(id, { addonKey: 'ai' })).rejects.toMatchObject({ code: 'unreachable' });
  expect(await client.hasModule(id, 'ai')).toBe(false);
  await client.graphql(`mutation { startSubscription(companyId: "${id}", input: { addonKey: "ai" }) { companyId } }`);
  expect(await client.hasModule(id, 'ai')).toBe(true);
});

test('it reads its own blocks, lifts and moves of holders, with no word from the stream', async () => {
  const { client, relay, id, untilCached } = await cachingClient();
  const old = await core.create('package', { moduleKeys: ['ai'] });
  await client.start(id, { packageKey: old.key });
  await untilCached(id);
  relay.streams[0].hold();
  const block = await client.createBlock(id, { reason: 'Chargeback' });
  expect(await client.hasModule(id, 'ai')).toBe(false);
  await client.liftBlock(id, block.id);
  expect(await client.hasModule(id, 'ai')).toBe(true);
  await client.moveHolders(old.id, { toPackageKey: 'basic' });
  expect(await client.hasModule(id, 'ai')).toBe(false);
});

test("it follows another's block and lift, and the marking of a fallback", async () => {
  const { client, id, untilCached } = await cachingClient();
  async function expectToFollow(hasAi) {
    await expect.poll(() => client.hasModule(id, 'ai'), { timeout: 4000 }).toBe(hasAi);
    await untilCached(id);
  }
  const free = await core.create('package', { moduleKeys: ['ai'] });
  const mark = (isFallback) => core.patch(`/catalog/packages/${free.id}`, { isFallback });
  onTestFinished(() => mark(false));
  await untilCached(id);
  await mark(true);
  await expectToFollow(true);
  const block = await core.post(`/companies/${id}/blocks`, { reason: 'Chargeback' });
  await expectToFollow(false);
  await core.post(`/companies/${id}/blocks/${block.id}/lift`, {});
  await expectToFollow(true);
});

test('an entry ends when a scheduled block starts, with no word from Core', async () => {
  const { client, relay, id, untilCached } = await cachingClient();
  await client.start(id, { addonKey: 'ai' });
  const startsAt = Date.now() + 3000;
  await client.createBlock(id, { reason: 'Unpaid', startsAt: new Date(startsAt).toISOString() });
  await untilCached(id);
  expect(await client.hasModule(id, 'ai')).toBe(true);
  relay.streams[0].hold();
  await sleep(startsAt - Date.now() + 5);
  expect(await client.hasModule(id, 'ai')).toBe(false);
});

test('an entry ends with the term, with no word from Core, whatever the wall clock says', async () => {
  const { client, relay, id, untilCached } = await cachingClient();
  const endsAt = Date.now() + 3000;
  await core.addon(id, 'ai', { endsAt: new Date(endsAt).toISOString() });
  await expect.poll(() => client.hasModule(id, 'ai')).toBe(true);
  await untilCached(id);
  relay.streams[0].hold();
  const left = endsAt - Date.now();
  const wallClock = vi.spyOn(Date, 'now').mockReturnValue(endsAt - 3_600_000);
  onTestFinished(() => wallClock.mockRestore());
  await sleep(left + 5);
  expect(await client.hasModule(id, 'ai')).toBe(false);
});

test('a slow answer that the stream has overtaken is not kept, and a version never goes back', async () => {
  const { client, relay, id: witness, isCached } = await cachingClient();
  for (const isOvertakenByRead of [false, true]) {
    const id = await core.company();
    const holding = relay.holdNext();
    const slow = client.entitlements(id);
    const release = await holding;
    await core.addon(id, 'ai');
    await core.addon(witness, 'ai', { quantity: 2 + Number(isOvertakenByRead) });
    await expect.poll(() => isCached(witness)).toBe(false);
    if (isOvertakenByRead) await client.entitlements(id);
    release();
    expect((await slow).entitlementVersion).toBe(isOvertakenByRead ? 2 : 1);
    expect((await client.entitlements(id)).entitlementVersion).toBe(2);
  }
});

test('a stream that is silent, or flows late, is not believed past five seconds, and a sound one is', async () => {
  const errors = [];
  const options = { onStreamError: ({ message }) => errors.push(message) };
  const [silent, late, sound] = [await cachingClient(options), await cachingClient(options), await cachingClient()];
  silent.relay.streams[0].hold();
  late.relay.streams[0].lagBy(4000);
  await core.addon(silent.id, 'ai');
  expect(await silent.client.hasModule(silent.id, 'ai')).toBe(false);
  await sleep(5000);
  expect(await silent.client.hasModule(silent.id, 'ai')).toBe(true);
  await expect.poll(() => errors).toEqual(Array(2).fill("Core's heartbeat is late"));
  await silent.untilCached(silent.id);
  expect([await sound.isCached(sound.id), sound.relay.streams.length]).toEqual([true, 1]);
});

test('a check is never older than a schedule that was read before it', async () => {
  const { client, relay, id } = await cachingClient();
  relay.streams[0].hold();
  await core.addon(id, 'ai');
  await client.schedule(id);
  expect(await client.hasModule(id, 'ai')).toBe(true);
});

test('when Core is killed it throws rather than guess, and it misses nothing from the meantime', async () => {
  const doomed = await serveProcess({ ...SETTINGS, DATABASE_URL: core.databaseUrl });
  const errors = [];
  const { client, relay, id, untilCached } = await cachingClient(
    { onStreamError: ({ code }) => errors.push(code) },
    doomed,
  );
  const untouched = await core.company();
  await untilCached(untouched);
  errors.length = 0;
  await doomed.kill('SIGKILL');
  await expect.poll(() => errors.length).toBeGreaterThan(0);
  // It has seen the stream end, without waiting for a heartbeat.
  expect(errors[0]).not.toBe('timeout');
  await expect(client.hasModule(id, 'ai')).rejects.toMatchObject({ code: 'unreachable' });
  await core.addon(untouched, 'ai');
  relay.target = core.url;
  await untilCached(id);
  expect(await client.hasModule(untouched, 'ai')).toBe(true);
});

test('through slow answers and cut streams, no reader sees a version go back', async () => {
  const { client, relay, id } = await cachingClient();
  let turn = 0;
  relay.onAnswer = () => sleep((turn++ * 7) % 23);
  let [highest, isWriting] = [0, true];
  const readers = [1, 2, 3, 4].map(async () => {
    while (isWriting) {
      const { entitlementVersion } = await client.entitlements(id);
      expect(entitlementVersion).toBeGreaterThanOrEqual(highest);
      highest = entitlementVersion;
      await sleep(1);
    }
  });
  for (let quantity = 1; quantity <= 60; quantity++) {
    await core.addon(id, 'ai', { quantity });
    if (quantity % 25 === 0) relay.streams.at(-1).cut();
    await sleep(quantity % 20);
  }
  isWriting = false;
  await Promise.all(readers);
  await expect.poll(async () => (await client.entitlements(id)).entitlementVersion).toBe(61);
});

test('it keeps the companies that were used last, and no more', async () => {
  const { id: first, isCached } = await cachingClient({ cache: { maxCompanies: 2 } });
  const [second, third] = [await core.company(), await core.company()];
  const hits = [];
  for (const id of [second, first, third, first, second]) hits.push(await isCached(id));
  expect(hits).toEqual([false, true, false, true, false]);
});
