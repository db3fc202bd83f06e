import { type Kysely, sql } from 'kysely';

// The queue itself is in the schema graphile_worker, which that library migrates.
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table failed_deliveries (
      id uuid primary key default gen_random_uuid(),
      seq bigint generated always as identity unique,
      task text not null,
      destination text not null,
      payload json not null,
      attempts integer not null,
      last_error text not null,
      failed_at timestamptz not null default core_now()
    )`.execute(db);
}
