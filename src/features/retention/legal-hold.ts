import { type RawBuilder, sql } from 'kysely';
import type { Records } from './records.ts';

/** Selects each `owner` of `rows` that is under a legal hold. It reads those companies alone, however many others are held. */
export function heldOwners(
  { owner: [own, company] }: Records,
  rows: RawBuilder<unknown>,
  locking: RawBuilder<unknown> = sql``,
): RawBuilder<{ owner: string }> {
  const owners = sql`select distinct ${sql.ref(own)} as owner from ${rows} record`;
  // One lookup for each, because a hash index that is given a list checks every row it finds against all of the list.
  const ids =
    company === 'id'
      ? owners
      : sql`select id from (${owners}) named, lateral (select id from companies where ${sql.ref(company)} = owner offset 0) found`;
  return sql`
    with owners as materialized (
      select ${sql.ref(company)} as owner, legal_hold from companies where id = any(array(${ids})) ${locking})
    select owner from owners where legal_hold`;
}

/** Whether `record` belongs to none of `held`, which is an array or a query. A row with no owner is free. */
export function isFreeOf({ owner: [own] }: Records, held: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`(record.${sql.ref(own)} = any(${held})) is not true`;
}
