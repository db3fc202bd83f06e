import type { Compilable, Kysely } from 'kysely';
import { type Params, prepare } from './prepare.ts';
import type { DB } from './tables.generated.ts';

/** The names of the fields that a caller will read, sorted and joined by spaces. */
export type Fields = string;

/** Keeps those of a select list that are wanted. */
export type Only = <Column extends string>(columns: readonly Column[]) => Column[];

/** Each is a prepared statement on every connection, so their number is bounded. */
const MAX_VARIANTS = 16;

/**
 * A prepared select that, when given `fields`, leaves out the columns that nobody will read.
 * Parsing them is most of what a page of companies costs.
 */
export function prepareProjection<Args, Row>(
  build: (param: Params<Args>, db: Kysely<DB>, only: Only) => Compilable<Row>,
): (db: Kysely<DB>, args: Args, fields?: Fields) => Promise<Row[]> {
  const variant = (fields?: Fields) => prepare((param: Params<Args>, db) => build(param, db, only(fields)));
  const whole = variant();
  const variants = new Map<Fields, typeof whole>();
  return (db, args, fields) => {
    if (fields === undefined) return whole(db, args);
    if (!variants.has(fields) && variants.size < MAX_VARIANTS) variants.set(fields, variant(fields));
    return (variants.get(fields) ?? whole)(db, args);
  };
}

export function only(fields: Fields | undefined): Only {
  const wanted = fields?.split(' ');
  return (columns) => columns.filter((column) => !wanted || wanted.includes(column.replace(/.* as /, '')));
}
