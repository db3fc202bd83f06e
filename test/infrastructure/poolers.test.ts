import { expect, test } from 'vitest';
import { startCore } from '../support/core.ts';
import { createDatabase } from '../support/database.ts';
import { queueDrained, webhookSettings } from '../support/deliveries.ts';
import { startPgBouncer } from '../support/pgbouncer.ts';
import { startProxy } from '../support/proxy.ts';
import { startReceiver } from '../support/receiver.ts';
import { runSql } from '../support/sql.ts';
import { subscribe } from '../support/stream.ts';

const IN_CORE = '?options=-c%20search_path%3Dcore';
const DROPS_OPTIONS = 'ignore_startup_parameters = options';

const poolerWarnings = ({ logs }) => logs.map(({ msg }) => msg).filter((msg) => /pooler/.test(msg));
const homesOfCore = async (url) =>
  (await runSql(url, `select schemaname from pg_tables where tablename = 'companies'`)).map(
    ({ schemaname }) => schemaname,
  );

async function databaseWithSchema() {
  const url = await createDatabase({ empty: true });
  await runSql(url, 'create schema core');
  return url;
}

test.for([
  ['refuses options', '', false],
  ['refuses options, beside a direct URL', '', true],
  ['drops options', DROPS_OPTIONS, false],
  ['drops options, beside a direct URL', DROPS_OPTIONS, true],
])("the URL's search path holds behind a PgBouncer that %s", async ([, setting, hasDirect], context) => {
  const url = await databaseWithSchema();
  const [pooled, receiver] = [await startPgBouncer(context, url, setting), await startReceiver()];
  const settings = { ...webhookSettings(receiver), ...(hasDirect && { DATABASE_DIRECT_URL: url + IN_CORE }) };
  const core = await startCore({ databaseUrl: pooled + IN_CORE, settings });
  const id = await core.company();
  await core.basic(id);
  expect((await core.entitlements(id)).hasBasic).toBe(true);
  await queueDrained(url);
  expect([receiver.requests.length, await homesOfCore(url)]).toEqual([2, ['core']]);
  // The pooler's other clients are left as they were.
  const paths = await Promise.all([1, 2, 3, 4].map(() => runSql(pooled, 'show search_path')));
  expect(paths.flat()).toEqual(Array(4).fill({ search_path: '"$user", public' }));
});

test('two URLs that lead to different schemas are refused with the way out, and nothing is made', async (context) => {
  const url = await databaseWithSchema();
  const pooled = await startPgBouncer(context, url, DROPS_OPTIONS);
  const start = (main, direct) =>
    startCore({ databaseUrl: pooled + main, settings: { DATABASE_DIRECT_URL: url + direct } });
  for (const homes of [[], ['core']]) {
    await expect(start('', IN_CORE)).rejects.toThrow(`the same database and search path, such as ${IN_CORE}`);
    await expect(start(IN_CORE, '')).rejects.toThrow(`the same database and search path, such as ${IN_CORE}`);
    expect(await homesOfCore(url)).toEqual(homes);
    await start(IN_CORE, IN_CORE);
  }
});

test('so are two URLs of different databases', async () => {
  const [databaseUrl, DATABASE_DIRECT_URL] = [await databaseWithSchema(), await databaseWithSchema()];
  await expect(startCore({ databaseUrl, settings: { DATABASE_DIRECT_URL } })).rejects.toThrow(
    /DATABASE_URL finds no tables/,
  );
});

test('tables that were made while a pooler dropped the search path stay in use', async (context) => {
  const url = await databaseWithSchema();
  const id = await (await startCore({ databaseUrl: url })).company();
  const core = await startCore({ databaseUrl: (await startPgBouncer(context, url, DROPS_OPTIONS)) + IN_CORE });
  expect([(await core.entitlements(id)).companyId, await homesOfCore(url)]).toEqual([id, ['public']]);
  expect(poolerWarnings(core)).toEqual([expect.stringMatching(/remove the option from the URL/)]);
});

/** Announces a process id of its own, as Neon's direct endpoint and RDS Proxy do. */
function hideProcessId(bytes) {
  const backendKey = bytes.indexOf(Buffer.from([0x4b, 0, 0, 0, 12]));
  if (backendKey >= 0) bytes.writeInt32BE(-7, backendKey + 5);
  return bytes;
}

test('a host that only looks like a pooler is trusted once it is named as direct', async () => {
  const url = `${(await startProxy(await createDatabase(), hideProcessId)).url}?sslmode=disable`;
  const webhooks = webhookSettings(await startReceiver());
  const unnamed = await startCore({ databaseUrl: url, settings: webhooks });
  await expect.poll(() => poolerWarnings(unnamed)).toEqual([expect.stringMatching(/set DATABASE_DIRECT_URL/)]);
  await unnamed.stop();

  const core = await startCore({ databaseUrl: url, settings: { ...webhooks, DATABASE_DIRECT_URL: url } });
  const listeners = `select from pg_locks where locktype = 'advisory' and mode = 'ShareLock'
    and database = (select oid from pg_database where datname = current_database())`;
  await expect.poll(() => core.sql(listeners)).toHaveLength(1);
  const stream = await subscribe(core, 'subscription { entitlementsChanged { companyId } }');
  const companyId = await core.company();
  await core.basic(companyId);
  await expect.poll(() => stream.events).toEqual([{ data: { entitlementsChanged: { companyId } } }]);
  expect(poolerWarnings(core)).toEqual([]);
});

test('a real pooler that is named as direct is warned of, and still works', async (context) => {
  const pooled = await startPgBouncer(context, await createDatabase());
  const core = await startCore({ databaseUrl: pooled, settings: { DATABASE_DIRECT_URL: pooled } });
  expect(poolerWarnings(core)).toEqual([expect.stringMatching(/^DATABASE_DIRECT_URL leads to a pooler/)]);
  const ids = await Promise.all([1, 2, 3, 4, 5, 6].map(() => core.company()));
  expect(await Promise.all(ids.map(async (id) => (await core.basic(id)).entitlementVersion))).toEqual(Array(6).fill(2));
});
