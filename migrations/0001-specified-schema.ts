import { type Kysely, sql } from 'kysely';

const ID = 'id uuid primary key default gen_random_uuid()';
const COMPANY = 'references companies (id) on delete cascade';
const COMPANY_ID = `company_id uuid not null ${COMPANY}`;
const CREATED_AT = 'created_at timestamptz not null default now()';
const UPDATED_AT = 'updated_at timestamptz not null default now()';
const TIMESTAMPS = [CREATED_AT, UPDATED_AT];

function oneOf(column: string, values: string): string {
  return `${column} text not null check (${column} in ('${values.split(' ').join("', '")}'))`;
}

function optionalText(columns: string): string[] {
  return columns.split(' ').map((column) => `${column} text`);
}

const CATALOG_ENTRY = [
  ID,
  'key text not null unique',
  'name text not null',
  'description text',
  'is_active boolean not null default true',
  ...TIMESTAMPS,
];

function mapping(product: string): string[] {
  return [
    `${product}_id uuid not null references ${product}s (id) on delete cascade`,
    'module_id uuid not null references modules (id) on delete cascade',
    CREATED_AT,
    `primary key (${product}_id, module_id)`,
  ];
}

function term(product: string): string[] {
  return [
    ID,
    COMPANY_ID,
    `${product}_id uuid not null references ${product}s (id)`,
    oneOf('status', 'active inactive cancelled expired trial paused'),
    'starts_at timestamptz',
    'ends_at timestamptz',
    ...optionalText('source external_reference created_by updated_by'),
    ...TIMESTAMPS,
    `unique (company_id, ${product}_id)`,
  ];
}

const TABLES: Record<string, string[]> = {
  companies: [
    ID,
    'old_id text unique',
    'name text not null',
    'slug text unique',
    ...optionalText('legal_name business_id email phone website'),
    oneOf('status', 'draft pending_payment active suspended rejected archived'),
    oneOf('created_via', 'admin self_serve migration'),
    'created_by_user_id uuid',
    ...optionalText('billing_email stripe_customer_id country_iso2'),
    'is_active boolean not null default false',
    ...TIMESTAMPS,
  ],
  company_addresses: [
    ID,
    COMPANY_ID,
    `${oneOf('type', 'primary billing legal office')} default 'primary'`,
    ...optionalText('address1 address2 city region postal_code country country_iso2'),
    ...TIMESTAMPS,
  ],
  company_profiles: [
    `company_id uuid primary key ${COMPANY}`,
    ...optionalText('logo_url references_agents references_artists'),
    ...TIMESTAMPS,
  ],
  company_social_links: [ID, COMPANY_ID, 'platform text not null', 'url text not null', ...TIMESTAMPS],
  company_documents: [ID, COMPANY_ID, 'name text not null', 'file_type text', 'url text not null', ...TIMESTAMPS],
  modules: [...CATALOG_ENTRY, oneOf('type', 'base addon')],
  packages: CATALOG_ENTRY,
  addons: CATALOG_ENTRY,
  package_modules: mapping('package'),
  addon_modules: mapping('addon'),
  company_subscriptions: [...term('package'), 'entitlement_version integer not null default 1'],
  company_addons: term('addon'),
  company_entitlement_versions: [
    `company_id uuid primary key ${COMPANY}`,
    'entitlement_version integer not null default 1',
    UPDATED_AT,
    'updated_by text',
  ],
  entitlement_history: [
    ID,
    COMPANY_ID,
    'change_type text not null',
    'entity_type text not null',
    ...optionalText('entity_key previous_status new_status'),
    `payload_json jsonb not null default '{}'`,
    ...optionalText('source changed_by'),
    CREATED_AT,
  ],
  billing_products: [
    ID,
    oneOf('entity_type', 'package addon'),
    'entity_id uuid not null',
    'provider text not null',
    ...optionalText('provider_product_id provider_price_id'),
    ...TIMESTAMPS,
  ],
};

const INDEXED_COLUMNS: Record<string, string[]> = {
  modules: ['key'],
  packages: ['key'],
  addons: ['key'],
  package_modules: ['package_id', 'module_id'],
  addon_modules: ['addon_id', 'module_id'],
  company_subscriptions: ['company_id', 'status'],
  company_addons: ['company_id', 'status'],
  entitlement_history: ['company_id', 'created_at'],
};

/** The tables and indexes that every Core database has. It leaves alone any that already exist. */
export async function up(db: Kysely<unknown>): Promise<void> {
  for (const [table, columns] of Object.entries(TABLES)) {
    await sql.raw(`create table if not exists ${table} (${columns.join(', ')})`).execute(db);
  }
  for (const [table, columns] of Object.entries(INDEXED_COLUMNS)) {
    for (const column of columns) {
      await db.schema.createIndex(`idx_${table}_${column}`).ifNotExists().on(table).column(column).execute();
    }
  }
  // A later migration adds its name here if the releases before it can still use the database.
  await sql`create table compatible_migrations (name text primary key)`.execute(db);
}
