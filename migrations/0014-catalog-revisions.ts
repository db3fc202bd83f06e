import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const table of ['modules', 'packages', 'addons', 'resources', 'billing_products']) {
    await sql`alter table ${sql.id(table)} add column revision integer not null default 1`.execute(db);
  }
}
