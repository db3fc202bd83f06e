import { createHash } from 'node:crypto';
import { type Compilable, type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import type { DB } from './tables.generated.ts';

interface Prepared {
  /** Its name on the server. Other statements have none, which bounds the number that a server keeps. */
  name: string;
  /** What it loads is kept for all requests, so it counts against none. */
  isShared: boolean;
}

const prepared = new Map<string, Prepared>();

export function preparedAs(text: string): Prepared | undefined {
  return prepared.get(text);
}

class Placeholder<Args> {
  readonly name: keyof Args;

  constructor(name: keyof Args) {
    this.name = name;
  }
}

export interface Params<Args> {
  // biome-ignore lint/style/useShorthandFunctionType: only from an interface can `prepare` infer Args.
  <Name extends keyof Args>(name: Name): RawBuilder<Args[Name]>;
}

type Build<Args, Row> = (param: Params<Args>, db: Kysely<DB>) => Compilable<Row> | RawBuilder<Row>;

/** A statement that Kysely compiles once and PostgreSQL plans once for each connection. */
export function prepare<Args, Row>(
  build: Build<Args, Row>,
  options?: { isShared: boolean },
): (db: Kysely<DB>, args: Args) => Promise<Row[]> {
  const bind = prepareUnsent(build, options);
  return async (db, args) => (await db.executeQuery<Row>(bind(db, args))).rows;
}

/** The same, for somebody else to send. */
export function prepareUnsent<Args, Row>(
  build: Build<Args, Row>,
  { isShared = false } = {},
): (db: Kysely<DB>, args: Args) => CompiledQuery<Row> {
  let compiled: CompiledQuery<Row> | undefined;
  return (db, args) => {
    if (!compiled) {
      compiled = build((name) => sql`${new Placeholder<Args>(name)}`, db).compile(db);
      prepared.set(compiled.sql, { name: createHash('sha1').update(compiled.sql).digest('hex'), isShared });
    }
    const parameters = compiled.parameters.map((value) =>
      isPlaceholder<Args>(value) ? valueFor(value.name, args) : value,
    );
    return { ...compiled, parameters };
  };
}

function valueFor<Args>(name: keyof Args, args: Args): unknown {
  const value = args[name];
  // UUIDs need none of the quoting that pg would spend on each element.
  return name === 'ids' && Array.isArray(value) ? `{${value.join()}}` : value;
}

function isPlaceholder<Args>(value: unknown): value is Placeholder<Args> {
  return value instanceof Placeholder;
}

/**
 * The right-hand side of `= any(ids)`. The subquery hides the array's length from the planner,
 * which would otherwise plan the statement anew for every batch.
 */
export function anyOf(ids: RawBuilder<readonly string[]>): RawBuilder<string> {
  return sql`any((select ${ids}::uuid[])::uuid[])`;
}

export type ByIds = Params<{ ids: readonly string[] }>;
