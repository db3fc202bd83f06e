import { beforeAll, describe, expect, test } from 'vitest';
import { useCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';
import { holdLock } from '../support/locks.ts';
import { customer } from '../support/stories.ts';
import { answeredOrOvertaken, holdCompany } from './helpers.ts';

const core = useCore({ withClock: true });

test.each([
  ['a package', { packageKey: 'basic' }],
  ['an add-on', { addonKey: 'ai' }],
])('a dry run of selling %s to an erased company is refused like the sale', async (_, product) => {
  const acme = await customer(core);
  await core.patch(acme.path, { status: 'archived' });
  await core.post(`${acme.path}/erase`, { reason: 'Asked to' });
  await acme.refuse('start', product, 409, /erased/);
  await acme.refuse('start?dryRun=true', product, 409, /erased/);
});

describe('a company that has the limit of bookings', () => {
  const acme = {};
  beforeAll(async () => {
    Object.assign(acme, await customer(core));
    await acme.start('basic');
    for (let day = 1; day <= 100; day++)
      await acme.change(undefined, { quantity: day + 1, at: core.clock.in(day * DAY) });
  });

  test.each([
    ['a dry run of an import', '/company-imports?dryRun=true'],
    ['an import', '/company-imports'],
  ])('gets no more from %s', async (_, path) => {
    const { key } = await core.create('package');
    const term = { status: 'active', startsAt: core.clock.in(200 * DAY) };
    const refusal = [400, /limit of 100 bookings/];
    await core.expectFailure('POST', `${acme.path}/basic`, { packageKey: key, ...term }, ...refusal);
    const rows = [{ id: acme.id, package: { key, ...term } }];
    await acme.expectNoChange(() => core.expectFailure('POST', path, { rows }, ...refusal));
  });
});

test.each([
  ['subscription', 'basic', { package: { key: 'basic' } }],
  ['company_addon', 'ai', { addons: [{ key: 'ai' }] }],
])("an imported company's creation and its %s are audited apart", async (entityType, entityKey, sale) => {
  const id = crypto.randomUUID();
  await core.post('/company-imports', { rows: [{ id, displayName: 'Acme', ...sale }] });
  const { items } = await core.get(`/audit?companyId=${id}`);
  expect(items.toSorted((a, b) => a.tier.localeCompare(b.tier))).toMatchObject([
    { action: 'importCompanies', tier: 'critical', entityType, entityKey },
    { action: 'importCompanies', tier: 'security', entityType: 'company', entityId: id },
  ]);
});

describe('two imports at once', () => {
  const rowOf = (id) => ({ id, displayName: 'Acme', address: { line1: '1 Quay' }, addons: [{ key: 'ai' }] });

  /** Both have begun before the lock lets either finish. */
  async function importTwice(lock, rows, otherRows = rows) {
    const first = core.send('POST', '/company-imports', { rows });
    await lock.waiters();
    const second = core.send('POST', '/company-imports', { rows: otherRows });
    await answeredOrOvertaken(core, second);
    await lock.release();
    expect((await Promise.all([first, second])).map(({ status, error }) => error ?? status)).toEqual([200, 200]);
  }

  async function expectImportedOnce(id) {
    expect((await core.get(`/companies/${id}`)).addresses).toMatchObject([{ line1: '1 Quay', isPrimary: true }]);
    expect(await core.entitlements(id)).toMatchObject({ enabledModules: ['ai'], entitlementVersion: 2 });
  }

  const holdNewCompanies = () => holdLock(core.databaseUrl, 'lock table companies in share mode');

  test('give an existing company its address once', async () => {
    const id = await core.company();
    await importTwice(await holdCompany(core, id), [rowOf(id)]);
    await expectImportedOnce(id);
  });

  test('create each new company once, in whichever order they name them', async () => {
    const rows = [crypto.randomUUID(), crypto.randomUUID()].map(rowOf);
    await importTwice(await holdNewCompanies(), rows, rows.toReversed());
    for (const { id } of rows) await expectImportedOnce(id);
  });

  test('create a company once that they know only by its old id', async () => {
    await importTwice(await holdNewCompanies(), [{ ...rowOf(), oldId: 'm-1' }]);
    const { companies } = await core.query('{ companies(oldId: "m-1") { nodes { id } } }');
    expect(companies.nodes).toHaveLength(1);
    await expectImportedOnce(companies.nodes[0].id);
  });
});
