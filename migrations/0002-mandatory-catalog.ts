import { type Kysely, sql } from 'kysely';

const ADDON_NAMES = { finance: 'Finance', market: 'Market', touring: 'Touring', venue: 'Venue', ai: 'AI' };

export async function up(db: Kysely<unknown>): Promise<void> {
  await addModule(db, 'basic', 'Core App', 'base', 'Core App / Basic product module');
  await addProduct(db, 'package', 'basic', 'Basic', 'Basic subscription that enables Core App');
  for (const [key, name] of Object.entries(ADDON_NAMES)) {
    await addModule(db, key, name, 'addon', `${name} module`);
    await addProduct(db, 'addon', key, name, `${name} add-on`);
  }
}

async function addModule(db: Kysely<unknown>, key: string, name: string, type: string, about: string): Promise<void> {
  await sql`insert into modules (key, name, type, description) values (${key}, ${name}, ${type}, ${about})
    on conflict (key) do nothing`.execute(db);
}

/** Maps only a product that it creates: changing an adopted one would change what its holders own. */
async function addProduct(db: Kysely<unknown>, kind: string, key: string, name: string, about: string): Promise<void> {
  await sql`
    with created as (
      insert into ${sql.id(`${kind}s`)} (key, name, description) values (${key}, ${name}, ${about})
      on conflict (key) do nothing returning id
    )
    insert into ${sql.id(`${kind}_modules`)} (${sql.id(`${kind}_id`)}, module_id)
    select created.id, modules.id from created, modules where modules.key = ${key}`.execute(db);
}
