import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { countRows, NOW } from '../../platform/database/expressions.ts';
import { cursorPart, type Page, type PageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { checkPeriod, type Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { companiesWhere } from '../ledger/companies-where.ts';
import type { OwnedProduct } from '../ledger/model/resolve.ts';
import type { Term } from '../ledger/model/term.ts';

export interface Ending<Kind = Term['kind']> extends OwnedProduct {
  id: Uuid;
  companyId: Uuid;
  kind: Kind;
}

interface Period {
  from?: Instant | null;
  to: Instant;
}

const position = z.tuple([cursorPart.instant, cursorPart.id]);

/** `tail` orders and limits each source on its own, which lets each use its index. */
async function endings(
  context: Context,
  kinds: readonly Term['kind'][],
  { from, to }: Period,
  tail = sql``,
): Promise<RawBuilder<unknown>> {
  const parts = (await companiesWhere(context)).runningToEnd.map(
    (source) =>
      sql`(select * from ${source} where kind = any(${kinds}) and ends_at >= ${from ?? NOW} and ends_at < ${to} ${tail})`,
  );
  return sql`(${sql.join(parts, sql` union all `)}) ending`;
}

export async function countEndings(context: Context, kinds: readonly Term['kind'][], period: Period): Promise<number> {
  return countRows(context.db, sql`from ${await endings(context, kinds, period)}`);
}

/** The terms of these kinds whose end falls in a period, soonest first. */
export async function pageOfEndings<Kind extends Term['kind']>(
  context: Context,
  kinds: readonly Kind[],
  period: Period & PageArgs,
): Promise<Page<Ending<Kind>>> {
  checkPeriod(period);
  const request = pageRequest(period, position);
  const after = request.after
    ? sql`and (ends_at, id) > (${request.after[0]}::timestamptz, ${request.after[1]}::uuid)`
    : sql``;
  const first = sql`order by ends_at, id limit ${request.limit}`;

  const source = await endings(context, kinds, period, sql`${after} ${first}`);
  const { rows } = await sql<Ending<Kind>>`select * from ${source} ${first}`.execute(context.db);
  return pageOf(
    request,
    rows,
    ({ endsAt, id }) => [endsAt, id],
    () => countEndings(context, kinds, period),
  );
}
