import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { wholeOrByCursor } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { type Route, route, under } from '../route.ts';
import { allowanceRoutes } from './allowances.ts';
import { billingRoutes } from './billing.ts';
import { blockRoutes } from './blocks.ts';
import { businessUnitRoutes, writtenUnit } from './business-units.ts';
import { catalogRoutes } from './catalog.ts';
import { companyRoutes } from './companies.ts';
import { companyRowRoutes } from './company-rows.ts';
import { deliveryRoutes } from './deliveries.ts';
import { entitlementRoutes, subscriptionMapping, summaryMapping } from './entitlements.ts';
import { movingInRoutes } from './moving-in.ts';
import { oversightRoutes } from './oversight.ts';
import { subscriptionRoutes } from './subscriptions.ts';
import { supportRoutes } from './support.ts';
import { termRoutes } from './terms.ts';

export const internalRoutes: Route[] = under('/internal', [
  ...under('/catalog', catalogRoutes(wholeOrByCursor)),
  ...companyRoutes,
  ...companyRowRoutes,
  ...businessUnitRoutes(wholeOrByCursor),
  ...entitlementRoutes,
  ...subscriptionRoutes,
  ...supportRoutes,
  ...termRoutes,
  ...allowanceRoutes,
  ...blockRoutes,
  ...billingRoutes,
  ...deliveryRoutes,
  ...movingInRoutes,
  ...oversightRoutes,
  route('PATCH', '/business-units/{businessUnitId}', op.UpdateAnyBusinessUnitDocument, {
    summary: 'Change a business unit of any company',
    data: writtenUnit,
  }),
  route('GET', '/entitlements', op.GetEntitlementsBatchDocument, {
    summary: 'Read what up to 100 companies own',
    data: ({ batch }) => batch,
  }),
  route('POST', '/companies/{companyId}/basic', op.UpsertSubscriptionDocument, subscriptionMapping),
  route('GET', '/companies/{companyId}/subscription-summary', op.GetSubscriptionSummaryDocument, summaryMapping),
  route('GET', '/companies/{companyId}/history', op.GetHistoryDocument, {
    summary: 'Read the history, newest first',
    maxLimit: LIMITS.historyPageSize,
    data: ({ company }) => found(company, 'company'),
  }),
  route('POST', '/companies/{companyId}/entitlements/repair', op.RepairEntitlementsDocument, {
    summary: 'Recompute the entitlements from the stored rows',
    data: ({ entitlements }) => entitlements,
  }),
]);
