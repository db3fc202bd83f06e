import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { startCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { COMPANY_BUNDLES, FULL_COMPANY } from './support/operations.ts';
import { startPgBouncer } from './support/pgbouncer.ts';
import { runCli, tempFolder } from './support/process.ts';
import { subscribe } from './support/stream.ts';

test('metrics need a key, count what happened, and hold nothing that a caller chose', async () => {
  const core = await startCore({ withClock: true });
  const id = await core.company();
  await core.create('module');
  await core.basic(id, { endsAt: core.clock.in(10) });
  await core.entitlements(id);
  await core.send('GET', `/companies/${UNKNOWN_ID}/entitlements`);
  await core.send('GET', '/chosen-by-caller');
  await core.sql(`alter table entitlement_history add check (change_type <> 'addon_activated')`);
  await core.send('POST', `/companies/${id}/addons`, { addonKey: 'ai', status: 'active' });
  await core.clock.pass(15);

  expect((await core.with({}).fetchJson('GET', '/metrics')).status).toBe(401);
  const { text } = await core.with({ authorization: `Bearer ${KEYS.auth}` }).fetchJson('GET', '/metrics');
  const lines = text
    .replace(/,?service="platform-core-backend",?/g, '')
    .replaceAll('{}', '')
    .replaceAll('platform_core_', '')
    .split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      'entitlement_lookups_total 2',
      'entitlement_lookup_duration_seconds_count 1',
      'catalog_mutations_total{mutation="createModule"} 1',
      'company_mutations_total{mutation="upsertSubscription"} 1',
      'entitlement_version_bumps_total 1',
      'history_insert_failures_total 1',
      'http_requests_total{route="GET /internal/companies/{companyId}/entitlements",status="404"} 1',
      'http_requests_total{route="POST /internal/companies/{companyId}/addons",status="500"} 1',
      'db_pool_connections{pool="writes",state="waiting"} 0',
      'loader_batch_size_sum{loader="sharedEntitlements"} 2',
      'sweep_lag_seconds 5',
    ]),
  );
  expect(text).not.toMatch(new RegExp(`${id}|chosen-by-caller`));
});

test('advance-versions moves past a lost future, also when one backup is restored twice', async () => {
  const versions = [];
  for (const secondsLater of [0, 60]) {
    const core = await startCore({ withClock: true });
    const id = await core.company();
    await core.basic(id);
    await core.clock.pass(secondsLater);
    expect(await runCli(['advance-versions', '--by', '500'], { DATABASE_URL: core.databaseUrl }).exited).toBe(0);
    const { entitlementVersion, enabledModules } = await core.entitlements(id);
    expect(enabledModules).toEqual(['basic']);
    expect((await core.history(id))[0]).toMatchObject({ changeType: 'version_advanced', entitlementVersion });
    versions.push(entitlementVersion);
  }
  expect(versions[0]).toBeGreaterThan(502);
  expect(versions[1]).toBe(versions[0] + 60);
});

test('it works through PgBouncer in transaction mode', async (context) => {
  const directUrl = await createDatabase({ empty: true });
  const core = await startCore({
    databaseUrl: await startPgBouncer(context, directUrl),
    settings: { DATABASE_DIRECT_URL: directUrl },
  });
  const addon = await core.create('addon');
  const ids = await Promise.all(Array.from({ length: 20 }, () => core.company(FULL_COMPANY)));
  await Promise.all(ids.map((id) => core.addon(id, addon.key)));
  await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['ai'] });
  for (const owned of await Promise.all(ids.map(core.entitlements))) expect(owned.enabledModules).toEqual(['ai']);
  expect((await core.query(COMPANY_BUNDLES)).companies.nodes).toHaveLength(20);
  const stream = await subscribe(core, 'subscription { entitlementsChanged { companyId } }');
  await core.basic(ids[0]);
  await expect.poll(() => stream.events).toEqual([{ data: { entitlementsChanged: { companyId: ids[0] } } }]);
  const pooledOnly = await startCore({ databaseUrl: core.databaseUrl });
  const refused = await subscribe(pooledOnly, 'subscription { entitlementsChanged { companyId } }');
  await refused.ended;
  expect(refused.events[0].errors[0].message).toMatch(/set DATABASE_DIRECT_URL/);
  // Our settings must not stay behind on connections that others share.
  expect(await core.sql('show lock_timeout')).toEqual([{ lock_timeout: '0' }]);
});

test('the breaking-change check fails on a removed field and passes on an added one', () => {
  const changed = join(tempFolder(), 'schema.graphql');
  writeFileSync(changed, readFileSync('schema.graphql', 'utf8').replace('type Company {', 'type Company { extra: Int'));
  const check = (...files) => spawnSync('npm', ['run', 'check:breaking', '--', ...files]).status;
  expect([check('schema.graphql', changed), check(changed, 'schema.graphql')]).toEqual([0, 1]);
});
