import { expect, test } from 'vitest';
import { change } from '../src/features/ledger/change.ts';
import { sweep } from '../src/features/ledger/upkeep/sweep.ts';
import { upsertCompanyAddon } from '../src/features/subscriptions/upserts/upsert.ts';
import { systemContext } from '../src/platform/context.ts';
import { useCore } from './support/core.ts';
import { holdLock } from './support/locks.ts';

const a = useCore({ withClock: true });
const b = useCore(() => ({ databaseUrl: a.databaseUrl }));
const either = (index) => (index % 2 ? a : b);
const range = (length, from = 0) => Array.from({ length }, (_, index) => index + from);

test('20 parallel upserts on two instances leave one row and gapless versions', async () => {
  const id = await a.company();
  const results = await Promise.all(
    range(20).map((index) => either(index).addon(id, 'ai', { externalReference: `r${index}` })),
  );
  expect(results.map((result) => result.entitlementVersion).sort((x, y) => x - y)).toEqual(range(20, 2));
  expect((await a.history(id)).map((entry) => entry.entitlementVersion).reverse()).toEqual(range(20, 2));
  expect(await a.sql('select from company_addons where company_id = $1', [id])).toHaveLength(1);
});

test('one version never has two bodies, and an acknowledged write is seen everywhere', async () => {
  const addon = await a.create('addon');
  const ids = await Promise.all(range(3).map(() => a.company()));
  const bodies = new Map();
  let writing = true;

  async function read(instance, id) {
    const { text, data } = await instance.send('GET', `/companies/${id}/entitlements`);
    const version = `${id} ${data.entitlementVersion}`;
    expect(text).toBe(bodies.get(version) ?? text);
    bodies.set(version, text);
    return data.entitlementVersion;
  }
  const readers = range(6).map(async (index) => {
    for (let last = 0; writing; ) {
      const version = await read(either(index), ids[index % 3]);
      expect(version).toBeGreaterThanOrEqual(last);
      last = version;
    }
  });
  const upserts = ids.map(async (id) => {
    for (const step of range(30)) {
      const term = { startsAt: null, endsAt: a.clock.in(1 + (step % 3)), status: step % 5 ? 'active' : 'paused' };
      const { entitlementVersion } = await either(step).addon(id, step % 2 ? addon.key : 'ai', term);
      expect(await read(either(step + 1), id)).toBeGreaterThanOrEqual(entitlementVersion);
    }
  });
  const edits = async () => {
    for (const step of range(20)) {
      await either(step).put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: step % 2 ? ['venue'] : ['market'] });
      await a.clock.pass(1);
    }
  };
  await Promise.all([...upserts, edits()]).finally(() => {
    writing = false;
  });
  await Promise.all(readers);
  expect(bodies.size).toBeGreaterThan(60);
});

test('companies that subscribe during a mapping change all end up on the new mapping', async () => {
  const addon = await a.create('addon', { moduleKeys: ['ai'] });
  const ids = await Promise.all(range(40).map(() => a.company()));
  const subscribe = (some) => some.map((id, index) => either(index).addon(id, addon.key));
  await Promise.all([
    ...subscribe(ids.slice(0, 20)),
    b.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['venue'] }),
    ...subscribe(ids.slice(20)),
  ]);
  for (const id of ids) expect((await a.entitlements(id)).enabledModules).toEqual(['venue']);
});

test('two sweeps and many readers settle each end exactly once', async () => {
  const ids = await Promise.all(range(30).map(() => a.company()));
  await Promise.all(ids.map((id) => a.basic(id, { endsAt: a.clock.in(5) })));
  await a.clock.pass(5);
  const sweeps = [a, b].map((instance) => sweep(systemContext(instance.app.services)));
  const reads = await Promise.all([...ids, ...ids, ...ids].map((id, index) => either(index).entitlements(id)));
  await Promise.all(sweeps);
  expect(new Set(reads.map((read) => `${read.hasBasic} ${read.entitlementVersion}`))).toEqual(new Set(['false 3']));
  expect(await a.sql('select from entitlement_history where company_id = any($1)', [ids])).toHaveLength(60);
});

test('upserts that share a commit neither wait for nor fail with one another', async () => {
  const [locked, refused, broken, ...others] = await Promise.all(range(12).map(() => a.company()));
  await a.sql(`alter table company_addons add check (company_id <> '${broken}')`);
  const lock = await holdLock(
    a.databaseUrl,
    'select from company_entitlement_versions where company_id = $1 for update',
    [locked],
  );
  const context = systemContext(a.app.services);
  const upsert = (companyId, input = { addonKey: 'ai', status: 'active' }) =>
    change(context, companyId, (account) => upsertCompanyAddon(account, context, input)).then(
      ({ entitlements }) => entitlements.entitlementVersion,
      (error) => error.code,
    );

  // Called in one tick, which HTTP could not promise.
  const waiting = upsert(locked);
  const results = [upsert(refused, { addonKey: 'nope' }), upsert(broken), ...others.map((id) => upsert(id))];
  expect(await Promise.all(results)).toEqual(['not_found', '23514', ...others.map(() => 2)]);
  await lock.release();
  expect(await waiting).toBe(2);
});

test('reads that wait for one locked company hold up no other that is due', async () => {
  const [locked, other] = [await a.company(), await a.company()];
  for (const id of [locked, other]) await a.basic(id, { endsAt: a.clock.in(5) });
  await a.clock.pass(5);
  const lock = await holdLock(
    a.databaseUrl,
    'select from company_entitlement_versions where company_id = $1 for update',
    [locked],
  );
  const waiting = [];
  for (const _ of range(6)) {
    waiting.push(a.entitlements(locked));
    await a.fetchJson('GET', '/ready');
  }
  expect((await a.entitlements(other)).entitlementVersion).toBe(3);
  await lock.release();
  expect((await Promise.all(waiting)).map(({ hasBasic }) => hasBasic)).toEqual(Array(6).fill(false));
});
