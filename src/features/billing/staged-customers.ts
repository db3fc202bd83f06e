import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { countChanged, inBatches } from '../../platform/database/batches.ts';
import type { Db } from '../../platform/database/database.ts';
import type { Checkout, Customer, Subscription } from './provider.ts';

const BATCH = 100;
const DELETE_BATCH = 10_000;

interface Row {
  customerId: string;
  subscriptions: Record<string, Subscription>;
  checkouts: Record<string, Checkout>;
  wasMissing: boolean;
}

/** The provider lists by age, so its pages are sorted by customer in the database, which keeps memory flat. */
export class StagedCustomers {
  readonly #id = randomUUID();
  readonly #db: Db;
  readonly #provider: string;

  constructor(db: Db, provider: string) {
    this.#db = db;
    this.#provider = provider;
  }

  async add(list: 'subscriptions' | 'checkouts', entries: (Subscription | Checkout)[]): Promise<void> {
    const column = sql.ref(list);
    await sql`
      insert into billing_listings as stored (run_id, customer_id, ${column})
      select ${this.#id}, entry ->> 'customerId', jsonb_object_agg(entry ->> 'id', entry)
      from jsonb_array_elements(${JSON.stringify(entries)}) entry group by 2
      on conflict (run_id, customer_id) do update set ${column} = stored.${column} || excluded.${column}`.execute(
      this.#db,
    );
  }

  /** Adds the customers that only Core knows of. */
  async addOurs(): Promise<void> {
    await sql`
      insert into billing_listings (run_id, customer_id)
      select ${this.#id}, id from (
        select stripe_customer_id from companies where octet_length(stripe_customer_id) between 1 and 2000
        union all select customer_id from billing_differences where provider = ${this.#provider}
        union all select customer_id from billing_events where provider = ${this.#provider} and completed_at is null
      ) ours (id) on conflict do nothing`.execute(this.#db);
  }

  /** No list can show that a customer does not exist, so one that was missing comes as still missing. */
  async *batches(signal?: AbortSignal): AsyncGenerator<Customer[]> {
    for (let after: string | undefined = ''; after !== undefined; ) {
      signal?.throwIfAborted();
      const rows = await this.#rowsAfter(after);
      yield rows.map(({ customerId, subscriptions, checkouts, wasMissing }) => ({
        id: customerId,
        isMissing: wasMissing,
        subscriptions: Object.values(subscriptions),
        checkouts: Object.values(checkouts),
      }));
      after = rows[BATCH - 1]?.customerId;
    }
  }

  /** Also clears away what a killed run left, since only one runs at a time. */
  async discard(): Promise<void> {
    const batch = sql`select ctid from billing_listings limit ${DELETE_BATCH}`;
    await inBatches(DELETE_BATCH, () =>
      countChanged(this.#db, sql`delete from billing_listings where ctid = any(array(${batch}))`),
    );
  }

  async #rowsAfter(customerId: string): Promise<Row[]> {
    const { rows } = await sql<Row>`
      select customer_id, subscriptions, checkouts, subscriptions = '{}' and exists (
        select from billing_differences
        where provider = ${this.#provider} and customer_id = listed.customer_id and kind = 'missing_customer'
      ) as was_missing
      from billing_listings listed
      where run_id = ${this.#id} and customer_id > ${customerId} order by customer_id limit ${BATCH}`.execute(this.#db);
    return rows;
  }
}
