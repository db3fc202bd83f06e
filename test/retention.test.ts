import { expect, onTestFinished, test, vi } from 'vitest';
import { readConfig } from '../src/platform/settings/config.ts';
import { JANUARY, payer, startBilling } from './support/billing.ts';
import { createDatabase, takeClock } from './support/database.ts';
import { item } from './support/fake-stripe.ts';
import { holdLock } from './support/locks.ts';
import { runCli } from './support/process.ts';
import { connect, dumpOf } from './support/sql.ts';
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

const TABLES = ['audit_logs', 'entitlement_history', 'entitlement_snapshots', 'usage_events', 'billing_events'];

const reportOf = (counts, verb = 'deleted') =>
  Object.entries(counts)
    .map(([name, count]) => `${name}: ${count} from before ${mar(2)} ${verb}\n`)
    .join('');

/** A database on 1 April that only the command and the test's one session use, so that its counters are theirs. */
async function startArchive() {
  const url = await createDatabase();
  await takeClock(url, apr(1));
  const session = await connect(url);
  onTestFinished(() => session.end());
  const sql = async (text) => (await session.query(text)).rows;
  await sql(`insert into resources (key, name, type, reset_period) values ('audits', 'Audits', 'quota', 'yearly')`);
  return {
    url,
    sql,
    /** Gives each company `rows` of every kind from 1 January on. Times repeat, and are finer than a millisecond. */
    add: (name, { companies = 1, rows, isHeld = false, resourceKey = 'seats' }) =>
      sql(`
        with added as (
          insert into companies (name, status, created_via, legal_hold, stripe_customer_id)
          select '${name}', 'active', 'admin', ${isHeld}, 'cus_${name}' || n from generate_series(1, ${companies}) n returning *),
        moments as (
          select id, stripe_customer_id as customer, n, '${jan(1)}'::timestamptz + n / 3 * interval '7 microseconds' as at
          from added, generate_series(1, ${rows}) n),
        versions as (
          insert into company_entitlement_versions (company_id, entitlement_version, records_since)
          select id, ${rows}, '${jan(1)}' from added),
        snapshots as (insert into entitlement_snapshots select id, n, at, '{}' from moments),
        history as (
          insert into entitlement_history (company_id, change_type, entity_type, created_at)
          select id, 'old', 'package', at from moments),
        usage as (
          insert into usage_events (company_id, resource_key, idempotency_key, requested_quantity, quantity, allowed, used,
            period_start, recorded_by, created_at, restarts)
          select id, '${resourceKey}', n, 1, 1, true, n, '${jan(1)}', 'test', at, 0 from moments),
        audit as (
          insert into audit_logs (at, tier, actor, caller, action, entity_type, company_id, changes)
          select at, 'critical', 'test', 'test', 'old', 'grant', id, '[]' from moments)
        insert into billing_events (provider, provider_event_id, event_type, customer_id, status, received_at, completed_at)
        select 'stripe', customer || '.' || n, 'old', customer, 'completed', at, at from moments`),
    async prune(...flags) {
      const run = runCli(['prune', ...flags], { DATABASE_URL: url, ...KEEP_30_DAYS });
      return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
    },
    /** How many rows and index entries of each table have been read. */
    async reads() {
      // A session hands in its counts before it leaves this view.
      const commands = `select from pg_stat_activity where datname = current_database() and application_name = 'platform-core-backend'`;
      await vi.waitUntil(async () => (await sql(commands)).length === 0, { timeout: 20_000 });
      await sql('select pg_stat_force_next_flush()');
      const tables = await sql(`
        select relname, seq_tup_read + (select sum(idx_tup_read) from pg_stat_user_indexes where relid = tables.relid) as reads
        from pg_stat_user_tables tables`);
      return Object.fromEntries(tables.map(({ relname, reads }) => [relname, Number(reads)]));
    },
  };
}

