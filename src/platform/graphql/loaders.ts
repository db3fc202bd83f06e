import DataLoader from 'dataloader';
import { type Context, perRequest } from '../context.ts';
import { groupBy } from '../objects.ts';
import type { Uuid } from '../uuid.ts';

export type Load<Key, Value> = (context: Context, key: Key) => Promise<Value>;

/** A per-request loader. `batch` returns one value for each key, in order. */
export function loader<Key, Value>(
  name: string,
  batch: (context: Context, keys: readonly Key[]) => Promise<(Value | Error)[]>,
): Load<Key, Value> {
  const instance = perRequest(
    (context) =>
      new DataLoader((keys: readonly Key[]) => {
        context.services.metrics.batchSizes.observe({ loader: name }, keys.length);
        return batch(context, keys);
      }),
  );
  return (context, key) => instance(context).load(key);
}

type Fetch<Row> = (context: Context, ids: readonly Uuid[]) => Promise<Row[]>;

/** Loads the row that has an id, or null. */
export function rowLoader<Row>(name: string, idOf: (row: Row) => Uuid, fetch: Fetch<Row>): Load<Uuid, Row | null> {
  return loader(name, async (context, ids) => {
    const rows = new Map((await fetch(context, ids)).map((row) => [idOf(row), row]));
    return ids.map((id) => rows.get(id) ?? null);
  });
}

/** Loads the rows that belong to a company, in the order fetched. */
export function companyRowsLoader<Row extends { companyId: Uuid }>(name: string, fetch: Fetch<Row>): Load<Uuid, Row[]> {
  return loader(name, async (context, ids) => {
    const rows = groupBy(await fetch(context, ids), (row) => row.companyId);
    return ids.map((id) => rows.get(id) ?? []);
  });
}

/** A loader for a field with arguments: parents that ask with the same arguments share a batch. */
export function loaderFamily<Args, Key, Value>(
  create: (args: Args) => Load<Key, Value>,
): (context: Context, key: Key, args: Args) => Promise<Value> {
  const family = perRequest(() => new Map<string, Load<Key, Value>>());
  return (context, key, args) => {
    const members = family(context);
    const member = JSON.stringify(args);
    const load = members.get(member) ?? create(args);
    members.set(member, load);
    return load(context, key);
  };
}
