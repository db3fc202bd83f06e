import { found } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { cursorPage, wholeOrByCursor } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { deleted, type Route, route } from '../route.ts';

const billingProduct = '/catalog/billing-products/{billingProductId}';

export const billingRoutes: Route[] = [
  wholeOrByCursor('/catalog/billing-products', {
    name: 'billingProducts',
    summary: 'List billing products',
    whole: [op.ListBillingProductsDocument, ({ entries }) => entries],
    paged: [op.PageOfBillingProductsDocument, ({ page }) => page],
    item: (entry) => entry,
  }),
  route('POST', '/catalog/billing-products', op.CreateBillingProductDocument, {
    summary: "Map a payment provider's price or product",
    status: 201,
    data: ({ entry }) => entry,
  }),
  route('GET', billingProduct, op.GetBillingProductDocument, {
    summary: 'Read a billing product',
    data: ({ entry }) => found(entry, 'billing product'),
  }),
  route('PATCH', billingProduct, op.UpdateBillingProductDocument, {
    summary: 'Change a billing product',
    data: ({ entry }) => entry,
  }),
  route('DELETE', billingProduct, op.DeleteBillingProductDocument, {
    summary: 'Delete a billing product',
    data: deleted,
  }),

  route('GET', '/billing/differences', op.ListBillingDifferencesDocument, {
    summary: 'List what does not match the payment provider, newest first',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => cursorPage(page, (difference) => difference),
  }),
  route('GET', '/billing/events', op.ListBillingEventsDocument, {
    summary: "List the payment provider's events, newest first",
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => cursorPage(page, (event) => event),
  }),
  route('POST', '/companies/{companyId}/billing/sync', op.SyncBillingDocument, {
    summary: 'Sync a company with the payment provider now',
    alsoInQuery: ['force'],
    data: ({ sync }) => sync,
  }),
];
