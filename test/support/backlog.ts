import { vi } from 'vitest';
import { backlogAlarm } from '../../src/features/ledger/upkeep/catch-up.ts';
import { LOCKS } from '../../src/platform/database/locks.ts';
import { holdLock } from './locks.ts';

export function backlogDrained(core) {
  return vi.waitUntil(async () => (await core.get('/catalog/backlog')).changes === 0, { timeout: 30_000 });
}

/** Makes every catalog change wait in the backlog, as a large one does, until the function that it gives is called. */
export async function stallBacklog(core) {
  const draining = await holdLock(
    core.databaseUrl,
    `select pg_advisory_xact_lock(${LOCKS.catchUp}, hashtext(current_schema()))`,
  );
  const [addon, id] = [await core.create('addon'), await core.company()];
  await core.addon(id, addon.key);
  const holder = await holdLock(
    core.databaseUrl,
    'select from company_entitlement_versions where company_id = $1 for update',
    [id],
  );
  await core.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['ai'] });
  await holder.release();
  await core.history(id);
  return async () => {
    await draining.release();
    if (core.app) backlogAlarm(core.app.services).ring();
    await backlogDrained(core);
  };
}

/** Gives an add-on to many new companies, and returns their ids. */
export async function manyHolders(core, key, count) {
  const ids = Array.from({ length: count }, () => crypto.randomUUID());
  for (let from = 0; from < count; from += 250) {
    const rows = ids.slice(from, from + 250).map((id) => ({ id, displayName: 'Holder', addons: [{ key }] }));
    await core.post('/company-imports', { rows });
  }
  return ids;
}
