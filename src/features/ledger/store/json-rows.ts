import { type RawBuilder, sql } from 'kysely';
import { type Instant, instantFromPostgres } from '../../../platform/values/time.ts';

/** Rows that travel as a JSON array in one column, so that one statement can give all of a company at one version. */
export class JsonRows<Time extends string, Row extends Record<Time, Instant | null>> {
  readonly #fields: readonly string[];
  readonly #times: readonly Time[];

  constructor(fields: readonly (keyof Row & string)[], times: readonly Time[]) {
    this.#fields = fields;
    this.#times = times;
  }

  /** `source` is what comes after `from`. The result is null if there are no rows. */
  select(source: RawBuilder<unknown>): RawBuilder<Row[] | null> {
    const columns = [
      ...this.#fields.map((field) => sql`${sql.ref(field)} as ${sql.raw(`"${field}"`)}`),
      // As text, a time is spelt as it is in a column of its own, infinity included.
      ...this.#times.map((time) => sql`${sql.ref(time)}::text as ${sql.raw(`"${time}"`)}`),
    ];
    return sql`(select json_agg(item) from (select ${sql.join(columns)} from ${source}) item)`;
  }

  parse(rows: Row[] | null): Row[] {
    const timed: Record<Time, Instant | null>[] = rows ?? [];
    for (const row of timed) {
      for (const time of this.#times) {
        const text = row[time];
        if (text !== null) row[time] = instantFromPostgres(text);
      }
    }
    return rows ?? [];
  }
}
