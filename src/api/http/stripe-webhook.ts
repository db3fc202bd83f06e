import { receiveEvent } from '../../features/billing/inbox.ts';
import { billingOf } from '../../features/billing/provider.ts';
import type { Services } from '../../platform/context.ts';
import { CoreError, invalid, notFound } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { readBytes } from './body.ts';
import { type Exchange, JSON_TYPE, requireMethod, send, successBody } from './exchange.ts';

/** Anybody can call it, so it touches neither the database nor others' budget before the signature holds. */
export async function stripeWebhook(exchange: Exchange, services: Services): Promise<void> {
  const provider = billingOf(services).current?.provider;
  if (!provider?.readEvent) throw notFound('route', 'it needs STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET');
  requireMethod(exchange, ['POST']);
  try {
    const signature = exchange.request.headers['stripe-signature'];
    if (!signature || Array.isArray(signature)) throw invalid('Stripe-Signature is required');
    const event = provider.readEvent(await readBytes(exchange.request, LIMITS.webhookBodyBytes), signature);
    await receiveEvent(services, provider, event);
  } catch (error) {
    const isRefusal = error instanceof CoreError && error.code !== 'service_unavailable';
    if (isRefusal) services.metrics.billingEvents.inc({ outcome: 'refused' });
    throw error;
  }
  send(exchange, 200, JSON_TYPE, successBody('{"received":true}'));
}
