import { expect, test } from 'vitest';
import { readConfig } from '../src/platform/settings/config.ts';
import { JANUARY, payer, startBilling } from './support/billing.ts';
import { item } from './support/fake-stripe.ts';
import { runCli } from './support/process.ts';
import { dumpOf } from './support/sql.ts';
import { apr, feb, jan, mar } from './support/stories.ts';

const KEEP_30_DAYS = {
  CORE_AUDIT_RETENTION_DAYS: 'critical:30',
  CORE_HISTORY_RETENTION_DAYS: '30',
  CORE_USAGE_RETENTION_DAYS: '30',
  CORE_BILLING_EVENT_RETENTION_DAYS: '30',
};

test('it deletes what is old, spares a legal hold, and changes no current answer', async () => {
  const world = await startBilling();
  const { core } = world;
  async function prune(settings, ...flags) {
    const run = runCli(['prune', ...flags], { DATABASE_URL: core.databaseUrl, ...settings });
    expect([await run.exited, run.stderr]).toEqual([0, '']);
    return run.stdout;
  }
  const periods = { calls: 'monthly', audits: 'yearly' };
  for (const [key, resetPeriod] of Object.entries(periods))
    await core.create('resource', { key, type: 'quota', resetPeriod });
  await core.create('package', {
    key: 'pro',
    rules: Object.keys(periods).map((resourceKey) => ({ resourceKey, value: 9 })),
  });
  const use = ({ path }, key) => core.post(`${path}/usage`, { resourceKey: key, quantity: 1, idempotencyKey: key });

  const [acme, held] = [await payer(world), await payer(world, { legalHold: true })];
  for (const [at, quantity] of [
    [jan(11), 1],
    [feb(1), 2],
    [mar(20), 3],
  ]) {
    await core.clock.set(at);
    for (const company of [acme, held]) {
      await company.upsert({ packageKey: 'pro', status: 'active', quantity });
      await company.subscribe([item('ai', JANUARY)], { status: 'incomplete' });
      for (const key of Object.keys(periods)) await use(company, key);
    }
  }
  await core.sql(
    `insert into entitlement_history (company_id, change_type, entity_type, created_at)
     select $1, 'old', 'package', '2020-01-01' from generate_series(1, 2500)`,
    [acme.id],
  );
  await core.clock.set(apr(1));
  const read = (company, ...paths) => Promise.all(paths.map((path) => core.get(path.replace('ID', company.id))));
  const current = ['entitlements', 'allowances', 'schedule', 'entitlements/explain', `entitlements?at=${mar(5)}`];
  const answers = () => read(acme, ...current.map((path) => `/companies/ID/${path}`));
  const records = ({ id, customerId }) =>
    read({ id }, '/companies/ID/history', '/companies/ID/usage', `/billing/events?customerId=${customerId}`);
  const before = { answers: await answers(), held: await records(held), dump: await dumpOf(core.databaseUrl) };

  expect(await prune({})).toContain('everything is kept');
  const lines = ['audit.critical: 7', 'history: 2502', 'snapshots: 2', 'usage_events: 1', 'billing_events: 2'];
  const report = (verb) => lines.map((line) => `${line} from before ${mar(2)} ${verb}\n`).join('');
  expect(await prune(KEEP_30_DAYS, '--dry-run')).toBe(report('would be deleted'));
  expect(await dumpOf(core.databaseUrl)).toBe(before.dump);
  expect(await prune(KEEP_30_DAYS)).toBe(report('deleted'));

  expect(await use(acme, 'audits')).toMatchObject({ used: 1 });
  expect([await answers(), await records(held)]).toEqual([before.answers, before.held]);
  const early = `/entitlements?at=${jan(15)}`;
  await core.expectFailure(
    'GET',
    acme.path + early,
    undefined,
    404,
    /before this company's records began at 2030-02-01/,
  );
  expect((await core.get(held.path + early)).entitlementVersion).toBe(2);
  const log = await core.get(`/audit?companyId=${acme.id}`);
  expect(log.items.map(({ action, at }) => [action, at])).toEqual([
    ['upsertSubscription', mar(20)],
    ['createCompany', jan(10)],
  ]);
  expect(log.prunedRecords).toContainEqual({ records: 'audit.critical', prunedBefore: mar(2) });
  expect((await core.get(`/audit?companyId=${held.id}`)).items).toHaveLength(4);
  await acme.upsert({ quantity: 4 });
  await core.expectFailure('GET', acme.path + early, undefined, 404, /records began/);
});

test('audit entries are kept by tier', () => {
  const days = (value) => readConfig({ CORE_AUDIT_RETENTION_DAYS: value }).CORE_AUDIT_RETENTION_DAYS;
  expect(days('Standard, operational: 30')).toEqual({
    critical: 7305,
    security: 2557,
    compliance: 2557,
    operational: 30,
    debug: 90,
  });
  expect(Object.values(days('400'))).toEqual(Array(5).fill(400));
  expect(() => days('critical:0')).toThrow(/CORE_AUDIT_RETENTION_DAYS entry 1 critical must be a whole number/);
  expect(() => days('money:9')).toThrow(/must be standard, days, or tier:days/);
});
