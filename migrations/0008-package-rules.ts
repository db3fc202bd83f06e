import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- is_active stays the truth about being active. This says why a package is not.
    alter table packages
      add column lifecycle_status text not null default 'active'
        check (lifecycle_status in ('draft', 'active', 'inactive', 'deprecated', 'archived')),
      add column commercial_type text not null default 'base'
        check (commercial_type in ('base', 'vertical', 'premium', 'internal', 'migration')),
      add column visibility text not null default 'public'
        check (visibility in ('public', 'admin_only', 'migration_only', 'internal_only')),
      add column allowed_addons text[],
      add column upgrade_targets text[],
      add column downgrade_targets text[],
      add column requires_base_package boolean not null default false;
    update packages set lifecycle_status = 'inactive' where not is_active;
    alter table addons add column requires_base_package boolean not null default false;

    alter table company_subscriptions add column pinned_module_keys text[], add column drops_addon_keys text[];
    alter table company_addons add column pinned_module_keys text[];
    create index company_subscriptions_by_end on company_subscriptions (ends_at, id) where ends_at is not null;
    create index company_addons_by_end on company_addons (ends_at, id) where ends_at is not null`.execute(db);
}
