import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { LIMITS } from '../../platform/limits.ts';
import type { Route } from './route.ts';

export interface Connection<Node> {
  nodes: Node[];
  total: number;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** A list that GraphQL gives both whole and as a connection. */
export interface List<Whole, Paged, Node> {
  /** The field of `data` that holds it when it is whole. */
  name: string;
  summary: string;
  whole: [operation: TypedDocumentNode<Whole, never>, nodesOf: (result: Whole) => Node[]];
  paged: [operation: TypedDocumentNode<Paged, never>, pageOf: (result: Paged) => Connection<Node>];
  item(node: Node): unknown;
}

/** How a table of routes serves such a list. */
export type ListRoute = <Whole, Paged, Node>(path: string, list: List<Whole, Paged, Node>) => Route;

export function cursorPage<Node>({ nodes, total, pageInfo }: Connection<Node>, item: (node: Node) => unknown): object {
  return { items: nodes.map((node) => item(node)), total, ...pageInfo };
}

/** Whole, unless `?paged=true` asks for pages by cursor. */
export function wholeOrByCursor<Whole, Paged, Node>(path: string, list: List<Whole, Paged, Node>): Route {
  const { name, summary, whole, paged, item } = list;
  return {
    method: 'GET',
    path,
    summary,
    operation: whole[0],
    data: (result: Whole) => ({ [name]: whole[1](result).map((node) => item(node)) }),
    paged: {
      operation: paged[0],
      maxLimit: LIMITS.pageSize,
      data: (result: Paged) => cursorPage(paged[1](result), item),
    },
  };
}

export function byNumber<Whole, Paged, Node>(
  path: string,
  { summary, whole, paged, item }: List<Whole, Paged, Node>,
): Route {
  return {
    method: 'GET',
    path,
    summary,
    operation: paged[0],
    namedAfter: whole[0],
    isPaged: true,
    maxLimit: LIMITS.pageSize,
    data(result: Paged, { page, limit }) {
      const { nodes, total } = paged[1](result);
      return { items: nodes.map((node) => item(node)), total, page, limit };
    },
  };
}
