import { sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { type Params, prepare } from '../../platform/database/prepare.ts';
import { found } from '../../platform/errors.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CompanyStatus } from '../companies/model.ts';

// A sync takes a fencing token from a sequence before it fetches, and each write of a customer stores a newer token.
// The sync may write only if its token is newer than the stored token.
// So fetch and write are one step for each customer, and no lock or connection waits for the provider.

export async function takeFencingToken(db: Db): Promise<number> {
  const { rows } = await sql<{ token: number }>`select nextval('billing_turns') as token`.execute(db);
  return found(rows[0], 'token').token;
}

export type ByCustomers<More = unknown> = Params<{ provider: string; customerIds: string[] } & More>;

interface CustomerRow {
  customerId: string;
  writtenToken: number;
  memory: unknown;
}

export const lockCustomers = prepare(
  (param: ByCustomers) => sql<CustomerRow>`
    insert into billing_customers as stored (provider, customer_id)
    select ${param('provider')}, id from unnest(${param('customerIds')}::text[]) id order by id
    on conflict (provider, customer_id) do update set written_turn = stored.written_turn
    returning customer_id, written_turn as written_token, memory`,
);

export const selectCustomers = prepare(
  (param: ByCustomers) => sql<CustomerRow>`
    select customer_id, 0 as written_token, memory from billing_customers
    where provider = ${param('provider')} and customer_id = any(${param('customerIds')})`,
);

/** `memories` is a JSON object by customer. */
export const saveCustomers = prepare(
  (param: Params<{ provider: string; memories: string }>) => sql`
    insert into billing_customers (provider, customer_id, written_turn, memory)
    select ${param('provider')}, key, (select nextval('billing_turns')), value from jsonb_each(${param('memories')})
    on conflict (provider, customer_id) do update set written_turn = excluded.written_turn, memory = excluded.memory`,
);

interface LinkedCompany {
  id: Uuid;
  status: CompanyStatus;
  customerId: string | null;
}

const COMPANIES = sql`select id, status, stripe_customer_id as customer_id from companies`;

/** Those that have one of the customers, or one of the ids. */
export const selectCandidates = prepare(
  (param: Params<{ customerIds: string[]; ids: Uuid[] }>) => sql<LinkedCompany>`
    select company.* from unnest((select ${param('customerIds')}::text[])) as customer (id),
      lateral (${COMPANIES} where stripe_customer_id = customer.id offset 0) company
    union ${COMPANIES} where id = ${param.anyOf('ids')} and erased_at is null order by id`,
);

export const lockCompanies = prepare(
  (param: Params<{ ids: Uuid[] }>) =>
    sql<LinkedCompany>`${COMPANIES} where id = ${param.anyOf('ids')} and erased_at is null order by id for no key update`,
);
