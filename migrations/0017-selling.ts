import { type Kysely, sql } from 'kysely';

// A released database has no terms yet when this runs, and 0016 has just locked its busy tables in the same transaction.

export async function up(db: Kysely<unknown>): Promise<void> {
  await addToCatalog(db);
  await addToTerms(db);
  await addBlocks(db);
  await addGates(db);
  await sql`
    alter table company_grants
      add column requires_package boolean not null default false,
      -- The company's version when the grant was given, which orders grants that were given at the same instant.
      add column given_at_version integer not null default 0;

    -- Why usage was refused. Null if it was allowed, or is older than this column.
    alter table usage_events add column refusal text`.execute(db);
}

async function addToCatalog(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table addons add column prices jsonb not null default '[]';
    alter table packages
      add column prices jsonb not null default '[]',
      add column is_fallback boolean not null default false,
      add column fallback_since timestamptz,
      -- Deferred, so that a catalog file can mark one package before it unmarks another.
      add constraint one_fallback exclude (is_fallback with =) where (is_fallback) deferrable initially deferred`.execute(
    db,
  );
}

async function addToTerms(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table company_terms
      add column region text,
      -- The packages that the term was for until its holder was moved.
      add column former_keys text[],
      -- The interval of its former package, which periods go on counting in if the term's price has no interval.
      add column former_interval text,
      -- A booked cancellation will end it.
      add column is_leaving boolean not null default false;
    create index company_terms_by_key on company_terms (key, company_id);
    create index company_terms_by_paid_end on company_terms (paid_until, id) where paid_until is not null;
    create index company_terms_ended on company_terms (ended_at, id) where ended_at is not null;
    create index company_terms_moved on company_terms (key) where former_keys is not null;
    create index company_bookings_displacing on company_bookings (company_id)
      where state = 'pending' and details #> '{displaced, terms}' <> '[]'`.execute(db);
}

async function addBlocks(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table company_blocks (
      company_id uuid not null references companies (id) on delete cascade,
      id uuid not null,
      -- Null blocks the whole company.
      module_keys text[],
      -- Null once the company is erased.
      reason text,
      is_for_suspension boolean not null,
      status text not null check (status in ('active', 'expired', 'lifted')),
      starts_at timestamptz,
      ends_at timestamptz,
      in_force_since timestamptz,
      created_by text not null,
      created_at timestamptz not null,
      updated_at timestamptz not null,
      primary key (company_id, id)
    )`.execute(db);
}

/** The ledger fills these in as it converts each company. A company that 0016 alone has converted is converted again. */
async function addGates(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table company_entitlement_versions
      add column takes_fallback boolean not null default false,
      add column granted_module_keys text[] not null default '{}',
      add column is_blocked boolean not null default false,
      add column blocked_module_keys text[] not null default '{}';
    create index company_entitlement_versions_taking_fallback on company_entitlement_versions (company_id)
      where takes_fallback;
    update company_entitlement_versions set is_converted = false where is_converted`.execute(db);
}
