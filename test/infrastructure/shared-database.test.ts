import { readFileSync } from 'node:fs';
import { Logger, run, runMigrations } from 'graphile-worker';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { webhookDestination } from '../../src/features/deliveries/webhooks.ts';
import { startCore } from '../support/core.ts';
import { createDatabase } from '../support/database.ts';
import { queueDrained, SECRETS, verified, webhookSettings } from '../support/deliveries.ts';
import { startPgBouncer } from '../support/pgbouncer.ts';
import { runCli } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';
import { connect, runSql } from '../support/sql.ts';
import { subscribe } from '../support/stream.ts';

const nameOf = (url) => new URL(url).pathname.slice(1);
const logger = new Logger(() => () => {});

const HOSTILE_DEFAULTS = [
  "datestyle = 'SQL, DMY'",
  "timezone = 'Asia/Kathmandu'",
  "default_transaction_isolation = 'serializable'",
  'standard_conforming_strings = off',
  'array_nulls = off',
  'synchronous_commit = off',
];

describe.each(['directly', 'through a pooler'])('%s', (way) => {
  test("Core depends on none of the database's defaults", async (context) => {
    const directUrl = await createDatabase({ empty: true });
    const admin = await connect(directUrl);
    onTestFinished(() => admin.end());
    for (const setting of HOSTILE_DEFAULTS) await admin.query(`alter database ${nameOf(directUrl)} set ${setting}`);
    const receiver = await startReceiver();
    const databaseUrl = way === 'directly' ? directUrl : await startPgBouncer(context, directUrl);
    const core = await startCore({ databaseUrl, settings: webhookSettings(receiver) });
    await admin.query(`
      create table seen as select ''::text as settings limit 0;
      create function see() returns trigger language plpgsql as $$ begin
        insert into seen values (current_setting('transaction_isolation') || ', ' || current_setting('synchronous_commit'));
        return null;
      end $$;
      create trigger see after insert or update on platform_core_queue._private_jobs for each row execute function see()`);

    const id = await core.company();
    const term = { startsAt: '2020-03-04T05:06:07Z', endsAt: '2999-02-01T00:00:00Z' };
    await core.addon(id, 'ai', term);
    await core.addon(id, 'ai', { quantity: 2 });
    expect((await core.entitlements(id)).addons).toMatchObject([term]);
    expect((await core.query(`{ company(id: "${id}") { addons { startsAt endsAt } } }`)).company.addons).toEqual([
      term,
    ]);
    await expect.poll(() => receiver.requests).toHaveLength(3);
    expect((await admin.query('select distinct settings from seen')).rows).toEqual([
      { settings: 'read committed, on' },
    ]);
  });
});

test("in a schema of its own, Core ignores another application's migrations and another Core", async () => {
  const url = await createDatabase({ empty: true });
  await runSql(url, `create schema one; create schema two; create table kysely_migration as select 'theirs' as name`);
  const inSchema = (path) =>
    startCore({ databaseUrl: `${url}?options=${encodeURIComponent(`-c search_path=${path}`)}` });
  await expect(inSchema('public')).rejects.toThrow(/give Core a schema of its own/);
  const [one, two] = [await inSchema('one,public'), await inSchema('two,public')];
  const stream = await subscribe(one, 'subscription { entitlementsChanged { companyId } }');
  await two.basic(await two.company());
  const companyId = await one.company();
  await one.basic(companyId);
  await expect.poll(() => stream.events).toEqual([{ data: { entitlementsChanged: { companyId } } }]);
  expect(await runSql(url, `select tablename from pg_tables where schemaname = 'public'`)).toEqual([
    { tablename: 'kysely_migration' },
  ]);
});

