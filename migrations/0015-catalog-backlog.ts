import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- The changes that some company has yet to follow. A row goes when the last one has.
    create table catalog_backlog (
      seq integer generated always as identity primary key,
      id uuid not null default gen_random_uuid(),
      at timestamptz not null,
      change json not null
    );
    analyze catalog_backlog;

    -- The last change that the company has followed.
    alter table company_entitlement_versions add column catalog_seq integer;

    create index company_subscriptions_pinned on company_subscriptions (package_id)
      where pinned_module_keys is not null or pinned_rules is not null;
    create index company_addons_pinned on company_addons (addon_id)
      where pinned_module_keys is not null or pinned_rules is not null;

    -- The release before knows of no backlog, and would bump, count or edit as if it had been followed.
    create function refuse_during_backlog() returns trigger language plpgsql set search_path from current as $$ begin
      if exists (select from catalog_backlog) and (tg_table_name <> 'catalog_stamp' or exists (
        select from pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and classid = 7260002 and mode = 'ExclusiveLock'
      )) then
        raise check_violation using message = 'only a newer release can write while companies follow a catalog change';
      end if;
      return new;
    end $$;
    create trigger refuse_during_backlog before insert on company_entitlement_versions for each row
      when (new.state is not null and new.catalog_seq is null) execute function refuse_during_backlog();
    -- Named to fire before admit_earlier_usage, which fills in the restarts.
    create trigger a_refuse_during_backlog before insert on usage_events for each row
      when (new.restarts is null) execute function refuse_during_backlog();
    create trigger refuse_during_backlog before update on catalog_stamp for each row
      when (coalesce(current_setting('platform_core.format', true), '') = '') execute function refuse_during_backlog()`.execute(
    db,
  );
}
