import { type RawBuilder, sql } from 'kysely';
import { type Context, perRequest } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import { type Product, type ProductKind, TABLES } from '../catalog/model.ts';
import { type CompanyStatus, companyStatus } from '../companies/model.ts';
import { sweepOnce } from '../ledger/sweep.ts';

// Each is counted once for a request, however many aliases ask.

export interface StatusCount {
  status: CompanyStatus;
  count: number;
}

export interface ProductCount {
  product: Product;
  count: number;
  trials: number;
}

export const countByStatus = perRequest(async ({ db }): Promise<StatusCount[]> => {
  const { rows } = await sql<StatusCount>`select status, count(*) from companies group by status`.execute(db);
  return companyStatus.options.map((status) => rows.find((row) => row.status === status) ?? { status, count: 0 });
});

function inForce(kind: ProductKind): RawBuilder<unknown> {
  return sql`from ${sql.table(TABLES[kind].terms)} where in_force_since is not null`;
}

function productCounter(kind: ProductKind): (context: Context) => Promise<ProductCount[]> {
  return perRequest(async (context) => {
    await sweepOnce(context);
    const { rows } = await sql<{ id: Uuid; count: number; trials: number }>`
      select ${sql.ref(TABLES[kind].productId)} as id, count(*), count(*) filter (where status = 'trial') as trials
      ${inForce(kind)} group by 1`.execute(context.db);
    const counts = new Map(rows.map((row) => [row.id, row]));
    const products = await fromCatalog(context, (catalog) => [...catalog[kind].values()]);
    return products.map((product) => ({ product, count: 0, trials: 0, ...counts.get(product.id) }));
  });
}

export const countByProduct = { package: productCounter('package'), addon: productCounter('addon') };

export const countOnTrial = perRequest(async (context) => {
  await sweepOnce(context);
  const trials = keysOf(TABLES).map((kind) => sql`select company_id ${inForce(kind)} and status = 'trial'`);
  return countRows(context.db, sql`from (${sql.join(trials, sql` union `)}) trying`);
});
