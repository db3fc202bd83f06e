import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`select set_config('platform_core.format', '2', true)`.execute(db);
  await lockTables(db);
  await addDetails(db);
  await addSchedules(db);
  await addRestartsAndTopUps(db);
}

/**
 * Replicas of the release before are still at work, and take these tables in several orders. So we get all of them or
 * let go, sooner than a deadlock would be declared, and next time ask first for the one that was busy.
 */
async function lockTables(db: Kysely<unknown>): Promise<void> {
  await sql`
    do $$
    declare
      tables text[] := '{usage_counters, usage_events, company_entitlement_versions, company_subscriptions,
        company_addons, company_grants, packages, addons, catalog_stamp}';
      usual_timeout text := current_setting('lock_timeout');
      wanted text;
      deadline timestamptz;
    begin
      loop
        begin
          -- The catalog's lock, which quiets most writers.
          perform pg_advisory_xact_lock(7260002, 0);
          deadline := clock_timestamp() + current_setting('deadlock_timeout')::interval * 0.75;
          foreach wanted in array tables loop
            perform set_config(
              'lock_timeout', greatest(1, extract(epoch from deadline - clock_timestamp()) * 1000)::int::text, true);
            execute format('lock table %I', wanted);
          end loop;
          exit;
        exception when lock_not_available or deadlock_detected then
          tables := array_remove(wanted || array_remove(tables, wanted), null);
          perform pg_sleep(0.5);
        end;
      end loop;
      perform set_config('lock_timeout', usual_timeout, true);
    end $$`.execute(db);
}

async function addDetails(db: Kysely<unknown>): Promise<void> {
  await sql`
    create function remember_trial() returns trigger language plpgsql as $$ begin
      new.details := coalesce(new.details, '{}') || '{"hadTrial": true}';
      return new;
    end $$`.execute(db);

  for (const kind of ['package', 'addon']) {
    const terms = sql.id(kind === 'package' ? 'company_subscriptions' : 'company_addons');
    const products = sql.id(`${kind}s`);
    await sql`
      alter table ${products} add column grace_days integer not null default 0 check (grace_days >= 0);

      -- What a term has beyond its columns, or null.
      alter table ${terms} add column details jsonb;

      -- Only the history knows which products were tried, and which rows were trials when they stopped.
      update ${terms} term set details = jsonb_build_object('hadTrial', true, 'isTrial', term.status <> 'active' and (
        select previous_status = 'trial' from entitlement_history
        where company_id = term.company_id and entity_type = ${sql.lit(kind)} and entity_key = product.key
          and previous_status in ('active', 'trial')
        order by created_at desc, seq desc limit 1))
      from ${products} product
      where product.id = ${sql.id(`${kind}_id`)} and (term.company_id, product.key) in (
        select company_id, entity_key from entitlement_history
        where entity_type = ${sql.lit(kind)} and 'trial' in (previous_status, new_status) and case
          when change_type like '%\\_activated' then new_status = 'trial'
          when change_type like '%\\_deactivated' then previous_status = 'trial'
          -- An adopted entry has no caller, and its payload may hold anything.
          when caller is not null and new_status in ('active', 'trial')
            then ((payload_json ->> 'startsAt')::timestamptz > created_at) is not true
        end);

      -- The release before would end a trial and leave no trace of it on the row.
      create trigger remember_trial before update on ${terms} for each row
        when (old.status = 'trial' and old.in_force_since is not null and new.details -> 'hadTrial' is null)
        execute function remember_trial()`.execute(db);
  }
}

async function addSchedules(db: Kysely<unknown>): Promise<void> {
  await sql`
    create function phases_overlap(phases jsonb) returns boolean language sql immutable strict
    return exists (
      select from (
        select during, lag(during) over (partition by slot order by during) as previous
        from jsonb_to_recordset(phases) as phase (slot text, "startsAt" timestamptz, "endsAt" timestamptz),
          tstzrange("startsAt", "endsAt") as during
      ) neighbours where during && previous);

    -- What the rows cannot say: bookings, and further terms of a product. It is null for most companies.
    -- The release before knows nothing of it and would lose it, so the first check refuses that one's bumps.
    alter table company_entitlement_versions
      add column schedule jsonb,
      add constraint schedule_is_of_this_version check ((schedule -> 'version')::int = entitlement_version),
      add constraint phases_do_not_overlap check (not phases_overlap(schedule -> 'phases'));
    create index company_entitlement_versions_with_further_terms on company_entitlement_versions (company_id)
      where schedule ? 'terms';

    -- Its catalog changes would also miss further terms and booked moves, even where they bump nobody.
    -- Unlike an edit by hand they hold the catalog's lock, and unlike ours they do not name their format.
    create function admit_earlier_catalog_change() returns trigger language plpgsql set search_path from current as $$ begin
      if exists (
        select from pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and classid = 7260002 and mode = 'ExclusiveLock'
      ) and exists (
        select from company_entitlement_versions where schedule ? 'terms' or schedule @? '$.bookings[*].endsAddons[*]'
      ) then
        raise check_violation using message = 'only a newer release can change this catalog';
      end if;
      return new;
    end $$;
    create trigger admit_earlier_catalog_change before update on catalog_stamp for each row
      when (coalesce(current_setting('platform_core.format', true), '') = '') execute function admit_earlier_catalog_change();

    do $$ begin
      alter table company_subscriptions add constraint one_package_in_force
        exclude (company_id with =) where (in_force_since is not null) deferrable;
    exception when exclusion_violation then
      raise warning 'rows that were edited by hand leave a company with two packages in force; repair it';
    end $$;

    create index company_grants_by_end on company_grants (ends_at, id) where ends_at is not null`.execute(db);
}

async function addRestartsAndTopUps(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table usage_counters add column restarts integer not null default 0, add column top_ups jsonb;
    alter table usage_events
      add column restarts integer not null default 0,
      add column top_ups jsonb,
      add column refund_of text;
    create unique index usage_events_by_refund on usage_events (company_id, refund_of) where refund_of is not null;

    -- The release before sends no restarts, and would miscount a quota that was restarted or topped up.
    alter table usage_events alter column restarts drop default;
    create function admit_earlier_usage() returns trigger language plpgsql as $$
    declare
      resource uuid := (select id from resources where key = new.resource_key);
    begin
      if exists (
        select from company_entitlement_versions, json_array_elements(limits) own
        where company_id = new.company_id and own ->> 'resourceId' = resource::text
          and own::jsonb ?| '{restarts, topUps}'
        union all
        select from usage_counters where company_id = new.company_id and resource_id = resource and top_ups is not null
      ) then
        raise check_violation using message = 'only a newer release can count this quota';
      end if;
      new.restarts := 0;
      return new;
    end $$;
    create trigger admit_earlier_usage before insert on usage_events for each row
      when (new.restarts is null) execute function admit_earlier_usage();

    -- Its bumps would drop the restarts from the limits, and so undo a reset.
    create function keep_restarts() returns trigger language plpgsql as $$ begin
      raise check_violation using message = 'only a newer release can keep the restarts of this quota';
    end $$;
    create trigger keep_restarts before update on company_entitlement_versions for each row
      when (old.limits::text like '%"restarts"%' and new.limits::text not like '%"restarts"%')
      execute function keep_restarts()`.execute(db);
}
