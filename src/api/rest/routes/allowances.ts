import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { cursorPage, wholeOrByCursor } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { deleted, type Route, route } from '../route.ts';
import { writtenProduct } from './catalog.ts';

const resource = '/catalog/resources/{resourceId}';
const company = '/companies/{companyId}';

export const allowanceRoutes: Route[] = [
  wholeOrByCursor('/catalog/resources', {
    name: 'resources',
    summary: 'List resources',
    whole: [op.ListResourcesDocument, ({ entries }) => entries],
    paged: [op.PageOfResourcesDocument, ({ page }) => page],
    item: (entry) => entry,
  }),
  route('POST', '/catalog/resources', op.CreateResourceDocument, {
    summary: 'Create a resource',
    status: 201,
    data: ({ entry }) => entry,
  }),
  route('GET', resource, op.GetResourceDocument, {
    summary: 'Read a resource',
    data: ({ entry }) => found(entry, 'resource'),
  }),
  route('PATCH', resource, op.UpdateResourceDocument, { summary: 'Change a resource', data: ({ entry }) => entry }),
  route('DELETE', resource, op.DeleteResourceDocument, { summary: 'Delete a resource', data: deleted }),
  route('PUT', '/catalog/packages/{packageId}/rules', op.SetPackageRulesDocument, {
    summary: 'Replace the rules of a package',
    data: writtenProduct,
  }),
  route('PUT', '/catalog/addons/{addonId}/rules', op.SetAddonRulesDocument, {
    summary: 'Replace the rules of an add-on',
    data: writtenProduct,
  }),

  wholeOrByCursor(`${company}/grants`, {
    name: 'grants',
    summary: 'List grants',
    whole: [op.ListGrantsDocument, (result) => found(result.company, 'company').grants],
    paged: [op.PageOfGrantsDocument, (result) => found(result.company, 'company').page],
    item: (grant) => grant,
  }),
  route('POST', `${company}/grants`, op.CreateGrantDocument, {
    summary: 'Give a grant',
    status: 201,
    data: ({ grant }) => grant,
  }),
  route('GET', `${company}/grants/{grantId}`, op.GetGrantDocument, {
    summary: 'Read a grant',
    data: (result) => found(found(result.company, 'company').grant, 'grant'),
  }),
  route('POST', `${company}/grants/{grantId}/revoke`, op.RevokeGrantDocument, {
    summary: 'Revoke a grant',
    data: ({ grant }) => grant,
  }),

  route('GET', `${company}/allowances`, op.GetAllowancesDocument, {
    summary: 'Read the limits and quotas of a company',
    data: ({ allowances }) => ({
      allowances: allowances.map(({ resource, sources, ...standing }) => ({
        ...resource,
        ...standing,
        sources: sources.map(({ origin, value }) => ({ ...origin, value })),
      })),
    }),
  }),
  route('POST', `${company}/usage`, op.RecordUsageDocument, {
    summary: 'Check and consume',
    data: ({ result }) => result,
  }),
  route('POST', `${company}/usage/refunds`, op.RefundUsageDocument, {
    summary: 'Give back what a usage took',
    data: ({ result }) => result,
  }),
  route('GET', `${company}/usage`, op.ListUsageEventsDocument, {
    summary: 'List usage events, newest first',
    maxLimit: LIMITS.pageSize,
    data: (result) =>
      cursorPage(found(result.company, 'company').page, ({ resource, ...event }) => ({ ...resource, ...event })),
  }),
];
