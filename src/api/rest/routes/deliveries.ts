import { LIMITS } from '../../../platform/limits.ts';
import { cursorPage } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { type Route, route, under } from '../route.ts';

export const deliveryRoutes: Route[] = under('/deliveries', [
  route('GET', '/queued', op.ListQueuedDeliveriesDocument, {
    summary: 'List the webhooks and emails that are still to be delivered, newest first',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => cursorPage(page, (delivery) => delivery),
  }),
  route('POST', '/queued/retry', op.RetryAllQueuedDeliveriesDocument, {
    summary: 'Try every waiting delivery now',
    data: ({ count }) => ({ count }),
  }),
  route('POST', '/queued/{queuedDeliveryId}/retry', op.RetryQueuedDeliveryDocument, {
    summary: 'Try a waiting delivery now',
    data: ({ id }) => ({ id }),
  }),
  route('GET', '/failed', op.ListFailedDeliveriesDocument, {
    summary: 'List the deliveries that gave up, newest first',
    maxLimit: LIMITS.pageSize,
    data: ({ page }) => cursorPage(page, (delivery) => delivery),
  }),
  route('POST', '/failed/retry', op.RetryAllFailedDeliveriesDocument, {
    summary: 'Queue every failed delivery again',
    data: ({ count }) => ({ count }),
  }),
  route('POST', '/failed/{failedDeliveryId}/retry', op.RetryFailedDeliveryDocument, {
    summary: 'Queue a failed delivery again',
    data: ({ id }) => ({ id }),
  }),
]);
