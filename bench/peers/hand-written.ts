import { createServer, type IncomingMessage } from 'node:http';
import pg from 'pg';

// What one would write without a framework: node:http, pg and prepared statements. It neither
// authenticates, validates, logs nor counts.

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: Number(process.env.DATABASE_POOL_SIZE) });

const IN_FORCE = `status in ('active', 'trial') and (starts_at is null or starts_at <= now()) and (ends_at is null or ends_at > now())`;

function iso(column: string): string {
  return `to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;
}

const TERM = `json_build_object('key', key, 'status', status, 'startsAt', ${iso('starts_at')}, 'endsAt', ${iso('ends_at')})`;
const BASE = `from company_subscriptions join packages on packages.id = package_id where company_id = $1 and ${IN_FORCE}`;
const ADDONS = `(select coalesce(json_agg(${TERM} order by key), '[]')
  from company_addons join addons on addons.id = addon_id where company_id = $1 and ${IN_FORCE})`;
const MODULES = `(select coalesce(json_agg(key order by key), '[]') from modules where is_active and id in (
  select module_id from company_subscriptions join package_modules using (package_id) where company_id = $1 and ${IN_FORCE}
  union all select module_id from company_addons join addon_modules using (addon_id) where company_id = $1 and ${IN_FORCE}))`;

const READ = `select entitlement_version, ${iso('updated_at')} as updated_at, (select key ${BASE}) as base,
  ${ADDONS} as addons, ${MODULES} as modules from company_entitlement_versions where company_id = $1`;

const LOCK = 'select from company_entitlement_versions where company_id = $1 for no key update';

const UPSERT = `
  with addon as (select id from addons where key = $2),
  previous as (select status from company_addons, addon where company_id = $1 and addon_id = addon.id)
  insert into company_addons (company_id, addon_id, status, external_reference, in_force_since, created_by, updated_by)
  select $1, id, $3, $4, case when $3 = 'active' then now() end, 'bench', 'bench' from addon
  on conflict (company_id, addon_id) do update set status = excluded.status, external_reference = excluded.external_reference,
    starts_at = null, ends_at = null, in_force_since = excluded.in_force_since, updated_at = now()
  returning (select status from previous) as previous`;

const RENEW = `
  update company_subscriptions set ends_at = ends_at + interval '1 month', updated_at = now()
  where company_id = $1 and ${IN_FORCE} returning (select key from packages where id = package_id), status`;

function bump(entityType: string, changeType: string, state: string): string {
  return `
    with bumped as (
      update company_entitlement_versions set entitlement_version = entitlement_version + 1, updated_at = now(), state = ${state}
      where company_id = $1 returning entitlement_version, state
    ), snapshot as (
      insert into entitlement_snapshots (company_id, entitlement_version, updated_at, state)
      select $1, entitlement_version, now(), state from bumped
    )
    insert into entitlement_history
      (company_id, change_type, entity_type, entity_key, previous_status, new_status, changed_by, caller, entitlement_version)
    select $1, '${changeType}', '${entityType}', $2, $3, $4, 'bench', 'bench', entitlement_version from bumped
    returning entitlement_version`;
}

const BUMPS = {
  addon: bump(
    'addon',
    'addon_updated',
    `json_build_object('base', state -> 'base', 'addons', ${ADDONS}, 'modules', ${MODULES})`,
  ),
  package: bump(
    'package',
    'basic_updated',
    `json_build_object('base', (select ${TERM} ${BASE}), 'addons', state -> 'addons', 'modules', state -> 'modules')`,
  ),
};

// One atomic statement. A repeated key fails it on the unique index, which is cheaper than looking first.
const USE = `
  with quota as (
    select (limits -> 0 ->> 'resourceId')::uuid as id, (limits -> 0 ->> 'limit')::bigint as most,
      anchor + date_trunc('month', age(now(), anchor)) as period_start
    from company_entitlement_versions, lateral (select (limits -> 0 ->> 'anchor')::timestamptz as anchor) first where company_id = $1
  ), counted as (
    insert into usage_counters as counter select $1, id, period_start, $3 from quota where $3 <= most
    on conflict (company_id, resource_id) do update
      set used = excluded.used + case when counter.period_start = excluded.period_start then counter.used else 0 end,
        period_start = excluded.period_start
      where counter.period_start <> excluded.period_start or counter.used + excluded.used <= (select most from quota)
    returning used
  )
  insert into usage_events
    (company_id, resource_key, idempotency_key, requested_quantity, quantity, allowed, used, remaining, period_start, recorded_by, created_at, restarts)
  select $1, $2, $4, $3, $3, true, used, most - used, period_start, 'bench', now(), 0 from counted, quota
  returning allowed, used::float8, remaining::float8`;

async function recordUsage(companyId: string, { resourceKey, quantity, idempotencyKey }: Body): Promise<object> {
  const { rows } = await pool.query({
    name: 'use',
    text: USE,
    values: [companyId, resourceKey, quantity, idempotencyKey],
  });
  return rows[0] ?? { allowed: false };
}

async function readEntitlements(companyId: string): Promise<object> {
  const [row] = (await pool.query({ name: 'read', text: READ, values: [companyId] })).rows;
  return {
    companyId,
    hasBasic: row.base !== null,
    basePackage: row.base,
    addons: row.addons,
    enabledModules: row.modules,
    entitlementVersion: row.entitlement_version,
    updatedAt: row.updated_at,
  };
}

/** `write` changes a term, and gives its key and its status before and after. */
async function changeTerm(
  companyId: string,
  kind: keyof typeof BUMPS,
  write: (client: pg.PoolClient) => Promise<unknown[]>,
): Promise<object> {
  const client = await pool.connect();
  try {
    await client.query('begin');
    await client.query({ name: 'lock', text: LOCK, values: [companyId] });
    const [key, previous, status] = await write(client);
    const bumped = await client.query({ name: kind, text: BUMPS[kind], values: [companyId, key, previous, status] });
    await client.query('commit');
    return { companyId, key, status, entitlementVersion: bumped.rows[0].entitlement_version };
  } finally {
    client.release();
  }
}

function upsertAddon(companyId: string, { addonKey, status, externalReference }: Body): Promise<object> {
  return changeTerm(companyId, 'addon', async (client) => {
    const { rows } = await client.query({
      name: 'upsert',
      text: UPSERT,
      values: [companyId, addonKey, status, externalReference],
    });
    return [addonKey, rows[0].previous, status];
  });
}

function renew(companyId: string): Promise<object> {
  return changeTerm(companyId, 'package', async (client) => {
    const [{ key, status }] = (await client.query({ name: 'renew', text: RENEW, values: [companyId] })).rows;
    return [key, status, status];
  });
}

type Body = Record<string, unknown>;

function readBody(request: IncomingMessage): Promise<Body> {
  return new Promise((resolve) => {
    let text = '';
    request.on('data', (chunk) => {
      text += chunk;
    });
    request.on('end', () => resolve(JSON.parse(text)));
  });
}

const CONSTANT = JSON.stringify({
  success: true,
  data: {
    companyId: '9e3779b1-0000-4000-8000-000000000001',
    hasBasic: true,
    basePackage: 'basic',
    addons: ['finance', 'support'].map((key) => ({
      key,
      status: 'active',
      startsAt: '2026-01-01T00:00:00Z',
      endsAt: null,
    })),
    enabledModules: ['basic', 'finance'],
    entitlementVersion: 7,
    updatedAt: '2026-01-01T00:00:00Z',
  },
});

async function answer(request: IncomingMessage): Promise<string> {
  const [, , , companyId = '', route] = (request.url ?? '').split('/');
  const write = route === 'addons' ? upsertAddon : route === 'usage' ? recordUsage : renew;
  const data = await (request.method === 'POST'
    ? write(companyId, await readBody(request))
    : readEntitlements(companyId));
  return JSON.stringify({ success: true, data });
}

const isConstant = process.argv.includes('--constant');

createServer((request, response) => {
  const send = (body: string) =>
    response
      .writeHead(200, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) })
      .end(body);
  if (isConstant || request.url === '/health') send(CONSTANT);
  else answer(request).then(send);
}).listen(Number(process.env.PORT), '127.0.0.1');
