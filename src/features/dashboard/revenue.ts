import { sql } from 'kysely';
import { type Context, perRequest } from '../../platform/context.ts';
import { groupBy } from '../../platform/values/objects.ts';
import { MONTHS_IN, type Product, type ProductKind } from '../catalog/model.ts';
import { companiesWhere } from '../ledger/companies-where.ts';

export interface RecurringRevenue {
  currency: string;
  monthly: number;
}

export interface Revenue {
  recurringRevenue: RecurringRevenue[];
  unpricedTerms: number;
}

/** A row with no product is for all products. A row with no currency is for the terms that cannot be summed. */
interface Sum {
  kind: ProductKind | null;
  key: string | null;
  currency: string | null;
  monthly: number;
  terms: number;
}

// By ISO 4217. `Intl` and Stripe each count some currencies otherwise, such as IDR and ISK.
const DIGITS = sql`case
  when currency = any('{BIF,CLP,DJF,GNF,ISK,JPY,KMF,KRW,PYG,RWF,UGX,UYI,VND,VUV,XAF,XOF,XPF}') then 0
  when currency = any('{BHD,IQD,JOD,KWD,LYD,OMR,TND}') then 3
  when currency = any('{CLF,UYW}') then 4
  else 2 end`;

const CHARGES_A_YEAR = sql`(12 / (${sql.lit(JSON.stringify(MONTHS_IN))}::jsonb ->> (price ->> 'billingInterval'))::int)`;

// A year's amounts are summed, which is exact, and divided by 12 only then.
const readSums = perRequest(async (context) => {
  const { termsInForce } = await companiesWhere(context);
  const { rows } = await sql<Sum>`
    with at_each_price as (
      select kind, key, price, sum(quantity) as units, count(*) as terms from ${termsInForce}
      where status <> 'trial' group by kind, key, price
    ), amounts as (
      select kind, key, terms, (price ->> 'priceMinor')::numeric * units * ${CHARGES_A_YEAR} as yearly,
        case when ${CHARGES_A_YEAR} is not null then upper(price ->> 'currency') end as currency
      from at_each_price where price ->> 'billingInterval' is distinct from 'one_time'
    )
    select kind, key, currency, round(sum(yearly) / 12, ${DIGITS}) as monthly, sum(terms) as terms
    from amounts group by currency, rollup ((kind, key)) order by currency collate "C"`.execute(context.db);
  return groupBy(rows, ({ kind, key }) => `${kind} ${key}`);
});

/** The revenue of one product, or of all. A request takes one statement, however many products it asks about. */
export async function revenueOf(context: Context, product?: Product): Promise<Revenue> {
  const sums = (await readSums(context)).get(`${product?.kind ?? null} ${product?.key ?? null}`) ?? [];
  return {
    recurringRevenue: sums.flatMap(({ currency, monthly }) => (currency === null ? [] : { currency, monthly })),
    unpricedTerms: sums.find(({ currency }) => currency === null)?.terms ?? 0,
  };
}
