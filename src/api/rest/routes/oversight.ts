import { LIMITS } from '../../../platform/limits.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';
import { bundle } from './companies.ts';

/** For those who answer for the platform as a whole. */
export const oversightRoutes: Route[] = [
  route('GET', '/audit', op.ListAuditEntriesDocument, {
    summary: 'List who changed what, newest first',
    maxLimit: LIMITS.pageSize,
    // No total, which would count a table that only grows.
    data: ({ page, prunedRecords }) => ({ items: page.nodes, ...page.pageInfo, prunedRecords }),
  }),
  route('GET', '/pruned-records', op.ListPrunedRecordsDocument, {
    summary: 'Say which records are no longer kept from the beginning',
    data: ({ prunedRecords }) => ({ prunedRecords }),
  }),
  route('GET', '/catalog/backlog', op.GetCatalogBacklogDocument, {
    summary: 'Count the companies that have yet to follow a catalog change',
    data: ({ catalogBacklog }) => catalogBacklog,
  }),
  route('GET', '/dashboard', op.GetDashboardDocument, {
    summary: 'Count companies and what they hold',
    data: ({ dashboard }) => dashboard,
  }),
  route('POST', '/companies/{companyId}/erase', op.EraseCompanyDocument, {
    summary: 'Anonymise an archived company that holds nothing',
    data: bundle,
  }),
];
