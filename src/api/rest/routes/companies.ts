import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

export function bundle(result: { company: op.BundleFragment | null }): object {
  const { profile, addresses, socialLinks, documents, ...company } = found(result.company, 'company');
  return { company, profile, addresses, socialLinks, documents };
}

export const companyRoutes: Route[] = [
  route('GET', '/companies', op.ListCompaniesDocument, {
    summary: 'List companies, newest first by default',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => ({
      ...page,
      items: page.items.map(({ profile, addresses, ...company }) => ({ company, profile, addresses })),
    }),
  }),
  route('POST', '/companies', op.CreateCompanyDocument, { summary: 'Create a company', status: 201, data: bundle }),
  route('GET', '/companies/{companyId}', op.GetCompanyDocument, { summary: 'Read a company', data: bundle }),
  route('PATCH', '/companies/{companyId}', op.UpdateCompanyDocument, {
    summary: 'Change a company and sync its lists',
    data: bundle,
  }),
];
