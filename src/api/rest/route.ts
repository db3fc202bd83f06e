import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import type { Paging } from './paging.ts';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/**
 * A REST route: a GraphQL operation, and how its result becomes `data`. Input needs no mapping.
 * `$input` is the body and a path parameter is the variable of the same name. Any other variable
 * is a query parameter of a GET, or else a field of the body.
 */
export interface Mapping<Result> {
  summary: string;
  /** Only picks and rearranges, so that running it on a sample yields the OpenAPI schema. */
  data(result: Result, paging: Paging): unknown;
  /** The default is 200. */
  status?: 201;
  /** Whether `data` may be null. */
  nullable?: boolean;
  /** Takes `page` and `limit`, which reach the operation as `$limit` and `$offset` if it has them. */
  isPaged?: boolean;
  /** A larger `limit` is lowered to this, and unusable paging parameters mean their defaults. */
  maxLimit?: number;
  /** Fields of the body that may be sent as query parameters instead, or the filters of a route that `isPaged`. */
  alsoInQuery?: string[];
  /** A value that changes whenever `data` does, if this result has one. */
  etag?(result: Result): number | null;
  /** How long time alone leaves `data` as it is, for the headers of a route that has an `etag`. */
  validity?(result: Result): { validUntil: string | null; validForMs: number | null };
  /** What a 500 says. */
  failure?: string;
}

export interface Route extends Mapping<unknown> {
  method: Method;
  path: string;
  operation: TypedDocumentNode<unknown, never>;
  /** What `?paged=true` gives instead. */
  paged?: Pick<Route, 'operation' | 'data' | 'maxLimit'>;
  /** The operation that gives it its id in OpenAPI, if that is another. */
  namedAfter?: TypedDocumentNode<unknown, never>;
}

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamsOf<Rest> : never;

/** The compiler checks that the operation has a variable for each `{parameter}` of the path. */
export function route<Path extends string, Result, Variables extends Record<ParamsOf<Path>, string>>(
  method: Method,
  path: Path,
  operation: TypedDocumentNode<Result, Variables>,
  mapping: Mapping<Result>,
): Route {
  return { method, path, operation, ...mapping };
}

export function under(prefix: string, routes: Route[]): Route[] {
  return routes.map((entry) => ({ ...entry, path: prefix + entry.path }));
}

export function deleted({ id }: { id: string }): { id: string; deleted: true } {
  return { id, deleted: true };
}
