import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import * as op from '../operations.generated.ts';
import { deleted, type Route, route } from '../route.ts';
import { writtenProduct } from './catalog.ts';

const resource = '/catalog/resources/{resourceId}';
const company = '/companies/{companyId}';

export const allowanceRoutes: Route[] = [
  route('GET', '/catalog/resources', op.ListResourcesDocument, { summary: 'List resources', data: (result) => result }),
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

  route('GET', `${company}/grants`, op.ListGrantsDocument, {
    summary: 'List grants',
    data: (result) => found(result.company, 'company'),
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
    data(result) {
      const { nodes, total, pageInfo } = found(result.company, 'company').page;
      return { items: nodes.map(({ resource, ...event }) => ({ ...resource, ...event })), total, ...pageInfo };
    },
  }),
];
