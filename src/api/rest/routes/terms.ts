import { LIMITS } from '../../../platform/limits.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

export const termRoutes: Route[] = [
  route('GET', '/terms', op.ListTermsDocument, {
    summary: 'List the terms of all companies, ended ones included',
    maxLimit: LIMITS.pageSize,
    // No total, which would count a table that only grows.
    data: ({ page }) => ({ items: page.nodes, ...page.pageInfo }),
  }),
];
