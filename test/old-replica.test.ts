import { expect, test } from 'vitest';
import { migrations } from '../migrations/all.ts';
import { migrate } from '../src/platform/database/migrate.ts';
import { useCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { holdLock } from './support/locks.ts';

const core = useCore({ withClock: true });

// Both earlier releases select `drops_addon_keys` whenever they open a company, and write it whenever they save one.

test.each([
  ['open a company', 'select status, drops_addon_keys from company_subscriptions'],
  ['save a company', 'update company_subscriptions set quantity = 5, drops_addon_keys = null'],
  ['read a schedule', 'select entitlement_version, schedule from company_entitlement_versions'],
])('an old replica cannot %s', async (_, statement) => {
  await expect(core.sql(statement)).rejects.toThrow(/column .* does not exist/);
});

test('an old replica still reads the entitlements of a settled company', async () => {
  const id = await core.company();
  await core.basic(id);
  const read = `select entitlement_version, state -> 'modules' as modules from company_entitlement_versions
    where company_id = $1 and (next_change_at <= core_now()) is not true
      and coalesce(catalog_seq, 0) >= (select coalesce(max(seq), 0) from catalog_backlog)`;
  expect(await core.sql(read, [id])).toEqual([{ entitlement_version: 2, modules: ['basic'] }]);
});

test('a replica of format 1, which knows of no restarted quota, cannot record usage', async () => {
  const insert = `insert into usage_events (company_id, resource_key, requested_quantity, quantity, allowed, used, recorded_by, created_at)
    values ($1, 'seats', 1, 1, true, 1, 'old', core_now())`;
  await expect(core.sql(insert, [await core.company()])).rejects.toThrow(/restarts/);
});

test.each([
  ['0010-schedules', 'addons', 'company_entitlement_versions, usage_counters'],
  ['0016-terms', 'company_entitlement_versions', 'usage_events, company_addons'],
])('%s gives way to a transaction that takes its tables in another order', async (migration, first, others) => {
  const released = Object.fromEntries(Object.entries(migrations).filter(([name]) => name < migration));
  const url = await createDatabase({ empty: true });
  await migrate({ url }, released);
  const replica = await holdLock(url, `select from ${first}`);
  const migrated = migrate({ url }, migrations);
  await replica.waiters();
  await replica.client.query(`select from ${others}`);
  await replica.release();
  expect(await migrated).toContain(migration);
});
