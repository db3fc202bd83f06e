import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const table of ['packages', 'addons']) {
    await sql`
      alter table ${sql.id(table)}
        add column if not exists price_minor numeric,
        add column if not exists currency text,
        add column if not exists billing_interval text,
        add column if not exists tax_code text,
        add column if not exists tax_inclusive boolean,
        add column if not exists trial_days integer,
        add column if not exists region_pricing jsonb not null default '[]'`.execute(db);
  }

  // The stamp changes with every catalog write, by us or by hand, so a copy of the catalog can be
  // checked with one tiny read.
  await sql`
    create table catalog_stamp (
      only_row boolean primary key default true check (only_row),
      stamp uuid not null default gen_random_uuid()
    );
    insert into catalog_stamp default values;
    analyze catalog_stamp;

    create function renew_catalog_stamp() returns trigger language plpgsql set search_path from current as $$
    begin
      update catalog_stamp set stamp = gen_random_uuid();
      return null;
    end $$`.execute(db);

  for (const table of ['modules', 'packages', 'addons', 'package_modules', 'addon_modules']) {
    await sql`
      create trigger renew_catalog_stamp after insert or update or delete or truncate on ${sql.id(table)}
      for each statement execute function renew_catalog_stamp()`.execute(db);
  }
}
