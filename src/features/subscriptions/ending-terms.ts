import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { countRows, NOW } from '../../platform/database/expressions.ts';
import { cursorPart, type Page, type PageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { checkPeriod, type Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type ProductKind, TABLES } from '../catalog/model.ts';
import type { OwnedProduct } from '../ledger/rules/state.ts';
import type { Term } from '../ledger/rules/terms.ts';
import { sweepOnce } from '../ledger/sweep.ts';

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

function productRows(kind: ProductKind): RawBuilder<unknown> {
  const { terms, products, productId } = TABLES[kind];
  return sql`
    select id, company_id, ${sql.lit(kind)} as kind, status, starts_at, ends_at,
      (select key from ${sql.table(products)} where id = term.${sql.ref(productId)})
    from ${sql.table(terms)} term`;
}

const SOURCES = [
  productRows('package'),
  productRows('addon'),
  sql`select id, company_id, 'grant' as kind, status, starts_at, ends_at, id::text as key from company_grants`,
  // A product's second term has no row yet.
  sql`
    select id, company_id, kind, status, "startsAt" as starts_at, "endsAt" as ends_at, key
    from company_entitlement_versions, jsonb_to_recordset(schedule -> 'terms')
      as term (id uuid, kind text, key text, status text, "startsAt" timestamptz, "endsAt" timestamptz)
    where schedule ? 'terms'`,
];

/** `tail` orders and limits each source on its own, which lets each use its index. */
function endings(kinds: readonly Term['kind'][], { from, to }: Period, tail: RawBuilder<unknown>): RawBuilder<unknown> {
  const parts = SOURCES.map(
    (source) => sql`(
      select * from (${source}) term where kind = any(${kinds}) and ends_at >= ${from ?? NOW} and ends_at < ${to}
        and status not in ('inactive', 'cancelled', 'revoked') ${tail})`,
  );
  return sql`(${sql.join(parts, sql` union all `)}) ending`;
}

export async function countEndings(context: Context, kinds: readonly Term['kind'][], period: Period): Promise<number> {
  await sweepOnce(context);
  return countRows(context.db, sql`from ${endings(kinds, period, sql``)}`);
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

  await sweepOnce(context);
  const { rows } = await sql<
    Ending<Kind>
  >`select * from ${endings(kinds, period, sql`${after} ${first}`)} ${first}`.execute(context.db);
  return pageOf(
    request,
    rows,
    ({ endsAt, id }) => [endsAt, id],
    () => countEndings(context, kinds, period),
  );
}
