import { companyId, type Dataset, loadDataset, runSql } from './dataset.ts';
import { call, type Server } from './servers.ts';

/** The company whose lists are long. The next twenty have only units, with 15 KB of metadata each. */
export const LARGE = companyId(1);

/** A few companies, in a database in which everything that can grow is `times` its usual size. */
export async function loadLargeDataset(serverUrl: string, times: number): Promise<Dataset> {
  const companies = 100 + times;
  await runSql(serverUrl, `drop database if exists bench_${companies}`);
  const dataset = await loadDataset(serverUrl, companies);
  const series = (usual: number) => `generate_series(1, ${usual * times}) n`;
  const heavy = Array.from({ length: 20 }, (_, index) => companyId(index + 2));
  await runSql(
    dataset.url,
    `insert into modules (key, name, type) select 'm' || n, 'Module ' || n, 'addon' from ${series(200)};
    insert into packages (key, name) select 'p' || n, 'Package ' || n from ${series(50)};
    insert into addons (key, name) select 'a' || n, 'Add-on ' || n from ${series(50)};
    insert into resources (key, name, type) select 'r' || n, 'Resource ' || n, 'limit' from ${series(10)};
    insert into package_modules select packages.id, modules.id from packages, modules
      where packages.key ~ '^p\\d' and abs(hashtext(packages.key || modules.key)) % ${200 * times} < 90;
    insert into addon_modules select addons.id, modules.id from addons join modules on modules.key = 'm' || substr(addons.key, 2)
      where addons.key ~ '^a\\d';

    delete from business_units where company_id in ('${[LARGE, ...heavy].join("', '")}');
    insert into business_units (company_id, name, code) select '${LARGE}', 'Unit ' || n, 'U' || n from ${series(99)};
    insert into business_units (company_id, name, metadata)
      select id, 'Unit ' || n, json_build_object('notes', repeat(md5(n::text), 470)) from unnest('{${heavy}}'::uuid[]) id, ${series(100)};
    insert into company_grants (company_id, module_keys, rules, reason, status, ends_at, created_by, created_at, updated_at)
      select '${LARGE}', array['m' || n], jsonb_build_array(jsonb_build_object('resourceKey', 'r' || 1 + n % ${10 * times}, 'value', 1e6, 'perUnit', false)),
        'other', 'active', now() + n * interval '1 day', 'bench', now(), now() from ${series(95)};
    insert into entitlement_history (company_id, change_type, entity_type) select '${LARGE}', 'addon_updated', 'addon' from ${series(1000)};
    insert into usage_events (company_id, resource_key, requested_quantity, quantity, allowed, used, recorded_by, created_at)
      select '${LARGE}', 'r1', 1, 1, true, n, 'bench', now() from ${series(1000)};
    analyze`,
  );
  return dataset;
}

/** Bookings go through the API, as does bringing the grants into force. */
export async function addBookings(core: Server, times: number): Promise<void> {
  const company = `/internal/companies/${LARGE}`;
  await call(core, 'POST', `${company}/entitlements/repair`, {});
  for (const addonKey of ['a1', 'a2', 'a3']) {
    await call(core, 'POST', `${company}/subscription/start`, { addonKey });
    for (let day = 1; day < 10 * times; day++) {
      const at = new Date(Date.now() + day * 86_400_000).toISOString();
      await call(core, 'POST', `${company}/subscription/change`, { addonKey, quantity: day + 1, at });
    }
  }
}
