import { type Context, perRequest } from '../../platform/context.ts';
import { found } from '../../platform/errors.ts';
import type { Catalog, Module, Product, ProductKind } from './model.ts';
import { readCatalog } from './store.ts';

type Eventually<Value> = Value | Promise<Value>;

const requestCatalog = perRequest((): { loaded?: Catalog; loading?: Promise<Catalog> } => ({}));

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
  const load = () => {
    request.loading ??= readCatalog(context).then((catalog) => {
      Object.assign(request, { loaded: catalog, loading: undefined });
      return catalog;
    });
    return request.loading;
  };
  // A read already on its way may have begun too early; the one after it cannot have.
  const joinsLate = request.loading !== undefined;
  return load().then((catalog) => (joinsLate && !isEnough(catalog) ? load().then(read) : read(catalog)));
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
