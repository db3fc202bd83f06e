import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table idempotency_keys (
      caller text not null,
      key text not null,
      fingerprint text not null,
      response text not null,
      created_at timestamptz not null,
      primary key (caller, key)
    );
    create index idempotency_keys_by_age on idempotency_keys (created_at)`.execute(db);
}
