import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../database/database.ts';
import { countRows } from '../database/expressions.ts';
import { cursorPart, type Page, type PageArgs, pageOf, pageRequest } from './connections.ts';

/** A page of a table, or of a subquery, whose rows are numbered by `seq`. Each of `filters` that has a value is a column's. */
export async function newestFirst<Row extends { seq: number }>(
  db: Db,
  table: RawBuilder<unknown>,
  args: PageArgs,
  filters: Record<string, string | null | undefined> = {},
): Promise<Page<Row>> {
  const request = pageRequest(args, cursorPart.serial);
  const tests = Object.entries(filters).flatMap(([column, value]) => (value ? sql`${sql.ref(column)} = ${value}` : []));
  const source = sql`from ${table} where ${sql.join([sql`true`, ...tests], sql` and `)}`;
  const { rows } = await sql<Row>`
    select * ${source} and seq < ${request.after ?? Number.MAX_SAFE_INTEGER}
    order by seq desc limit ${request.limit}`.execute(db);
  return pageOf(
    request,
    rows,
    ({ seq }) => seq,
    () => countRows(db, source),
  );
}
