import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../platform/database/database.ts';
import { countRows } from '../../platform/database/expressions.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

/** The companies that may have a term to move, handed out in order of id. */
export class Candidates {
  readonly #db: Db;
  readonly #all: RawBuilder<unknown>;
  #lastId: Uuid | undefined;

  /** `holders` selects distinct `company_id`s. */
  constructor(db: Db, holders: RawBuilder<unknown>, onlyIds: Uuid[] | undefined) {
    this.#db = db;
    this.#all = sql`from (${holders}) holder where ${onlyIds ? sql`company_id = any(${onlyIds}::uuid[])` : sql`true`}`;
  }

  async take(most: number): Promise<Uuid[]> {
    const page = sql<{ companyId: Uuid }>`select company_id ${this.#left()} order by company_id limit ${most}`;
    const ids = (await page.execute(this.#db)).rows.map(({ companyId }) => companyId);
    this.#lastId = ids.at(-1) ?? this.#lastId;
    return ids;
  }

  countLeft(): Promise<number> {
    return countRows(this.#db, this.#left());
  }

  #left(): RawBuilder<unknown> {
    return this.#lastId ? sql`${this.#all} and company_id > ${this.#lastId}` : this.#all;
  }
}
