import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Instant, TimeRange } from '../values/time.ts';
import type { Db } from './database.ts';

/** The database's clock, read once for the statement. */
export const NOW: RawBuilder<Instant> = sql`(select core_now())`;

export async function readClock(db: Db): Promise<Instant> {
  return (await db.selectNoFrom(NOW.as('now')).executeTakeFirstOrThrow()).now;
}

/** A JSON value for a column. pg alone would send an array as a PostgreSQL array. */
export function json<Value>(value: Value): RawBuilder<Value> {
  return sql`${JSON.stringify(value)}::json`;
}

/** The `set` list of an upsert that overwrites these columns and marks the row as updated. */
export function overwrite(columns: readonly string[]): Record<string, RawBuilder<unknown>> {
  return { ...Object.fromEntries(columns.map((column) => [column, sql`excluded.${sql.ref(column)}`])), updatedAt: NOW };
}

/** `source` begins with `from`. */
export async function countRows(db: Db, source: RawBuilder<unknown>): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*) ${source}`.execute(db);
  return rows[0]?.count ?? 0;
}

export async function isAnyRow(db: Db, query: RawBuilder<unknown>): Promise<boolean> {
  return (await sql`select from (${query}) chosen limit 1`.execute(db)).rows.length > 0;
}

/** A condition for each bound that the range has. */
export function isWithin(column: RawBuilder<unknown>, { from, to }: TimeRange): RawBuilder<SqlBool>[] {
  return [...(from ? [sql<SqlBool>`${column} >= ${from}`] : []), ...(to ? [sql<SqlBool>`${column} < ${to}`] : [])];
}

export function isAnyOf(column: RawBuilder<unknown>, values: string[]): RawBuilder<SqlBool> {
  // With one value an index can give the rows in order.
  return values.length === 1 ? sql`${column} = ${values[0]}` : sql`${column} = any(${values})`;
}
