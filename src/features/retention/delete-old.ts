import { sql } from 'kysely';
import type { TxContext } from '../../platform/context.ts';
import { allowAuditUpkeep } from '../../platform/requests/audit.ts';
import { heldOwners, isFreeOf } from './legal-hold.ts';
import type { Cutoff, Records } from './records.ts';

/**
 * Deletes the rows with these `ctid`s, and returns how many went. They are judged again, because since they were
 * found a refund or a hold may have arrived, or another row may have taken the `ctid`.
 */
export async function deleteOld(tx: TxContext, records: Records, cutoff: Cutoff, ctids: string[]): Promise<number> {
  const table = sql.table(records.table);
  // The offset keeps outer conditions out, which could lead the planner to read the table by another index.
  const found = sql`(select ctid as found_ctid, * from ${table} where ctid = any(${ctids}::tid[]) offset 0)`;
  // The lock makes a hold that is being placed either wait for this batch or be seen by it.
  const held = await heldOwners(records, found, sql`order by id for share`).execute(tx.db);
  const free = sql`(select * from ${found} record where ${isFreeOf(records, sql`${held.rows.map(({ owner }) => owner)}`)})`;
  const isReady = (await records.prepare?.(tx.db, free, cutoff)) ?? records.isOld(cutoff);
  await allowAuditUpkeep(tx);
  const { rows } = await sql<{ count: number }>`
    with deleted as (
      delete from ${table} where ctid = any(array(select found_ctid from ${free} record where ${isReady})) returning 1),
    marked as (
      insert into pruned_records select ${records.name}, ${cutoff.before} where exists (select from deleted)
      on conflict (records) do update set pruned_before = greatest(pruned_records.pruned_before, excluded.pruned_before))
    select count(*) from deleted`.execute(tx.db);
  return rows[0]?.count ?? 0;
}
