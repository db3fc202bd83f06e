import DataLoader from 'dataloader';
import { type Context, perRequest } from '../../platform/context.ts';
import { found } from '../../platform/errors.ts';
import type { Catalog, Module, Product, ProductKind } from './model.ts';
import { readCatalog } from './store.ts';

type Eventually<Value> = Value | Promise<Value>;

interface RequestCatalog {
  loaded?: Catalog;
  reads: DataLoader<'current', Catalog>;
}

const requestCatalog = perRequest(
  (context): RequestCatalog => ({
    reads: new DataLoader(
      async (waiting) => {
        const catalog = await readCatalog(context);
        return waiting.map(() => catalog);
      },
      { cache: false },
    ),
  }),
);

/**
 * Reads from the request's copy of the catalog, without waiting once it has one. `isEnough` says
 * whether that copy will do, since an entry can be created while the request runs.
 */
export function fromCatalog<Value>(
  context: Context,
  read: (catalog: Catalog) => Value,
  isEnough: (catalog: Catalog) => boolean = () => true,
): Eventually<Value> {
  const request = requestCatalog(context);
  if (request.loaded && isEnough(request.loaded)) return read(request.loaded);
  return request.reads.load('current').then((catalog) => {
    request.loaded = catalog;
    return read(catalog);
  });
}

export function loadProduct(context: Context, kind: ProductKind, key: string): Eventually<Product> {
  return fromCatalog(
    context,
    (catalog) => found(catalog[kind].get(key), kind),
    (catalog) => catalog[kind].has(key),
  );
}

/** Leaves out modules that have been deleted since the keys were recorded. */
export function loadModules(context: Context, keys: readonly string[]): Eventually<Module[]> {
  return fromCatalog(
    context,
    (catalog) => keys.map((key) => catalog.module.get(key)).filter((module) => module !== undefined),
    (catalog) => keys.every((key) => catalog.module.has(key)),
  );
}
