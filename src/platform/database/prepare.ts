import { createHash } from 'node:crypto';
import { type Compilable, type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import type { Uuid } from '../values/uuid.ts';
import type { DB } from './tables.generated.ts';

interface Traits {
  /** What it loads is kept for all requests, so it counts against none. */
  isShared?: boolean;
  /** It only reads or locks, so it can be sent before the server has confirmed that the transaction began. */
  writesNothing?: boolean;
}

interface Prepared extends Traits {
  /** Its name on the server. Other statements have none, which bounds the number that a server keeps. */
  name: string;
}

const statements = new Map<string, Prepared>();

export function preparedAs(text: string): Prepared | undefined {
  return statements.get(text);
}

class Placeholder<Args> {
  readonly valueIn: (args: Args) => unknown;

  constructor(valueIn: (args: Args) => unknown) {
    this.valueIn = valueIn;
  }
}

type NamesOfIds<Args> = { [Name in keyof Args]: Args[Name] extends readonly Uuid[] ? Name : never }[keyof Args];

export interface Params<Args> {
  <Name extends keyof Args>(name: Name): RawBuilder<Args[Name]>;
  /** The right-hand side of `id = any(…)`, for an argument that is a list of UUIDs. */
  anyOf(name: NamesOfIds<Args>): RawBuilder<string>;
}

export type ByIds = Params<{ ids: readonly Uuid[] }>;

function paramsOf<Args>(): Params<Args> {
  const param = <Name extends keyof Args>(name: Name) =>
    sql<Args[Name]>`${new Placeholder((args: Args) => args[name])}`;
  // UUIDs need none of the quoting that pg would spend on each element. The subquery hides the array's length
  // from the planner, which would otherwise plan the statement anew for every batch.
  const anyOf = (name: keyof Args) =>
    sql<string>`any((select ${new Placeholder((args: Args) => `{${args[name]}}`)}::uuid[])::uuid[])`;
  return Object.assign(param, { anyOf });
}

type Build<Args, Row> = (param: Params<Args>, db: Kysely<DB>) => Compilable<Row> | RawBuilder<Row>;

/** A statement that Kysely compiles once and PostgreSQL plans once for each connection. */
export function prepare<Args, Row>(
  build: Build<Args, Row>,
  traits?: Traits,
): (db: Kysely<DB>, args: Args) => Promise<Row[]> {
  const bind = prepareUnsent(build, traits);
  return async (db, args) => (await db.executeQuery<Row>(bind(db, args))).rows;
}

/** The same, for somebody else to send. */
export function prepareUnsent<Args, Row>(
  build: Build<Args, Row>,
  traits: Traits = {},
): (db: Kysely<DB>, args: Args) => CompiledQuery<Row> {
  let compiled: CompiledQuery<Row> | undefined;
  return (db, args) => {
    if (!compiled) {
      compiled = build(paramsOf<Args>(), db).compile(db);
      statements.set(compiled.sql, { name: createHash('sha1').update(compiled.sql).digest('hex'), ...traits });
    }
    const parameters = compiled.parameters.map((value) => (isPlaceholder<Args>(value) ? value.valueIn(args) : value));
    return { ...compiled, parameters };
  };
}

function isPlaceholder<Args>(value: unknown): value is Placeholder<Args> {
  return value instanceof Placeholder;
}
