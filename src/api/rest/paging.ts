import { GraphQLInt } from 'graphql';
import type { Variable } from './operation.ts';

export interface Paging {
  page: number;
  limit: number;
  offset: number;
}

const DEFAULT_LIMIT = 20;
const SMALLEST: Record<string, number> = { page: 1, limit: 1, offset: 0 };
const LARGEST_INT = 2 ** 31 - 1;

export const PAGE_PARAMETERS: Variable[] = ['page', 'limit', 'offset'].map((name) => ({ name, type: GraphQLInt }));

export function isPagingParameter(name: string): boolean {
  return name in SMALLEST;
}

/** An unusable value means the default, and too large a one the largest allowed. */
export function readPagingParameter(name: string, text: string, maxLimit = LARGEST_INT): number | undefined {
  const isUsable = /^\d+$/.test(text) && Number(text) >= (SMALLEST[name] ?? 0);
  return isUsable ? Math.min(Number(text), name === 'limit' ? maxLimit : LARGEST_INT) : undefined;
}

export function pagingOf(variables: Record<string, unknown>): Paging {
  const limit = Number(variables.limit ?? DEFAULT_LIMIT);
  const page = Number(variables.page ?? Math.floor(Number(variables.offset ?? 0) / limit) + 1);
  return { page, limit, offset: Math.min(Number(variables.offset ?? (page - 1) * limit), LARGEST_INT) };
}
