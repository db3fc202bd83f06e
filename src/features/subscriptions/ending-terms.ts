import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import { NOW } from '../../platform/database/expressions.ts';
import { invalid } from '../../platform/errors.ts';
import { instant } from '../../platform/fields.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { connectionOf, cursorPart, pageArgs, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { type Instant, isBefore } from '../../platform/time.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { ProductRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import { type ProductKind, productKind, TABLES } from '../catalog/model.ts';
import { companyField } from '../companies/graphql.ts';
import { windowFields } from '../entitlements/shared-fields.ts';
import type { OwnedProduct } from '../ledger/rules/state.ts';
import { sweepOnce } from '../ledger/settle.ts';

interface EndingTerm extends OwnedProduct {
  id: Uuid;
  companyId: Uuid;
  kind: ProductKind;
}

const position = z.tuple([cursorPart.instant, cursorPart.id]);

/** `tail` orders and limits each kind's rows on their own, which lets each use its index. */
function endingTerms(from: Instant | null | undefined, to: Instant, tail: RawBuilder<unknown>): RawBuilder<unknown> {
  const parts = (['package', 'addon'] as const).map((kind) => {
    const { terms, products, productId } = TABLES[kind];
    return sql`(
      select id, company_id, ${sql.lit(kind)} as kind, status, starts_at, ends_at,
        (select key from ${sql.table(products)} where id = term.${sql.ref(productId)})
      from ${sql.table(terms)} term
      where ends_at >= ${from ?? NOW} and ends_at < ${to} and status not in ('inactive', 'cancelled') ${tail})`;
  });
  return sql`(${sql.join(parts, sql` union all `)}) ending`;
}

const EndingTermRef = builder.objectRef<EndingTerm>('EndingTerm').implement({
  description: 'A subscription or a company add-on that has an end.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...windowFields(t),
    company: companyField(t),
    kind: t.expose('kind', { type: enumOf(productKind), description: 'Which kind of product it is for.' }),
    product: t.field({
      type: ProductRef,
      description: 'The product.',
      resolve: ({ kind, key }, _, context) => loadProduct(context, kind, key),
    }),
  }),
});

const EndingTermConnection = connectionOf(EndingTermRef, 'readCompanies');

builder.queryField('endingTerms', (t) =>
  t.field({
    type: EndingTermConnection,
    description: 'The terms whose end falls in a period, soonest first. Those switched off or cancelled are left out.',
    args: {
      ...pageArgs(t),
      from: arg(t, instant.nullish(), 'The first instant of the period. The default is now.'),
      to: arg(t, instant, 'The first instant after the period.'),
    },
    resolve: async (_, { from, to, ...args }, context) => {
      if (from && isBefore(to, from)) throw invalid('from must not be after to');
      const request = pageRequest(args, position);
      const after = request.after
        ? sql`and (ends_at, id) > (${request.after[0]}::timestamptz, ${request.after[1]}::uuid)`
        : sql``;
      const first = sql`order by ends_at, id limit ${request.limit}`;
      await sweepOnce(context);
      const page =
        await sql<EndingTerm>`select * from ${endingTerms(from, to, sql`${after} ${first}`)} ${first}`.execute(
          context.db,
        );
      const count = sql<{ count: number }>`select count(*) from ${endingTerms(from, to, sql``)}`;
      return pageOf(
        request,
        page.rows,
        ({ endsAt, id }) => [endsAt, id],
        async () => (await count.execute(context.db)).rows[0]?.count ?? 0,
      );
    },
  }),
);
