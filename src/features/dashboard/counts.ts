import { sql } from 'kysely';
import { type Context, perRequest } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import type { Product, ProductKind } from '../catalog/model.ts';
import { type CompanyStatus, companyStatus } from '../companies/model.ts';
import { companiesWhere } from '../ledger/companies-where.ts';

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

function productCounter(kind: ProductKind): (context: Context) => Promise<ProductCount[]> {
  return perRequest(async (context) => {
    const { termsInForce } = await companiesWhere(context);
    const { rows } = await sql<{ key: string; count: number; trials: number }>`
      select key, count(*), count(*) filter (where status = 'trial') as trials
      from ${termsInForce} where kind = ${kind} group by key`.execute(context.db);
    const counts = new Map(rows.map((row) => [row.key, row]));
    const products = await fromCatalog(context, (catalog) => [...catalog[kind].values()]);
    return products.map((product) => ({ product, count: 0, trials: 0, ...counts.get(product.key) }));
  });
}

export const countByProduct = { package: productCounter('package'), addon: productCounter('addon') };

export const countOnTrial = perRequest(async (context) => {
  const { termsInForce } = await companiesWhere(context);
  return countRows(
    context.db,
    sql`from (select distinct company_id from ${termsInForce} where status = 'trial') trying`,
  );
});
