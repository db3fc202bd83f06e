import { expect, test, vi } from 'vitest';
import { KEYS } from '../support/client.ts';
import { command } from '../support/commands.ts';
import { startCore } from '../support/core.ts';
import { holdLock } from '../support/locks.ts';
import { runCli } from '../support/process.ts';
import { runSql } from '../support/sql.ts';

const LOCK_COMPANY = 'select from company_entitlement_versions where company_id = $1 for update';

async function startWithHolders(count) {
  const core = await startCore();
  const offer = (key, priceMinor, moduleKeys, seats) => ({
    key,
    name: key,
    priceMinor,
    currency: 'USD',
    billingInterval: 'monthly',
    moduleKeys,
    rules: [{ resourceKey: 'seats', value: seats }],
  });
  const packages = [
    offer('old', 10, ['basic', 'finance'], -1),
    { ...offer('new', 20, ['basic', 'venue'], 3), allowedAddons: ['market'] },
  ];
  await core.post('/catalog/apply', {
    catalog: { resources: [{ key: 'seats', name: 'Seats', type: 'limit' }], packages },
  });
  const ids = await Promise.all(Array.from({ length: count }, () => core.company()));
  for (const id of ids) await core.basic(id, { packageKey: 'old' });
  const held = () => Promise.all(ids.map(async (id) => (await core.entitlements(id)).basePackage));
  return { core, ids, held, move: (...args) => command(core, ['catalog', 'move-holders', ...args]) };
}

test('move-holders shows what is lost and who is skipped, asks, and says who is left', async () => {
  const { core, ids, held, move } = await startWithHolders(3);
  await core.addon(ids[2], 'ai');
  const skipped = expect.stringMatching(`${ids[2]} incompatible_addon: .*--drop-incompatible-addons`);
  const shown = [
    'Companies to move from old to new: 2',
    '    - module finance',
    '    + module venue',
    '    ~ seats: unlimited -> 3',
    'Companies skipped: 1',
    skipped,
  ];
  expect(await move('old', 'new', '--dry-run', '--yes')).toMatchObject({ code: 0, out: shown });
  expect(await move('old', 'new')).toMatchObject({ code: 1, out: shown, err: [expect.stringContaining('--yes')] });
  expect(await held()).toEqual(['old', 'old', 'old']);

  const some = await move('old', 'new', '--yes', '--company', ids[0], '--company', ids[2]);
  expect([some.code, ...some.out.slice(-3)]).toEqual([0, 'Companies moved: 1', 'Companies left on old: 1', skipped]);
  expect(await held()).toEqual(['new', 'old', 'old']);

  const rest = await move('old', 'new', '--yes', '--reprice', '--drop-incompatible-addons', '--reason', 'Retired');
  expect(rest.out.slice(-2)).toEqual(['Companies moved: 2', 'Companies left on old: 0']);
  expect((await core.get(`/companies/${ids[2]}/schedule`)).phases).toMatchObject([
    { key: 'new', price: { priceMinor: 20 } },
  ]);
  expect((await core.history(ids[1]))[0].reason).toBe('Retired');
});

test('move-holders calls again for a company that was locked', async () => {
  const { core, ids, held } = await startWithHolders(2);
  const lock = await holdLock(core.databaseUrl, LOCK_COMPANY, [ids[0]]);
  const run = runCli(['catalog', 'move-holders', 'old', 'new', '--yes'], {
    CORE_URL: core.url,
    CORE_INTERNAL_API_KEY: KEYS.admin,
  });
  await vi.waitUntil(() => run.stderr, { timeout: 20_000 });
  await lock.release();
  expect([await run.exited, run.stderr]).toEqual([0, '… 1 moved, 1 to go\n']);
  expect(run.stdout).toContain('Companies moved: 2');
  expect(await held()).toEqual(['new', 'new']);
});

test('move-holders names a package that it cannot find', async () => {
  const { move } = await startWithHolders(0);
  for (const keys of [
    ['gone', 'new'],
    ['old', 'gone'],
  ])
    expect(await move(...keys)).toMatchObject({ code: 1, err: ['platform-core: package not found: gone'] });
});

function blockSuspended(core, ...options) {
  const run = runCli(['block-suspended', ...options], { DATABASE_URL: core.databaseUrl });
  return run.exited.then((code) => [code, ...run.stdout.trim().split('\n')]);
}

test('block-suspended blocks each suspended company once, until it is active', async () => {
  const core = await startCore();
  const row = (status, n) => ({ oldId: `${status}-${n}`, displayName: 'A', status, package: { key: 'basic' } });
  const rows = [row('active', 0), ...Array.from({ length: 60 }, (_, n) => row('suspended', n))];
  const [active, ...suspended] = (await core.post('/company-imports', { rows })).rows.map(({ companyId }) => companyId);
  const [id] = suspended.sort();
  const erased = await core.company({ status: 'archived' });
  await core.post(`/companies/${erased}/erase`, { reason: 'Asked for it' });
  await runSql(core.databaseUrl, `update companies set status = 'suspended' where id = '${erased}'`);

  expect(await blockSuspended(core, '--dry-run')).toEqual([0, ...suspended, 'Companies that would be blocked: 60']);
  expect(await blockSuspended(core)).toEqual([0, ...suspended, 'Companies blocked: 60']);
  expect(await blockSuspended(core)).toEqual([0, 'Companies blocked: 0']);
  expect(await core.entitlements(id)).toMatchObject({
    basePackage: 'basic',
    enabledModules: [],
    entitlementVersion: 3,
  });
  expect((await core.get(`/audit?entityType=block&companyId=${id}`)).items).toMatchObject([
    { action: 'blockSuspended' },
  ]);
  await core.patch(`/companies/${id}`, { status: 'active' });
  for (const own of [id, active]) expect((await core.entitlements(own)).enabledModules).toEqual(['basic']);
});

test('block-suspended spares a company that becomes active while it waits for the lock', async () => {
  const core = await startCore();
  const id = await core.company({ status: 'suspended' });
  const lock = await holdLock(core.databaseUrl, LOCK_COMPANY, [id]);
  const run = blockSuspended(core);
  await lock.waiters();
  await lock.client.query(`update companies set status = 'active', is_active = true where id = $1`, [id]);
  await lock.client.query('commit');
  expect(await run).toEqual([0, 'Companies blocked: 0']);
});
