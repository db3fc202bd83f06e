import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { cursorPage } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { impactData } from '../preview.ts';
import { type Route, route } from '../route.ts';
import { keysOf } from './catalog.ts';

function explanationData({ module, ...why }: op.ExplanationFieldsFragment): object {
  const sources = why.sources.map(({ origin, until }) => ({ ...origin, until }));
  return { ...module, ...why, sources, offeredBy: keysOf(why.offeredBy) };
}

/** For support staff and for whoever looks after the catalog. */
export const supportRoutes: Route[] = [
  {
    ...route('GET', '/companies/{companyId}/entitlements/explain', op.ExplainModulesDocument, {
      summary: 'Say why a company has or has not each module, now or at another instant',
      data({ company }) {
        const { companyId, modules } = found(company, 'company');
        return { companyId, modules: modules.map(explanationData) };
      },
    }),
    paged: {
      operation: op.PageOfExplanationsDocument,
      maxLimit: LIMITS.pageSize,
      data: ({ company }: op.PageOfExplanationsQuery) => cursorPage(found(company, 'company').page, explanationData),
    },
  },
  route('GET', '/nonconforming-companies', op.ListNonconformingCompaniesDocument, {
    summary: 'List the companies that break a rule of the catalog',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => ({
      ...page,
      items: page.items.map(({ entitlements, ruleViolations, ...company }) => ({
        ...company,
        ...entitlements,
        violations: ruleViolations.map(({ rule, addon }) => ({ rule, ...addon })),
      })),
    }),
  }),
  route('GET', '/ending-terms', op.ListEndingTermsDocument, {
    summary: 'List the terms and grants that end in a period',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => cursorPage(page, ({ company, origin, ...term }) => ({ ...company, ...origin, ...term })),
  }),
  route('POST', '/catalog/packages/{packageId}/migrate-holders', op.MigratePackageHoldersDocument, {
    summary: 'Move one or all holders of a package to its current mapping',
    data: impactData,
  }),
  route('POST', '/catalog/packages/{packageId}/move-holders', op.MovePackageHoldersDocument, {
    summary: 'Put another package in place of this one for its holders',
    data: ({ report }) => report,
  }),
  route('POST', '/catalog/addons/{addonId}/migrate-holders', op.MigrateAddonHoldersDocument, {
    summary: 'Move one or all holders of an add-on to its current mapping',
    data: impactData,
  }),
];
