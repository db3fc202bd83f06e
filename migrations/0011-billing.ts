import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create trigger renew_catalog_stamp after insert or update or delete or truncate on billing_products
      for each statement execute function renew_catalog_stamp();
    create index billing_products_by_entity on billing_products (entity_id);

    -- A hash has no limit on the length of what an adopted database may hold.
    create index companies_by_stripe_customer on companies using hash (stripe_customer_id);

    -- Puts events, fetches and writes in one order, across replicas.
    create sequence billing_turns;

    create table billing_customers (
      provider text not null,
      customer_id text not null,
      written_turn bigint not null default 0,
      memory jsonb not null default '{}',
      primary key (provider, customer_id)
    );

    create table billing_events (
      seq bigint primary key default nextval('billing_turns'),
      provider text not null,
      provider_event_id text not null,
      event_type text not null,
      customer_id text,
      status text not null check (status in ('received', 'processing', 'completed', 'failed', 'skipped')),
      received_at timestamptz not null,
      processing_started_at timestamptz,
      completed_at timestamptz,
      error_message text,
      retry_count integer not null default 0,
      unique (provider, provider_event_id)
    );
    create index billing_events_by_customer on billing_events (customer_id, seq);
    create index billing_events_unfinished on billing_events (seq) where completed_at is null;
    create index billing_events_by_age on billing_events (completed_at);

    create table billing_differences (
      id uuid not null default gen_random_uuid(),
      seq bigint generated always as identity unique,
      provider text not null,
      customer_id text not null,
      -- What it is about, which makes it the same difference in the next sync.
      identity text not null,
      kind text not null,
      company_id uuid references companies on delete cascade,
      subscription_id text,
      cause text not null,
      way_out text not null,
      opened_at timestamptz not null,
      -- The company's entitlement version when it was last found.
      seen_version integer,
      primary key (provider, customer_id, identity)
    );
    create index billing_differences_by_company on billing_differences (company_id, seq);

    -- Where a reconcile sorts the provider's lists by customer. It is empty between runs.
    create table billing_listings (
      run_id uuid not null,
      customer_id text not null,
      subscriptions jsonb not null default '{}',
      checkouts jsonb not null default '{}',
      primary key (run_id, customer_id)
    );

    create table billing_reconciliations (provider text primary key, due_at timestamptz not null)`.execute(db);
}
