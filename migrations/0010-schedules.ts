import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // Replicas of the release before are still writing. Locking in their order avoids a deadlock with them.
  await sql`
    select pg_advisory_xact_lock(7260002, 0);
    lock table company_entitlement_versions, company_subscriptions, company_addons`.execute(db);

  for (const kind of ['package', 'addon']) {
    const terms = sql.id(kind === 'package' ? 'company_subscriptions' : 'company_addons');
    const products = sql.id(`${kind}s`);
    await sql`
      alter table ${products} add column grace_days integer not null default 0 check (grace_days >= 0);

      -- What a term has beyond its columns, or null.
      alter table ${terms} add column details jsonb;

      update ${terms} term set details = '{"hadTrial": true}' from ${products} product
      where product.id = ${sql.id(`${kind}_id`)} and (term.company_id, product.key) in (
        select company_id, entity_key from entitlement_history
        where entity_type = ${sql.lit(kind)} and (
          new_status = 'trial' and change_type like '%\\_activated'
          or previous_status = 'trial' and change_type like '%\\_deactivated'))`.execute(db);
  }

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

    do $$ begin
      alter table company_subscriptions add constraint one_package_in_force
        exclude (company_id with =) where (in_force_since is not null) deferrable;
    exception when exclusion_violation then
      raise warning 'rows that were edited by hand leave a company with two packages in force; repair it';
    end $$;

    create index company_grants_by_end on company_grants (ends_at, id) where ends_at is not null;

    alter table usage_counters add column restarts integer not null default 0, add column top_ups jsonb;
    alter table usage_events
      add column restarts integer not null default 0,
      add column top_ups jsonb,
      add column refund_of text;
    create unique index usage_events_by_refund on usage_events (company_id, refund_of) where refund_of is not null`.execute(
    db,
  );
}
