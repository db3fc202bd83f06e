import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { byNumber } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { type Route, route, under } from '../route.ts';
import { businessUnitRoutes } from './business-units.ts';
import { catalogRoutes } from './catalog.ts';
import { bundle, companyRoutes } from './companies.ts';
import { addonResult, entitlementRoutes, subscriptionMapping, summaryMapping } from './entitlements.ts';
import { subscriptionRoutes } from './subscriptions.ts';

const company = '/companies/{companyId}';

/** The routes of the staff API whose truth is in Core. */
export const adminRoutes: Route[] = under('/api/v1/admin', [
  ...catalogRoutes(byNumber),
  ...companyRoutes,
  ...businessUnitRoutes(byNumber),
  ...entitlementRoutes,
  ...subscriptionRoutes,
  route('POST', `${company}/approve`, op.ApproveCompanyDocument, { summary: 'Approve a company', data: bundle }),
  route('POST', `${company}/reject`, op.RejectCompanyDocument, { summary: 'Reject a company', data: bundle }),
  route('POST', `${company}/activate`, op.ActivateCompanyDocument, { summary: 'Activate a company', data: bundle }),
  route('POST', `${company}/deactivate`, op.DeactivateCompanyDocument, { summary: 'Suspend a company', data: bundle }),
  route('GET', `${company}/subscription`, op.GetSubscriptionSummaryDocument, summaryMapping),
  route('POST', `${company}/package`, op.UpsertSubscriptionDocument, subscriptionMapping),
  route('DELETE', `${company}/addons/{addonId}`, op.RemoveCompanyAddonDocument, {
    summary: 'Take an add-on from a company',
    data: addonResult,
  }),
  route('GET', `${company}/history`, op.GetHistoryPageDocument, {
    summary: 'Read the history, newest first',
    isPaged: true,
    alsoInQuery: ['from', 'to'],
    maxLimit: LIMITS.historyPageSize,
    data(result, { page, limit }) {
      const { items, history } = found(result.company, 'company');
      return { items, total: history.totalCount, page, limit };
    },
  }),
]);