test("Core takes over what it had queued in a shared graphile-worker, and leaves the other application's alone", async () => {
  const databaseUrl = await createDatabase();
  const companyId = await (await startCore({ databaseUrl, withWorker: false })).company();
  const pgPool = new pg.Pool({ connectionString: databaseUrl })
    .on('error', () => {})
    .on('connect', (client) => client.on('error', () => {}));
  await runMigrations({ pgPool, logger });
  const ran = [];
  const theirs = await run({
    pgPool,
    logger,
    noHandleSignals: true,
    parsedCronItems: [],
    taskList: { report: () => ran.push('report') },
  });
  onTestFinished(() => theirs.stop().finally(() => pgPool.end()));
  const receiver = await startReceiver();
  const event = { type: 'company.created', timestamp: '2030-01-01T00:00:00Z', data: { companyId } };
  const ofAnotherCore = { ...event, data: { companyId: crypto.randomUUID() } };
  const { task } = webhookDestination(receiver.url, SECRETS);
  for (const each of [event, ofAnotherCore]) await theirs.addJob(task, { eventId: crypto.randomUUID(), event: each });
  await theirs.addJob('email', { to: 'their user' });
  await theirs.addJob('export', {});
  await pgPool.query(
    `update graphile_worker._private_jobs set locked_by = 'their worker', locked_at = now() - interval '1 hour' where payload::text = '{}'`,
  );

  await startCore({ databaseUrl, settings: webhookSettings(receiver) });
  await expect.poll(() => verified(receiver)).toEqual([event]);
  await theirs.addJob('report', {});
  await expect.poll(() => ran).toEqual(['report']);
  await expect
    .poll(() => runSql(databaseUrl, 'select task_identifier as task, locked_by from graphile_worker.jobs order by id'))
    .toEqual([
      { task, locked_by: null },
      { task: 'email', locked_by: null },
      { task: 'export', locked_by: 'their worker' },
    ]);
});

test("a queue beside another application's tables leaves their row security on", async () => {
  const databaseUrl = await createDatabase();
  await runSql(
    databaseUrl,
    'create schema app; create table app.notes (); alter table app.notes enable row level security',
  );
  await startCore({ databaseUrl, settings: { ...webhookSettings(await startReceiver()), CORE_QUEUE_SCHEMA: 'app' } });
  expect(await runSql(databaseUrl, 'select relname from pg_class where relrowsecurity')).toEqual([
    { relname: 'notes' },
  ]);
});

test('a runtime role with the documented grants writes and delivers', async () => {
  const ownerUrl = await createDatabase({ empty: true });
  const role = `${nameOf(ownerUrl)}_runtime`;
  await runSql(
    ownerUrl,
    `create role ${role} login password 'secret'; create schema core; alter database ${nameOf(ownerUrl)} set search_path = core`,
  );
  const databaseUrl = Object.assign(new URL(ownerUrl), { username: role, password: 'secret' }).href;
  const receiver = await startReceiver();
  const start = () => startCore({ databaseUrl, settings: webhookSettings(receiver) });
  await expect(start()).rejects.toThrow(/migration failed.*granted the usage of/);

  expect(await runCli(['migrate'], { DATABASE_URL: ownerUrl }).exited).toBe(0);
  const [grants] = readFileSync('docs/databases.md', 'utf8').match(/^grant usage on schema[^`]+/m);
  await runSql(ownerUrl, grants.replaceAll('core_runtime', role));
  const core = await start();
  const id = await core.company();
  await core.post(`/companies/${id}/subscription/start`, { packageKey: 'basic' });
  await core.create('module');
  await queueDrained(ownerUrl);
  expect(
    verified(receiver)
      .map(({ type }) => type)
      .sort(),
  ).toEqual(['catalog.changed', 'company.created', 'entitlements.changed']);
});

test('a stream is refused if notifications would not reach it', async () => {
  const core = await startCore({ settings: { DATABASE_DIRECT_URL: await createDatabase() } });
  const stream = await subscribe(core, 'subscription { entitlementsChanged { companyId } }');
  await stream.ended;
  expect(stream.events[0].errors[0].message).toMatch(/^notifications do not arrive/);
});
