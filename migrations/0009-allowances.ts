import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table resources (
      id uuid primary key default gen_random_uuid(),
      key text not null unique,
      name text not null,
      unit text,
      description text,
      type text not null check (type in ('limit', 'quota')),
      stacking text not null default 'additive' check (stacking in ('additive', 'maximum', 'replace')),
      reset_period text check (reset_period in ('daily', 'monthly', 'yearly')),
      created_at timestamptz not null default now(),
      updated_at timestamptz not null default now(),
      check ((type = 'quota') = (reset_period is not null))
    )`.execute(db);

  for (const product of ['package', 'addon']) {
    await sql`
      create table ${sql.id(`${product}_rules`)} (
        ${sql.id(`${product}_id`)} uuid not null references ${sql.id(`${product}s`)} (id) on delete cascade,
        resource_id uuid not null references resources (id),
        value bigint not null check (value >= -1),
        per_unit boolean not null,
        primary key (${sql.id(`${product}_id`)}, resource_id)
      )`.execute(db);
  }
  for (const table of ['resources', 'package_rules', 'addon_rules']) {
    await sql`
      create trigger renew_catalog_stamp after insert or update or delete or truncate on ${sql.id(table)}
      for each statement execute function renew_catalog_stamp()`.execute(db);
  }
  for (const table of ['company_subscriptions', 'company_addons']) {
    await sql`
      alter table ${sql.id(table)}
        add column quantity integer not null default 1 check (quantity >= 1),
        add column pinned_rules jsonb`.execute(db);
  }

  await sql`
    alter table company_entitlement_versions add column limits json not null default '[]';

    create table company_grants (
      id uuid primary key default gen_random_uuid(),
      company_id uuid not null references companies (id) on delete cascade,
      module_keys text[] not null,
      rules jsonb not null,
      reason text not null check (
        reason in ('promotional', 'complimentary', 'legacy', 'sponsored', 'trial_extension', 'board_decision', 'other')),
      description text,
      status text not null check (status in ('active', 'expired', 'revoked')),
      starts_at timestamptz,
      ends_at timestamptz,
      in_force_since timestamptz,
      created_by text not null,
      created_at timestamptz not null,
      updated_at timestamptz not null
    );
    create index company_grants_by_company on company_grants (company_id);

    -- One row for each resource in use. A row from an earlier period counts as zero.
    create table usage_counters (
      company_id uuid not null references companies (id) on delete cascade,
      resource_id uuid not null references resources (id),
      period_start timestamptz,
      used bigint not null check (used >= 0),
      primary key (company_id, resource_id)
    );

    -- A refusal is kept too if it had a key, so that a repeat is refused again. Its quantity is zero.
    create table usage_events (
      seq bigint generated always as identity,
      company_id uuid not null references companies (id) on delete cascade,
      resource_key text not null,
      business_unit_id uuid,
      idempotency_key text,
      requested_quantity bigint not null,
      quantity bigint not null,
      allowed boolean not null,
      used bigint not null,
      remaining bigint,
      period_start timestamptz,
      recorded_by text not null,
      created_at timestamptz not null,
      primary key (company_id, seq),
      unique (company_id, idempotency_key)
    )`.execute(db);
}