test.for(['without', 'with'])('it reads each row only a few times, %s statistics', async (statistics) => {
  const archive = await startArchive();
  const [large, kept, small] = [12_000, 6000, 300];
  await archive.add('held', { rows: kept, isHeld: true });
  await archive.add('counting', { rows: kept, resourceKey: 'audits' });
  await archive.add('large', { rows: large });
  await archive.add('small', { companies: small, rows: 2 });
  if (statistics === 'with') await archive.sql('analyze');

  // The hold keeps all of one company, the year's period another's usage, and every company has a snapshot in force.
  const free = kept + large + small * 2;
  const counts = {
    'audit.critical': free,
    history: free,
    snapshots: free - 2 - small,
    usage_events: free - kept,
    billing_events: free,
  };
  for (const [flags, verb, readsPerRow] of [
    [['--dry-run'], 'would be deleted', 2.5],
    [[], 'deleted', 4],
  ]) {
    const before = await archive.reads();
    expect(await archive.prune(...flags)).toEqual({ code: 0, stdout: reportOf(counts, verb), stderr: '' });
    const after = await archive.reads();
    for (const table of [...TABLES, 'companies', 'company_entitlement_versions']) {
      expect.soft((after[table] - before[table]) / (free + kept), `${table}, ${verb}`).toBeLessThan(readsPerRow);
    }
  }
  expect(
    await archive.sql(`
      select name, count(*)::int as snapshots, min(kept.entitlement_version) as oldest,
        min(kept.updated_at) = all(array_agg(records_since)) as is_start_of_records
      from companies join entitlement_snapshots kept on company_id = id join company_entitlement_versions using (company_id)
      group by name order by name`),
  ).toEqual([
    { name: 'counting', snapshots: 1, oldest: kept, is_start_of_records: true },
    { name: 'held', snapshots: kept, oldest: 1, is_start_of_records: true },
    { name: 'large', snapshots: 1, oldest: large, is_start_of_records: true },
    { name: 'small', snapshots: small, oldest: 2, is_start_of_records: true },
  ]);
});

test('a kind that fails is reported, and the others are pruned', async () => {
  const archive = await startArchive();
  await archive.add('acme', { rows: 1500 });
  await archive.sql(`
    create table pins (company_id uuid, version int, foreign key (company_id, version) references entitlement_snapshots);
    insert into pins select id, 1200 from companies`);

  const others = { 'audit.critical': 1500, history: 1500, usage_events: 1500, billing_events: 1500 };
  expect(await archive.prune()).toEqual({
    code: 1,
    stdout: reportOf(others),
    stderr: expect.stringMatching(/^platform-core: snapshots failed with 1000 deleted: .*foreign key .*"pins"\n/),
  });
  // The batch that failed has not shortened the past.
  expect(
    await archive.sql(`
      select min(entitlement_version) as oldest, min(updated_at) = (select records_since from company_entitlement_versions) as is_start
      from entitlement_snapshots`),
  ).toEqual([{ oldest: 1001, is_start: true }]);

  await archive.sql('drop table pins');
  const rest = { 'audit.critical': 0, history: 0, snapshots: 499, usage_events: 0, billing_events: 0 };
  expect(await archive.prune()).toEqual({ code: 0, stdout: reportOf(rest), stderr: '' });
});

test('it spares a hold placed meanwhile, a usage refunded lately, and the snapshots of a busy company', async () => {
  const archive = await startArchive();
  await archive.add('sued', { rows: 6 });
  await archive.add('busy', { rows: 6 });
  const ofBusy = `company_id = (select id from companies where name = 'busy')`;
  await archive.sql(`
    update usage_events set refund_of = '1', created_at = '${mar(20)}' where ${ofBusy} and idempotency_key = '6'`);
  await holdLock(archive.url, `select from company_entitlement_versions where ${ofBusy} for no key update`);
  const hold = await holdLock(archive.url, `update companies set legal_hold = true where name = 'sued'`);

  const run = archive.prune();
  await hold.waiters();
  await hold.client.query('commit');
  // The first version was superseded at the very start of the records, so no read could reach it.
  const counts = { 'audit.critical': 6, history: 6, snapshots: 1, usage_events: 4, billing_events: 6 };
  expect(await run).toEqual({ code: 0, stdout: reportOf(counts), stderr: '' });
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
