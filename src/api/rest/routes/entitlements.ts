import * as op from '../operations.generated.ts';
import { type Mapping, type Route, route } from '../route.ts';
import { keysOf } from './catalog.ts';

export const summaryMapping: Mapping<op.GetSubscriptionSummaryQuery> = {
  summary: 'Read the subscription summary',
  data: ({ summary }) => ({
    ...summary,
    addons: keysOf(summary.addons),
    items: summary.items.map(({ kind, label, product, ...term }) => ({
      kind,
      ...product,
      ...term,
      entitlementKind: kind,
      entitlementLabel: label,
    })),
  }),
};

export const subscriptionMapping: Mapping<op.UpsertSubscriptionMutation> = {
  summary: 'Start, change or end the base package',
  data: ({ result }) => result.entitlements,
};

export function addonResult({ result }: { result: op.AddonResultFragment }): object {
  const { companyId, entitlementVersion } = result.entitlements;
  return { companyId, ...result.companyAddon, entitlementVersion };
}

export const entitlementRoutes: Route[] = [
  route('GET', '/companies/{companyId}/entitlements', op.GetEntitlementsDocument, {
    summary: 'Read what a company owns',
    data: ({
      entitlements: { companyId, hasBasic, basePackage, addons, enabledModules, entitlementVersion, updatedAt },
    }) => ({
      companyId,
      hasBasic,
      basePackage,
      addons,
      enabledModules,
      entitlementVersion,
      updatedAt,
    }),
    validity: ({ entitlements }) => entitlements,
    etag: ({ entitlements }) => entitlements.entitlementVersion,
    failure: 'failed to load entitlements',
  }),
  route('POST', '/companies/{companyId}/addons', op.UpsertCompanyAddonDocument, {
    summary: 'Start, change or end an add-on',
    data: addonResult,
  }),
];
