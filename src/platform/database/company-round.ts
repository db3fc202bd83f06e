import { type RawBuilder, sql } from 'kysely';
import type { Uuid } from '../values/uuid.ts';
import type { Db } from './database.ts';
import { countRows } from './expressions.ts';

/** The ids above `after`, up to and including `upTo`. A missing bound is open. */
interface IdRange {
  after?: Uuid;
  upTo?: Uuid;
}

/**
 * Goes once round the companies that a query selects, in order of id. It needs no transaction, so each batch can be one
 * of its own. A round that starts after some id goes on from the lowest id when it has passed the highest.
 */
export class CompanyRound {
  readonly #db: Db;
  readonly #companies: RawBuilder<unknown>;
  readonly #rangesLeft: IdRange[];

  /** `companies` selects distinct `company_id`s. */
  constructor(db: Db, companies: RawBuilder<unknown>, startAfter?: Uuid) {
    this.#db = db;
    this.#companies = companies;
    this.#rangesLeft = startAfter ? [{ after: startAfter }, { upTo: startAfter }] : [{}];
  }

  /** The next ids, in ascending order. Only the end of the round gives none. */
  async take(most: number): Promise<Uuid[]> {
    const [range] = this.#rangesLeft;
    if (!range) return [];
    const page = sql<{ companyId: Uuid }>`select company_id ${this.#within([range])} order by company_id limit ${most}`;
    const ids = (await page.execute(this.#db)).rows.map(({ companyId }) => companyId);
    if (ids.length === 0) {
      this.#rangesLeft.shift();
      return this.take(most);
    }
    range.after = ids.at(-1);
    return ids;
  }

  /** All that is left of the round. */
  async *batches(size: number): AsyncGenerator<Uuid[]> {
    for (let ids = await this.take(size); ids.length > 0; ids = await this.take(size)) yield ids;
  }

  countLeft(): Promise<number> {
    return countRows(this.#db, this.#within(this.#rangesLeft));
  }

  #within(ranges: IdRange[]): RawBuilder<unknown> {
    const tests = ranges.map(
      ({ after, upTo }) =>
        sql`${after ? sql`company_id > ${after}` : sql`true`} and ${upTo ? sql`company_id <= ${upTo}` : sql`true`}`,
    );
    return sql`from (${this.#companies}) company where ${sql.join([sql`false`, ...tests], sql` or `)}`;
  }
}
