import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- Whole milliseconds, so that a time we hand out survives a trip through any client's date type.
    create function core_now() returns timestamptz language sql volatile
    return date_trunc('milliseconds', clock_timestamp(), 'UTC');

    alter table company_subscriptions add column in_force_since timestamptz;
    alter table company_addons add column in_force_since timestamptz;
    create index company_subscriptions_by_package on company_subscriptions (package_id);
    create index company_addons_by_addon on company_addons (addon_id);

    -- The state is json, not jsonb, so that a read passes it on without converting it.
    -- A row with no state is due at once: the ledger resolves it before anyone reads it.
    alter table company_entitlement_versions
      add column state json,
      add column next_change_at timestamptz default core_now(),
      add column records_since timestamptz,
      set (fillfactor = 80);
    create index company_entitlement_versions_due on company_entitlement_versions (next_change_at)
      where next_change_at is not null;

    insert into company_entitlement_versions as versions (company_id, entitlement_version, updated_at)
    select companies.id, greatest(1, max(held.entitlement_version)), greatest(companies.created_at, max(held.updated_at))
    from companies left join company_subscriptions held on held.company_id = companies.id
    group by companies.id
    on conflict (company_id) do update set entitlement_version = excluded.entitlement_version
      where excluded.entitlement_version > versions.entitlement_version;

    -- What each version was, for reads as of a past instant.
    create table entitlement_snapshots (
      company_id uuid not null references companies (id) on delete cascade,
      entitlement_version integer not null,
      updated_at timestamptz not null,
      state json not null,
      primary key (company_id, entitlement_version)
    );

    alter table entitlement_history
      add column seq bigint generated always as identity,
      add column caller text,
      add column reason text,
      add column entitlement_version integer;
    create index entitlement_history_newest_first on entitlement_history (company_id, created_at desc, seq desc)`.execute(
    db,
  );
}
