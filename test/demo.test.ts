import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { seedDemo } from '../seeds/demo.ts';
import { DEMO_IDS, STORY_IDS } from '../seeds/demo-ids.ts';
import { systemContext } from '../src/platform/context.ts';
import { KEYS } from './support/client.ts';
import { startCore } from './support/core.ts';
import { runCli } from './support/process.ts';

function seed(core) {
  return seedDemo(systemContext(core.app.services, 'seedDemo'));
}

test('the two commands take the demo files as they stand', async () => {
  const core = await startCore();
  async function run(...args) {
    const command = runCli(args, { CORE_URL: core.url, CORE_INTERNAL_API_KEY: KEYS.admin });
    expect([await command.exited, command.stderr]).toEqual([0, '']);
    return command.stdout;
  }
  const applied = await run('catalog', 'apply', resolve('seeds/catalog.yaml'), '--yes');
  expect(applied.match(/^[-+~] .*/gm).sort()).toEqual([
    '+ addon ticket_pack',
    '+ module ticketing',
    '+ package arena',
    '+ package club',
    '+ package fringe',
    '+ package theatre',
    '+ resource crew_seats',
    '+ resource stages',
    '+ resource tickets_issued',
  ]);
  expect(await run('import', 'companies', resolve('seeds/companies.csv'))).toBe(
    '30 created, 0 updated, 0 unchanged.\n',
  );
});

test('years after the files were written, the demo tells the same stories', async () => {
  const core = await startCore({ withClock: true });
  await core.clock.set('2030-01-01T23:59:00Z');
  await Promise.all([seed(core), seed(core)]);

  const owned = await Promise.all(Object.values(DEMO_IDS).map(core.entitlements));
  expect(
    owned.map(({ basePackage, addons, enabledModules }) => [basePackage, addons.map(({ key }) => key), enabledModules]),
  ).toEqual([
    ['basic', [], ['basic']],
    [null, ['finance', 'market'], ['finance', 'market', 'ticketing']],
    ['basic', ['ai'], ['ai', 'basic']],
    ['basic', [], ['basic']],
    [null, [], ['ticketing']],
  ]);

  const { companies } = await core.query(`{ companies(first: 50, orderBy: NAME_ASC) { nodes {
    displayName status grants { reason } allowances { used }
    schedule { phases { key status paidUntil endsAt } bookings { operation key at } }
  } } }`);
  const named = (start) => companies.nodes.find(({ displayName }) => displayName.startsWith(start));
  expect(companies.nodes).toHaveLength(30);
  expect(new Set(companies.nodes.map(({ status }) => status))).toEqual(
    new Set(['ACTIVE', 'ARCHIVED', 'DRAFT', 'PENDING_PAYMENT', 'REJECTED', 'SUSPENDED']),
  );
  expect(
    companies.nodes.flatMap(({ displayName, schedule }) =>
      schedule.bookings.map(
        ({ operation, key, at }) => `${displayName.split(' ')[0]} ${operation} ${key} ${at.slice(0, 10)}`,
      ),
    ),
  ).toEqual([
    'Amber CHANGE club 2030-01-25',
    'Amber START touring 2030-02-01',
    'Dancing CANCEL club 2030-01-13',
    'Echoing RESUME theatre 2030-02-15',
    'Humming START arena 2030-01-22',
    'Lantern CHANGE arena 2030-01-21',
    'Origami CHANGE theatre 2030-01-31',
    'Violet CANCEL market 2030-01-27',
    'Wandering START touring 2030-01-08',
    'Whistling PAUSE theatre 2030-01-15',
    'Whistling RESUME theatre 2030-02-26',
  ]);
  expect(named('Flying').schedule.phases).toEqual([
    { key: 'theatre', status: 'ACTIVE', paidUntil: '2029-12-30T00:00:00Z', endsAt: '2030-01-06T00:00:00Z' },
  ]);
  expect(named('Inkwell').grants).toEqual([{ reason: 'SPONSORED' }]);
  expect(named('Jellyfish').allowances).toEqual([{ used: 4 }, { used: 1 }, { used: 2460 }]);
  // Usage beyond a limit is refused without an error, which would leave a bar empty.
  expect(companies.nodes.flatMap(({ allowances }) => allowances.filter(({ used }) => used > 0))).toHaveLength(48);

  expect(await core.entitlements(STORY_IDS.blocked)).toMatchObject({ basePackage: 'club', enabledModules: [] });
  const { company, dashboard } = await core.query(`{
    company(id: "${STORY_IDS.contract}") {
      allowances { limit } grants { requiresPackage }
    }
    dashboard { recurringRevenue { currency monthly } }
  }`);
  expect(company).toMatchObject({ allowances: [{}, {}, { limit: 250_000 }], grants: [{ requiresPackage: true }] });
  expect(dashboard.recurringRevenue.map(({ currency }) => currency)).toEqual(['EUR', 'GBP', 'INR', 'USD']);
  // 60 seats at 48,000 a year.
  expect(dashboard.recurringRevenue).toContainEqual({ currency: 'INR', monthly: 240_000 });
});

test('the free tier is not given to companies that were there before, and displaces no other', async () => {
  const [withCompany, withFallback] = [await startCore(), await startCore()];
  const id = await withCompany.company();
  await withFallback.create('package', { key: 'free', isFallback: true, moduleKeys: ['basic'] });
  await Promise.all([withCompany, withFallback].map(seed));
  expect(await withCompany.entitlements(id)).toMatchObject({ enabledModules: [], entitlementVersion: 1 });
  expect((await withFallback.entitlements(DEMO_IDS.expired)).enabledModules).toEqual(['basic']);
});

test('a catalog entry that exists is left as it is', async () => {
  const core = await startCore();
  await core.create('package', { key: 'club', name: 'Our club', moduleKeys: ['basic'] });
  const before = await core.get('/catalog/file');
  await seed(core);
  const after = await core.get('/catalog/file');
  for (const list of ['modules', 'packages', 'addons'])
    expect(after[list]).toEqual(expect.arrayContaining(before[list]));
  expect((await core.entitlements(STORY_IDS.outgrowing)).enabledModules).toEqual(['basic']);
});

test('a demo that does not fit adds nothing', async () => {
  const core = await startCore();
  await core.create('package', { key: 'arena', isActive: false, moduleKeys: ['basic'] });
  const before = await core.get('/catalog/file');
  await expect(seed(core)).rejects.toThrow(/^the demo does not fit this database, so none of it was added: .*arena/);
  expect(await core.get('/catalog/file')).toEqual(before);
  expect((await core.get('/companies')).total).toBe(0);
});
