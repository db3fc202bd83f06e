import DataLoader from 'dataloader';
import { type Context, perRequest, perService, type Services } from '../context.ts';
import type { Fields } from '../database/projection.ts';
import { type SpanStart, traced } from '../runtime/tracing.ts';
import { groupBy } from '../values/objects.ts';
import type { Uuid } from '../values/uuid.ts';

export type Load<Key, Value> = (context: Context, key: Key) => Promise<Value>;

type Batch<Key, Value> = (context: Context, keys: readonly Key[]) => Promise<(Value | Error)[]>;

function spanOf(name: string, size?: number): SpanStart {
  return { name: `load ${name}`, kind: 'step', attributes: { 'platform_core.batch_size': size } };
}

function measuredLoader<Key, Value>(context: Context, name: string, batch: Batch<Key, Value>): DataLoader<Key, Value> {
  return new DataLoader((keys: readonly Key[]) => {
    context.services.metrics.batchSizes.observe({ loader: name }, keys.length);
    return traced(
      () => spanOf(name, keys.length),
      () => batch(context, keys),
    );
  });
}

/**
 * A loader whose batches all requests share. With no cache, a key joins only a batch that has not been sent yet,
 * so its answer is fresh. Each request has a span for its wait, and the first of a batch has the statements too.
 */
export function sharedLoader<Key, Value>(
  name: string,
  maxBatchSize: number,
  batch: (services: Services, keys: readonly Key[]) => Promise<(Value | Error)[]>,
): Load<Key, Value> {
  const instance = perService((services) => {
    const measured = (keys: readonly Key[]) => {
      services.metrics.batchSizes.observe({ loader: name }, keys.length);
      return batch(services, keys);
    };
    return new DataLoader(measured, { cache: false, batchScheduleFn: setImmediate, maxBatchSize });
  });
  const describe = () => spanOf(name);
  return ({ services, waits }, key) =>
    waits.during(
      'database',
      traced(describe, () => instance(services).load(key)),
    );
}

/** A per-request loader. `batch` returns one value for each key, in order. */
export function loader<Key, Value>(name: string, batch: Batch<Key, Value>): Load<Key, Value> {
  const instance = perRequest((context) => measuredLoader(context, name, batch));
  return (context, key) => instance(context).load(key);
}

type Fetch<Row> = (context: Context, ids: readonly Uuid[], fields?: Fields) => Promise<Row[]>;

/** Given `fields`, a row may lack the others. */
type LoadRows<Value> = (context: Context, id: Uuid, fields?: Fields) => Promise<Value>;

/** Loads the row that has an id, or null. */
export function rowLoader<Row>(name: string, idOf: (row: Row) => Uuid, fetch: Fetch<Row>): LoadRows<Row | null> {
  return loaderWithArgs(name, async (context, ids: readonly Uuid[], fields: Fields | undefined) => {
    const rows = new Map((await fetch(context, ids, fields)).map((row) => [idOf(row), row]));
    return ids.map((id) => rows.get(id) ?? null);
  });
}

/** Loads the rows that belong to a company. */
export function companyRowsLoader<Row extends { companyId: Uuid }>(name: string, fetch: Fetch<Row>): LoadRows<Row[]> {
  return loaderWithArgs(name, async (context, ids: readonly Uuid[], fields: Fields | undefined) =>
    byCompany(ids, await fetch(context, ids, fields)),
  );
}

/** The rows of each company, in the order given. */
export function byCompany<Row extends { companyId: Uuid }>(ids: readonly Uuid[], rows: Row[]): Row[][] {
  const groups = groupBy(rows, (row) => row.companyId);
  return ids.map((id) => groups.get(id) ?? []);
}

/** `answers` has an item for each key. The keys whose item is undefined go to `readRest`, in one call or none. */
export async function fillGaps<Key, Answer, Rest>(
  keys: readonly Key[],
  answers: readonly (Answer | undefined)[],
  readRest: (keys: Key[]) => Promise<Rest[]>,
): Promise<(Answer | Rest | undefined)[]> {
  const unanswered = keys.filter((_, index) => answers[index] === undefined);
  const rest = unanswered.length > 0 ? await readRest(unanswered) : [];
  return answers.map((answer) => answer ?? rest.shift());
}

/** A loader for a field with arguments: parents that ask with the same arguments share a batch. */
export function loaderWithArgs<Key, Args, Value>(
  name: string,
  batch: (context: Context, keys: readonly Key[], args: Args) => Promise<(Value | Error)[]>,
): (context: Context, key: Key, args: Args) => Promise<Value> {
  const instances = perRequest(() => new Map<unknown, DataLoader<Key, Value>>());
  return (context, key, args) => {
    const known = instances(context);
    const signature = typeof args === 'object' ? JSON.stringify(args) : args;
    const instance =
      known.get(signature) ??
      measuredLoader<Key, Value>(context, name, (_, keys: readonly Key[]) => batch(context, keys, args));
    known.set(signature, instance);
    return instance.load(key);
  };
}
