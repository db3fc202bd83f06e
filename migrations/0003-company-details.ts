import { type Kysely, sql } from 'kysely';

// `json` rather than `jsonb`, which would reorder the caller's keys.
const METADATA = `metadata json not null default '{}'`;
const POSITION = 'position integer not null default 0';

/** Added one by one, because an adopted database may have some of them already. */
const COLUMNS: Record<string, string[]> = {
  companies: [METADATA, 'revision integer not null default 1'],
  company_profiles: [
    ...['website', 'email', 'phone', 'timezone', 'industry', 'description'].map((column) => `${column} text`),
    METADATA,
  ],
  company_addresses: ['is_primary boolean not null default false', POSITION],
  company_social_links: ['label text', POSITION],
  company_documents: ['type text', 'storage_key text', 'size_bytes bigint', METADATA, POSITION],
  business_units: [
    'code text',
    'slug text',
    'is_active boolean not null default true',
    METADATA,
    'created_at timestamptz not null default now()',
    'updated_at timestamptz not null default now()',
  ],
};

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table if not exists business_units (
      id uuid primary key default gen_random_uuid(),
      company_id uuid not null references companies (id) on delete cascade,
      name text not null
    )`.execute(db);

  for (const [table, columns] of Object.entries(COLUMNS)) {
    const additions = columns.map((column) => `add column if not exists ${column}`);
    await sql.raw(`alter table ${table} ${additions.join(', ')}`).execute(db);
    if (columns.includes(METADATA)) {
      await sql.raw(`update ${table} set metadata = '{}' where metadata is null`).execute(db);
    }
  }

  await sql`
    create index if not exists idx_company_addresses_company_id on company_addresses (company_id);
    create index if not exists idx_company_social_links_company_id on company_social_links (company_id);
    create index if not exists idx_company_documents_company_id on company_documents (company_id);
    create index if not exists idx_business_units_company_id on business_units (company_id);
    create index companies_by_creation on companies (created_at, id);
    create index companies_by_status on companies (status, created_at, id);
    create index companies_by_name on companies (lower(left(name, 200)), id);

    create function company_search_text(name text, legal_name text, slug text, business_id text, email text)
    returns text language sql immutable parallel safe
    return lower(name || E'\n' || coalesce(legal_name, '') || E'\n' || coalesce(slug, '') || E'\n'
      || coalesce(business_id, '') || E'\n' || coalesce(email, ''));

    -- Search is right without the trigram index, only slower, so a server that lacks it still works.
    do $$ begin
      create extension if not exists pg_trgm;
      create index companies_by_search_text on companies
        using gin (company_search_text(name, legal_name, slug, business_id, email) gin_trgm_ops)
        with (fastupdate = off);
      -- In the default sample of 100, a word seen once looks common, and a search for it walks every company.
      alter index companies_by_search_text alter column 1 set statistics 1000;
    exception when insufficient_privilege or undefined_file or undefined_object or feature_not_supported then
      raise warning 'pg_trgm is not available, so company search will scan the table';
    end $$`.execute(db);
}
