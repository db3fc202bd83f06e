import { expect, test } from 'vitest';
import { migrations } from '../migrations/all.ts';
import { migrate } from '../src/platform/database/migrate.ts';
import { startCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { runSql } from './support/sql.ts';

const idOf = (digit) => `00000000-0000-0000-0000-00000000000${digit}`;

/** The specified tables with rows in them, and no trace of our migrations. */
async function legacyDatabase() {
  const url = await createDatabase({ empty: true });
  await migrate({ url }, Object.fromEntries(Object.entries(migrations).slice(0, 2)));
  await runSql(
    url,
    `drop table kysely_migration, compatible_migrations;
     create table business_units (id uuid primary key default gen_random_uuid(), company_id uuid not null, name text not null,
       code text, metadata jsonb, legacy_note text);
     insert into companies (id, name, status, created_via, is_active)
       select ('${idOf('')}' || n)::uuid, 'Old ' || n, 'active', 'migration', true from generate_series(1, 4) n;
     insert into company_addresses (company_id, address1, region) values ('${idOf(1)}', '1 Old Road', 'North');
     insert into business_units (company_id, name, code, legacy_note) values ('${idOf(1)}', 'A', 'X', 'keep'), ('${idOf(1)}', 'B', 'X', 'keep');
     insert into entitlement_history (company_id, change_type, entity_type) values ('${idOf(1)}', 'imported', 'company');
     insert into packages (key, name) values ('plus', 'Plus');
     insert into company_entitlement_versions (company_id, entitlement_version) values ('${idOf(1)}', 4), ('${idOf(2)}', 7);
     insert into company_subscriptions (company_id, package_id, status, starts_at, ends_at, entitlement_version, updated_by)
       select company::uuid, packages.id, 'active', starts::timestamptz, ends::timestamptz, version, 'old-service'
       from (values ('${idOf(1)}', 'basic', '2020-01-01Z', 'infinity', 9), ('${idOf(2)}', 'basic', '2020-01-01Z', null, 2),
         ('${idOf(2)}', 'plus', '2021-01-01Z', null, 3), ('${idOf(3)}', 'basic', null, '2021-01-01Z', 5))
         as old (company, key, starts, ends, version) join packages using (key)`,
  );
  return url;
}

test('a database in the specified schema is adopted in place', async () => {
  const core = await startCore({ databaseUrl: await legacyDatabase() });
  expect(await Promise.all([1, 2, 3, 4].map((digit) => core.entitlements(idOf(digit))))).toMatchObject([
    { basePackage: 'basic', enabledModules: ['basic'], entitlementVersion: 9 },
    { basePackage: 'plus', entitlementVersion: 8 },
    { basePackage: null, entitlementVersion: 6 },
    { basePackage: null, entitlementVersion: 1 },
  ]);
  expect(await core.history(idOf(2))).toMatchObject([
    { changeType: 'basic_deactivated', entityKey: 'basic', newStatus: 'inactive', source: 'migration' },
  ]);
  expect(await core.sql(`select distinct updated_by from company_subscriptions where status = 'active'`)).toEqual([
    { updated_by: 'old-service' },
  ]);
  expect(await core.history(idOf(1))).toMatchObject([{ changeType: 'imported', caller: null }]);
  expect(await core.get(`/companies/${idOf(1)}`)).toMatchObject({
    company: { displayName: 'Old 1', metadata: {} },
    addresses: [{ line1: '1 Old Road', state: 'North' }],
  });

  const units = `/companies/${idOf(1)}/business-units`;
  const { businessUnits } = await core.get(units);
  expect(await core.patch(`${units}/${businessUnits[0].id}`, { ...businessUnits[0], slug: 'a' })).toMatchObject({
    code: 'X',
    slug: 'a',
  });
  expect(await core.sql('select legacy_note from business_units')).toEqual(Array(2).fill({ legacy_note: 'keep' }));
  expect((await core.addon(idOf(1), 'ai')).entitlementVersion).toBe(10);
});

test('a company inserted by hand is read like any other', async () => {
  const core = await startCore();
  await core.sql(`insert into companies (id, name, status, created_via) values ($1, 'By hand', 'draft', 'admin')`, [
    idOf(5),
  ]);
  expect((await core.entitlements(idOf(5))).entitlementVersion).toBe(1);
});

test('replicas that start together on an empty database migrate it once', async () => {
  const url = await createDatabase({ empty: true });
  const results = await Promise.all([1, 2, 3, 4].map(() => migrate({ url }, migrations)));
  expect(results.flat()).toEqual(Object.keys(migrations));
});

test('a database changed by a newer release is refused, unless that release declared it compatible', async () => {
  const url = await createDatabase();
  await runSql(url, `insert into kysely_migration values ('9999-future', '2999-01-01')`);
  await expect(migrate({ url }, migrations)).rejects.toThrow(/newer release .* \(9999-future\)/);
  await runSql(url, `insert into compatible_migrations values ('9999-future')`);
  expect(await migrate({ url }, migrations)).toEqual([]);
});
