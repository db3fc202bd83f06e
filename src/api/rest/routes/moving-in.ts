import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

/** What the commands `import` and `catalog` call. */
export const movingInRoutes: Route[] = [
  route('POST', '/company-imports', op.ImportCompaniesDocument, {
    summary: 'Create or update many companies, all or none',
    data: ({ result }) => result,
  }),
  route('GET', '/catalog/file', op.GetCatalogFileDocument, {
    summary: 'Read the whole catalog, by key and without ids',
    data: ({ catalogFile }) => catalogFile,
  }),
  route('POST', '/catalog/apply', op.ApplyCatalogDocument, {
    summary: 'Make the catalog match',
    data: ({ diff }) => diff,
  }),
];
