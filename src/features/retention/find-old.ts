import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { heldOwners, isFreeOf } from './legal-hold.ts';
import type { Cutoff, Records } from './records.ts';

const ROWS_PER_PAGE = 5000;

interface Page {
  /** Of the rows that are to go. */
  ctids: string[];
  /** The last row's values of the columns in `order`. As text, a time keeps its microseconds. */
  end: string[];
}

/**
 * Gives the `ctid`s of the rows that are past keeping and under no hold. Each page starts in the index where the
 * one before ended, so a row is read once whether it goes or stays, and no statement reads much of the table.
 */
export async function* findOld(context: Context, records: Records, cutoff: Cutoff): AsyncGenerator<string[]> {
  const order = sql.join(records.order.map(sql.ref));
  let page = await readPage(context, records, cutoff, sql`true`);
  while (page) {
    yield page.ctids;
    page = await readPage(context, records, cutoff, sql`(${order}) > (${sql.join(page.end)})`);
  }
}

function readPage(
  context: Context,
  records: Records,
  cutoff: Cutoff,
  isUnread: RawBuilder<unknown>,
): Promise<Page | undefined> {
  const order = records.order.map(sql.ref);
  const columns = [...new Set([...records.order, records.owner[0]])].map(sql.ref);
  const isInReach = records.isOrderedByAge ? sql`${order[0]} < ${cutoff.before}` : sql`true`;
  const old = sql`(select * from page where is_old)`;
  // The next page could not start among rows that the index does not tell apart, so this one takes them all.
  const page = sql<Page>`
    with page as materialized (
      select ctid, ${sql.join(columns)}, ${records.isOld(cutoff)} as is_old
      from ${sql.table(records.table)} record where ${isUnread} and ${isInReach}
      order by ${sql.join(order)} fetch first ${sql.lit(ROWS_PER_PAGE)} rows with ties)
    select array(select ctid::text from ${old} record where ${isFreeOf(records, heldOwners(records, old))}) as ctids,
      array[${sql.join(order.map((column) => sql`${column}::text`))}] as end
    from (select * from page order by ${sql.join(order.map((column) => sql`${column} desc`))} limit 1) last`;
  return transact(context, async ({ db }) => {
    // A planner that expects few rows would fetch and sort all that are left, for every page.
    await sql`set local enable_sort = off`.execute(db);
    return (await page.execute(db)).rows[0];
  });
}
