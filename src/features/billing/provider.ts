import { perService, type Services } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Price } from '../catalog/model.ts';

// What a payment provider says, in Core's words. None of it is personal data.

export interface Item {
  priceId: string;
  productId: string;
  quantity: number;
  price: Price | null;
  periodStart: Instant;
  /** In a trial, the end of the trial. */
  periodEnd: Instant;
}

export interface Subscription {
  id: string;
  customerId: string;
  createdAt: Instant;
  state: 'trial' | 'active' | 'overdue' | 'paused' | 'pending' | 'ended' | 'unknown';
  /** The provider's own word for its state. */
  status: string;
  /** The company that it names, which may not exist. */
  companyId: Uuid | null;
  cancelsAt: Instant | null;
  items: Item[];
}

/** A completed checkout that names a company. */
export interface Checkout {
  id: string;
  customerId: string;
  subscriptionId: string | null;
  companyId: Uuid;
}

/** All that one customer has. */
export interface Customer {
  id: string;
  /** The provider has never heard of it, which a deleted customer is not. */
  isMissing?: boolean;
  subscriptions: Subscription[];
  checkouts: Checkout[];
}

export interface ProviderEvent {
  id: string;
  type: string;
  /** Null if it is of no interest. */
  customerId: string | null;
}

/** What cannot be read in full is a `service_unavailable`, whose message is safe to keep. */
export interface Provider {
  name: string;
  isSubscriptionId(reference: string): boolean;
  /** Refuses a body that the provider did not sign just now. Absent if no secret is configured. */
  readEvent?(body: Buffer, signature: string): ProviderEvent;
  /** `isPatient` waits out a failure that may pass, for work that could not simply be tried again. */
  readCustomer(id: string, options: { signal?: AbortSignal; isPatient?: boolean }): Promise<Customer>;
  /** In pages, newest first, whatever their state. */
  listSubscriptions(signal?: AbortSignal): AsyncIterable<Subscription[]>;
  listCheckouts(signal?: AbortSignal): AsyncIterable<Checkout[]>;
}

export interface Billing {
  provider: Provider;
  /** The least grace of a synced term. */
  graceDays: number;
}

/** Empty while billing sync is off. */
export const billingOf: (services: Services) => { current?: Billing } = perService(() => ({}));

export function requireBilling(services: Services): Billing {
  const { current } = billingOf(services);
  if (!current) throw conflict('not_configured', 'billing sync is off; set STRIPE_SECRET_KEY');
  return current;
}
