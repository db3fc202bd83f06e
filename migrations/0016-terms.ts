import { type Kysely, sql } from 'kysely';

// This copies no data, so that it holds its locks only briefly. The ledger converts each company afterwards.

export async function up(db: Kysely<unknown>): Promise<void> {
  await lockTables(db);
  await addTermsAndBookings(db);
  await addBookkeeping(db);
  await keepKeysInStep(db);
  await refuseEarlierReleases(db);
}

/** Running replicas take these tables in several orders, so we let go of all unless we soon get them all. 0017 needs them too. */
async function lockTables(db: Kysely<unknown>): Promise<void> {
  await sql`
    do $$
    declare
      tables text[] := '{usage_events, catalog_stamp, companies, packages, addons, company_subscriptions, company_addons,
        company_grants, company_entitlement_versions}';
      usual_timeout text := current_setting('lock_timeout');
      wanted text;
      deadline timestamptz;
    begin
      loop
        begin
          -- The catalog's lock, which quiets most writers and stops no entitlement read.
          perform pg_advisory_xact_lock(7260002, 0);
          deadline := clock_timestamp() + least(current_setting('deadlock_timeout')::interval * 0.75, '750 ms');
          foreach wanted in array tables loop
            perform set_config(
              'lock_timeout', greatest(1, extract(epoch from deadline - clock_timestamp()) * 1000)::int::text, true);
            execute format('lock table %I in %s mode', wanted,
              case when wanted = 'companies' then 'share row exclusive' else 'access exclusive' end);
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

async function addTermsAndBookings(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table company_terms (
      company_id uuid not null references companies (id) on delete cascade,
      id uuid not null,
      kind text not null check (kind in ('package', 'addon')),
      key text not null,
      -- The product's row in company_subscriptions or company_addons, and when that row was created.
      row_id uuid not null,
      created_at timestamptz not null,
      updated_at timestamptz not null,

      state text not null check (state in ('booked', 'in_force', 'covered', 'paused', 'ended')),
      status text not null,
      in_force_since timestamptz check ((in_force_since is not null) = (state = 'in_force')),
      expires_paused boolean not null,
      ended_at timestamptz check ((ended_at is not null) = (state = 'ended')),
      end_reason text,
      -- An ended term that a later term of its product has taken the place of. No rule reads it.
      is_archived boolean not null,
      -- A booked move will end it before its paid end.
      is_replaced_early boolean not null,

      owner text not null check (owner in ('staff', 'provider')),
      subscription_id text,
      source text,
      external_reference text,

      starts_at timestamptz,
      ends_at timestamptz,
      paid_until timestamptz,
      expires_at timestamptz,
      billing_day integer,
      phase_since timestamptz,
      renewed_from timestamptz,
      is_trial boolean not null,
      active_from timestamptz,
      had_trial boolean not null,

      quantity integer not null,
      price jsonb,
      pinned_module_keys text[],
      pinned_rules jsonb,

      primary key (company_id, id),
      -- Nulls never conflict, so this compares only terms in force. Its index also finds a company's current terms.
      constraint one_term_in_force_in_a_slot exclude (
        company_id with =,
        (case when state = 'in_force' then case kind when 'addon' then key else '' end end) with =
      ) where (not is_archived) deferrable
    );
    -- With company_id in it, counts would be a third quicker, but every sale would write one more page at random.
    create index company_terms_held on company_terms (kind, key) where state <> 'ended';
    create index company_terms_on_trial on company_terms (company_id) where state = 'in_force' and status = 'trial';
    create index company_terms_pinned on company_terms (kind, key, updated_at)
      where state <> 'ended' and (pinned_module_keys is not null or pinned_rules is not null);
    create index company_terms_by_end on company_terms (ends_at, id) where ends_at is not null and not is_archived;

    create table company_bookings (
      company_id uuid not null references companies (id) on delete cascade,
      id uuid not null,
      state text not null check (state in ('pending', 'carried_out', 'withdrawn')),
      -- Null is the base.
      addon_key text,
      at timestamptz not null,
      -- Its order among the company's bookings for the same instant.
      position integer not null,
      action text not null check (action in ('begin', 'alter', 'cancel', 'pause', 'resume')),
      details jsonb not null,
      caller text,
      changed_by text,
      reason text,
      primary key (company_id, id)
    );
    create index company_bookings_pending on company_bookings (company_id) where state = 'pending';

    -- Queries across companies now read company_terms.
    drop index company_subscriptions_by_end, company_addons_by_end, company_subscriptions_pinned, company_addons_pinned,
      company_entitlement_versions_with_further_terms`.execute(db);
}

async function addBookkeeping(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table company_entitlement_versions
      add column is_converted boolean not null default false,
      add column has_edits_by_hand boolean not null default false,
      add column earliest_write_at timestamptz;
    create index company_entitlement_versions_unconverted on company_entitlement_versions (company_id)
      where not is_converted;

    -- Core's sessions name their format. Any other writer's edit is taken up before the ledger could overwrite it.
    create function note_edit_by_hand() returns trigger language plpgsql security definer set search_path from current as $$ begin
      update company_entitlement_versions set has_edits_by_hand = true where company_id in (old.company_id, new.company_id);
      return null;
    end $$`.execute(db);
  for (const table of ['company_subscriptions', 'company_addons']) {
    await sql`
      create trigger note_edit_by_hand after insert or update or delete on ${sql.id(table)} for each row
        when (coalesce(current_setting('platform_core.format', true), '') = '') execute function note_edit_by_hand()`.execute(
      db,
    );
  }
}

/** Terms name their product by its key. No API changes a key, but an edit in SQL can. */
async function keepKeysInStep(db: Kysely<unknown>): Promise<void> {
  await sql`
    create function rename_product() returns trigger language plpgsql security definer set search_path from current as $$ begin
      update company_terms set key = new.key where kind = tg_argv[0] and key = old.key;
      update company_bookings set addon_key = new.key where tg_argv[0] = 'addon' and addon_key = old.key;
      return null;
    end $$;
    create trigger rename_product after update of key on packages for each row
      when (old.key <> new.key) execute function rename_product('package');
    create trigger rename_product after update of key on addons for each row
      when (old.key <> new.key) execute function rename_product('addon')`.execute(db);
}

/**
 * Earlier releases name these two columns whenever they read or write a company's terms, so renaming them refuses all
 * of that. An entitlement read names neither, and goes on working. This one guard replaces the triggers that are dropped.
 */
async function refuseEarlierReleases(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table company_subscriptions rename drops_addon_keys to unconverted_drops_addon_keys;
    alter table company_entitlement_versions rename schedule to unconverted_schedule;

    alter table company_entitlement_versions
      drop constraint schedule_is_of_this_version, drop constraint phases_do_not_overlap;
    drop function phases_overlap, remember_trial, admit_earlier_catalog_change, admit_earlier_usage, keep_restarts,
      refuse_during_backlog cascade`.execute(db);
}
