import { createHash } from 'node:crypto';
import pg from 'pg';
import { migrations } from '../migrations/all.ts';
import { type App, openApp } from '../src/app.ts';
import { sweep } from '../src/features/ledger/upkeep/sweep.ts';
import { systemContext } from '../src/platform/context.ts';
import { migrate } from '../src/platform/database/migrate.ts';
import { createLogger } from '../src/platform/runtime/logging.ts';
import { createRuntime } from '../src/platform/runtime/runtime.ts';
import { readConfig } from '../src/platform/settings/config.ts';

export interface Dataset {
  url: string;
  companies: number;
}

/** Scattered, so that neighbouring companies are not neighbours in any index. load.lua computes the same. */
export function companyId(n: number): string {
  const hex = (value: number, length: number) => value.toString(16).padStart(length, '0');
  return `${hex((n * 2654435761) % 2 ** 32, 8)}-0000-4000-8000-${hex(n, 12)}`;
}

export function randomCompany({ companies }: Dataset): number {
  return 1 + Math.floor(Math.random() * companies);
}

/** The word that only this company has in its name. */
export function distinctiveWord(n: number): string {
  const digest = createHash('md5').update(String(n)).digest();
  return String.fromCharCode(...digest.subarray(0, 8).map((byte) => 97 + (byte % 26)));
}

export async function runSql<Row extends object>(url: string, text: string): Promise<Row[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query<Row>(text)).rows;
  } finally {
    await client.end();
  }
}

function urlOf(serverUrl: string, database: string): string {
  return Object.assign(new URL(serverUrl), { pathname: `/${database}` }).href;
}

/** A migrated database with no companies, in place of any of that name. */
export async function emptyDatabase(serverUrl: string, name: string): Promise<string> {
  const url = urlOf(serverUrl, name);
  for (const verb of ['drop database if exists', 'create database']) await runSql(serverUrl, `${verb} ${name}`);
  await migrate({ url }, migrations);
  return url;
}

const WORD = Array.from({ length: 8 }, (_, at) => `chr(97 + get_byte(decode(md5(n::text), 'hex'), ${at}) % 26)`).join(
  ' || ',
);

function rows(companies: number): string {
  return `
    insert into modules (key, name, type) values ('reports', 'Reports', 'addon'), ('helpdesk', 'Helpdesk', 'addon');
    insert into packages (key, name) values ('plus', 'Plus');
    insert into addons (key, name) values ('support', 'Support');
    insert into package_modules select packages.id, modules.id from packages, modules
      where packages.key = 'plus' and modules.key in ('basic', 'reports', 'market');

    create temp table seed as select n, ${WORD} as word, date_trunc('day', now()) as today,
      (lpad(to_hex(n::bigint * 2654435761 % 4294967296), 8, '0') || '-0000-4000-8000-' || lpad(to_hex(n), 12, '0'))::uuid as id
      from generate_series(1, ${companies}) n;

    insert into companies (id, name, legal_name, status, is_active, created_via, created_at)
      select id, initcap(word) || (array[' Live', ' Music', ' Events', ' Touring', ' Café'])[1 + n % 5], initcap(word) || ' Ltd',
        case when n % 13 = 0 then 'suspended' else 'active' end, n % 13 <> 0, 'migration', today - n * interval '1 minute' from seed;
    insert into company_profiles (company_id, website, phone, timezone)
      select id, 'https://' || word || '.example', '+65 6' || n, 'Asia/Singapore' from seed where n % 10 > 0;
    insert into company_addresses (company_id, address1, city, country, is_primary, position)
      select id, n || ' Harbour Road', 'City ' || n % 500, 'Singapore', k = 0, k from seed, generate_series(0, n % 3) k;
    insert into company_social_links (company_id, platform, url, position)
      select id, 'network ' || k, 'https://social.example/' || word, k from seed, generate_series(1, n % 4) k;
    insert into company_documents (company_id, name, url, position)
      select id, 'Document ' || k, 'https://files.example/' || word, k from seed, generate_series(1, n / 3 % 3) k;
    insert into business_units (company_id, name, code)
      select id, 'Unit ' || k, 'U' || k from seed, generate_series(1, n / 7 % 4) k;

    insert into company_subscriptions (company_id, package_id, status, starts_at, ends_at)
      select seed.id, packages.id, case when n % 17 = 0 then 'cancelled' when n % 11 = 0 then 'trial' else 'active' end,
        today - interval '90 days', case when n % 2 = 0 then today + (30 + n % 300) * interval '1 day' end
      from seed join packages on key = case when n % 4 = 0 then 'plus' else 'basic' end where n % 9 > 0 order by n;
    -- Everyone has support, so that changing its mapping touches every company.
    insert into company_addons (company_id, addon_id, status, starts_at)
      select seed.id, addons.id, case when key <> 'support' and n % 19 = 0 then 'paused' else 'active' end, today - interval '30 days'
      from seed join addons on key = 'support' or abs(hashtext(key || n)) % 10 < 3 order by n;
    insert into entitlement_history (company_id, change_type, entity_type, entity_key, new_status, created_at)
      select id, 'addon_updated', 'addon', 'support', 'active', today - k * interval '1 day' from seed, generate_series(1, 1 + n % 8) k;
    insert into company_entitlement_versions (company_id, entitlement_version, updated_at)
      select id, 2 + n % 8, today - interval '1 day' from seed;
    analyze`;
}

export function openDataset(url: string): Promise<App> {
  return openApp(createRuntime(readConfig({ DATABASE_URL: url }), createLogger('warn')));
}

/** Loads the companies with SQL, and lets the ledger adopt them. A database already loaded is reused. */
export async function loadDataset(serverUrl: string, companies: number): Promise<Dataset> {
  const name = `bench_${companies}`;
  const url = urlOf(serverUrl, name);
  const isNew = (await runSql(serverUrl, `select from pg_database where datname = '${name}'`)).length === 0;
  if (isNew) await runSql(serverUrl, `create database ${name}`);
  await migrate({ url }, migrations);
  if (isNew) {
    console.log(`Loading ${companies.toLocaleString('en')} companies…`);
    await runSql(url, rows(companies));
    const app = await openDataset(url);
    await Promise.all([1, 2].map(() => sweep(systemContext(app.services)))).finally(() => app.teardown.run());
    await runSql(url, 'vacuum full');
  }
  await tidy({ url, companies });
  return { url, companies };
}

/** A copy to spoil, in place of the last copy. Nothing may be connected to the dataset meanwhile. */
export async function copyOf(dataset: Dataset, serverUrl: string): Promise<Dataset> {
  await runSql(serverUrl, 'drop database if exists bench_copy with (force)');
  await runSql(serverUrl, `create database bench_copy template ${new URL(dataset.url).pathname.slice(1)}`);
  return { ...dataset, url: urlOf(serverUrl, 'bench_copy') };
}

/** A baseline writes only the specified tables. Core would take those writes for edits by hand, which would slow Core and the baseline. */
export async function copyForBaseline(dataset: Dataset, serverUrl: string): Promise<Dataset> {
  const copy = await copyOf(dataset, serverUrl);
  await runSql(copy.url, 'drop function note_edit_by_hand cascade');
  await tidy(copy);
  return copy;
}

/** Keeps one contestant's leftover vacuuming and flushing from being charged to the next. */
export async function tidy({ url }: Dataset): Promise<void> {
  await runSql(url, 'vacuum analyze');
  await runSql(url, 'checkpoint');
}
