import Stripe from 'stripe';
import { z } from 'zod';
import { unavailable } from '../../../platform/errors.ts';
import type { Checkout, Provider, Subscription } from '../provider.ts';
import { readEvent } from './events.ts';
import {
  type StripeSubscription,
  stripeCheckout,
  stripeItem,
  stripeSubscription,
  toCheckouts,
  toSubscription,
} from './objects.ts';
import { NotFoundAtStripe, type Patience, Requests, TIMEOUT_MS } from './requests.ts';

/** About half a minute of waiting. */
const PATIENT_RETRIES = 6;

interface Cursor {
  limit: number;
  starting_after?: string;
}

export function stripeProvider(key: string, webhookSecrets: string[], apiUrl: string | undefined): Provider {
  const stripe = new Stripe(key, { ...addressOf(apiUrl), timeout: TIMEOUT_MS, maxNetworkRetries: 0, telemetry: false });
  const requests = new Requests();

  async function* pages<Entry extends { id: string }>(
    list: (cursor: Cursor) => Promise<unknown>,
    entry: z.ZodType<Entry>,
    patience: Patience,
  ): AsyncGenerator<Entry[]> {
    const shape = z.object({ data: z.array(entry), has_more: z.boolean() });
    for (let cursor: Cursor = { limit: 100 }; ; ) {
      const { data, has_more } = await requests.ask(() => list(cursor), shape, patience);
      yield data;
      if (!has_more) return;
      const last = data.at(-1)?.id;
      if (!last || last === cursor.starting_after) throw unavailable("Stripe's list does not lead to its next page");
      cursor = { ...cursor, starting_after: last };
    }
  }

  async function withAllItems(subscription: StripeSubscription, patience: Patience): Promise<Subscription> {
    const list = (cursor: Cursor) => stripe.subscriptionItems.list({ ...cursor, subscription: subscription.id });
    const { data, has_more } = subscription.items;
    return toSubscription(subscription, has_more ? await all(pages(list, stripeItem, patience)) : data);
  }

  async function* subscriptions(patience: Patience, customer?: string): AsyncGenerator<Subscription[]> {
    const list = (cursor: Cursor) => stripe.subscriptions.list({ ...cursor, customer, status: 'all' });
    for await (const page of pages(list, stripeSubscription, patience)) {
      yield await Promise.all(page.map((subscription) => withAllItems(subscription, patience)));
    }
  }

  async function* checkouts(patience: Patience, customer?: string): AsyncGenerator<Checkout[]> {
    const list = (cursor: Cursor) => stripe.checkout.sessions.list({ ...cursor, customer, status: 'complete' });
    for await (const page of pages(list, stripeCheckout, patience)) yield toCheckouts(page);
  }

  const readCustomer: Provider['readCustomer'] = async (id, { signal, isPatient }) => {
    const patience = { retries: isPatient ? PATIENT_RETRIES : 0, signal };
    const nothing = { id, subscriptions: [], checkouts: [] };
    // Staff type these, and the SDK would throw for some.
    if (!/^[^\s/.][^\s/]*$/.test(id)) return { ...nothing, isMissing: true };
    const shape = z.object({ id: z.string(), deleted: z.boolean().optional() });
    const customer = await requests.ask(() => stripe.customers.retrieve(id), shape, patience).catch(unlessNotFound);
    if (customer?.deleted) return nothing;
    const listing = all(subscriptions(patience, id));
    const listed = await (customer ? listing : listing.catch(unlessNotFound));
    if (!listed || (!customer && listed.length === 0)) return { ...nothing, isMissing: true };
    return { id, subscriptions: listed, checkouts: await all(checkouts(patience, id)) };
  };

  return {
    name: 'stripe',
    isSubscriptionId: (reference) => reference.startsWith('sub_'),
    readEvent: webhookSecrets.length > 0 ? (body, signature) => readEvent(body, signature, webhookSecrets) : undefined,
    readCustomer,
    listSubscriptions: (signal) => subscriptions({ retries: PATIENT_RETRIES, signal }),
    listCheckouts: (signal) => checkouts({ retries: PATIENT_RETRIES, signal }),
  };
}

function unlessNotFound(error: unknown): undefined {
  if (!(error instanceof NotFoundAtStripe)) throw error;
}

function addressOf(apiUrl: string | undefined): Pick<Stripe.StripeConfig, 'host' | 'port' | 'protocol'> {
  if (!apiUrl) return {};
  const { hostname: host, port, protocol } = new URL(apiUrl);
  return protocol === 'http:' ? { host, port: port || 80, protocol: 'http' } : { host, port: port || 443 };
}

async function all<Entry>(pages: AsyncIterable<Entry[]>): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const page of pages) entries.push(...page);
  return entries;
}
