import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import type { Fields } from '../../platform/database/projection.ts';
import type { StoredRow } from '../../platform/graphql/common-fields.ts';
import { cursorPart, type Page, pageOf, pageRequest } from '../../platform/graphql/connections.ts';
import type { ListPageArgs } from '../../platform/graphql/list-pages.ts';
import { byCompany, loader, loaderWithArgs } from '../../platform/graphql/loaders.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

interface Slice {
  limit: number;
  offset: number;
  after: [createdAt: string, id: string, list: string] | undefined;
  fields: Fields | undefined;
}

/** Pages through the rows that companies have in a table, by time of creation and then id. */
export function rowPager<Row extends StoredRow & { companyId: Uuid }>(
  table: 'businessUnits' | 'companyGrants' | 'companyBlocks',
  columnsFor: (fields?: Fields) => RawBuilder<unknown>,
  order: 'oldestFirst' | 'newestFirst',
): (context: Context, companyId: Uuid, args: ListPageArgs, fields?: Fields) => Promise<Page<Row>> {
  const [direction, beyond] = order === 'oldestFirst' ? [sql`asc`, sql`>`] : [sql`desc`, sql`<`];
  const position = z.tuple([cursorPart.instant, cursorPart.id, z.literal(table)]);
  const own = sql`from ${sql.table(table)} where company_id = company.id`;
  const eachOf = (ids: readonly Uuid[]) => sql`unnest(${ids}::uuid[]) as company (id)`;

  const loadSlice = loaderWithArgs(
    `${table}Pages`,
    async ({ db }, ids: readonly Uuid[], { limit, offset, after, fields }: Slice) => {
      const rest = after
        ? sql`and (created_at ${beyond} ${after[0]} or created_at = ${after[0]} and id > ${after[1]})`
        : sql``;
      const { rows } = await sql<Row>`
      select page.* from ${eachOf(ids)}, lateral (
        select ${columnsFor(fields)} ${own} ${rest} order by created_at ${direction}, id limit ${limit} offset ${offset}) page`.execute(
        db,
      );
      return byCompany(ids, rows);
    },
  );
  const loadCount = loader<Uuid, number>(`${table}Counts`, async ({ db }, ids) => {
    const { rows } = await sql<{ companyId: Uuid; total: number }>`
      select company.id as company_id, (select count(*) ${own}) as total from ${eachOf(ids)}`.execute(db);
    return byCompany(ids, rows).map(([row]) => row?.total ?? 0);
  });

  return async (context, companyId, args, fields) => {
    const request = pageRequest(args, position);
    const rows = await loadSlice(context, companyId, { ...request, offset: args.offset ?? 0, fields });
    return pageOf(
      request,
      rows,
      ({ createdAt, id }) => [createdAt, id, table],
      () => loadCount(context, companyId),
    );
  };
}
