import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table audit_logs (
      at timestamptz not null,
      seq bigint generated always as identity,
      tier text not null check (tier in ('critical', 'security', 'compliance', 'operational', 'debug')),
      actor text not null,
      caller text not null,
      request_id text,
      action text not null,
      entity_type text not null,
      -- An entry outlives what it is about, so neither is a foreign key.
      entity_id uuid,
      company_id uuid,
      entity_key text,
      reason text,
      changes json not null,
      primary key (at, seq)
    );
    create index audit_logs_by_company on audit_logs (company_id, at, seq);
    create index audit_logs_by_actor on audit_logs (actor, at, seq);
    create index audit_logs_by_entity_type on audit_logs (entity_type, at, seq);

    -- Pruning and erasure announce themselves. This stops a mistake, not a role that means harm.
    create function refuse_audit_change() returns trigger language plpgsql as $$ begin
      raise insufficient_privilege using message = 'audit_logs is append-only';
    end $$;
    create trigger append_only before update or delete or truncate on audit_logs for each statement
      when (coalesce(current_setting('platform_core.audit_upkeep', true), '') = '') execute function refuse_audit_change();

    alter table companies add column legal_hold boolean not null default false, add column erased_at timestamptz;
    create index companies_on_legal_hold on companies (id) where legal_hold;
    -- Again beside the version, which is all that a sale reads.
    alter table company_entitlement_versions add column is_erased boolean not null default false;
    alter table idempotency_keys add column company_id uuid;
    create index idempotency_keys_by_company on idempotency_keys (company_id);

    create table pruned_records (records text primary key, pruned_before timestamptz not null)`.execute(db);
}
