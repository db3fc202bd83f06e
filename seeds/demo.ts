import { sql } from 'kysely';
import { createUnit } from '../src/features/business-units/store.ts';
import { fallbackOf } from '../src/features/catalog/model.ts';
import { applyFile } from '../src/features/catalog-editing/apply-file.ts';
import { makeEdit } from '../src/features/catalog-editing/make-edit.ts';
import { importCompanies } from '../src/features/importing/import-companies.ts';
import { recordUsage } from '../src/features/usage/record-usage.ts';
import type { Context, TxContext } from '../src/platform/context.ts';
import { readClock } from '../src/platform/database/expressions.ts';
import { LOCKS } from '../src/platform/database/locks.ts';
import { transact } from '../src/platform/database/transaction.ts';
import { CoreError, StartupError } from '../src/platform/errors.ts';
import { addDays, parseInstant } from '../src/platform/values/time.ts';
import { DEMO_IDS } from './demo-ids.ts';
import { readDemoCatalog, readDemoCompanies } from './files.ts';
import { hasDemo } from './has-demo.ts';
import { stories } from './stories.ts';
import { USAGE } from './usage.ts';

/** Adds the demo, all or none, unless it is there already. It sends no mail. */
export async function seedDemo(context: Context): Promise<void> {
  await transact({ ...context, isQuiet: true }, async (tx) => {
    await sql`select pg_advisory_xact_lock(${LOCKS.demo}, 0)`.execute(tx.db);
    if (await hasDemo(tx)) return;
    await addToCatalog(tx);
    await addCompanies(tx);
  }).catch((error: unknown) => {
    if (!(error instanceof CoreError) || error.code === 'service_unavailable') throw error;
    throw new StartupError(`the demo does not fit this database, so none of it was added: ${error.message}`);
  });
}

/** An entry that exists is left as it is, since editing it would change what its holders own. */
async function addToCatalog(tx: TxContext): Promise<void> {
  const file = readDemoCatalog();
  await makeEdit(tx, async (db, before) => {
    // A fallback would give the database's own companies access for free.
    const mayMarkFallback =
      !fallbackOf(before) && !(await db.selectFrom('companies').select('id').limit(1).executeTakeFirst());
    const catalog = {
      modules: file.modules?.filter(({ key }) => !before.module.has(key)),
      resources: file.resources?.filter(({ key }) => !before.resource.has(key)),
      packages: file.packages
        ?.filter(({ key }) => !before.package.has(key))
        .map((entry) => (mayMarkFallback ? entry : { ...entry, isFallback: false })),
      addons: file.addons?.filter(({ key }) => !before.addon.has(key)),
    };
    return applyFile(tx, { catalog })(db, before);
  });
}

async function addCompanies(tx: TxContext): Promise<void> {
  const today = parseInstant((await readClock(tx.db)).slice(0, 10));
  const rows = await readDemoCompanies(today);
  await importCompanies(tx, rows, false);

  function idOf(name: string): string {
    const id = rows.find(({ displayName }) => displayName === name)?.id;
    if (!id) throw new Error(`companies.csv has no ${name}`);
    return id;
  }
  for (const id of Object.values(DEMO_IDS)) await createUnit(tx, id, { name: 'Head office', code: 'HQ' });
  for (const [name, step] of Object.entries(stories((offset) => addDays(today, offset)))) await step(tx, idOf(name));
  for (const [name, used] of Object.entries(USAGE)) {
    for (const [resourceKey, quantity] of Object.entries(used))
      await recordUsage(tx, idOf(name), { resourceKey, quantity });
  }
}
