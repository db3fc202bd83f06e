import type { z } from 'zod';
import { choice } from '../../../platform/input/fields.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Item, Subscription } from '../provider.ts';

export const differenceKind = choice('BillingDifferenceKind', 'Why Core does not match the payment provider.', {
  unmapped_price: 'No billing product has the price or its product.',
  unknown_status: 'Core does not know what the status of a subscription means.',
  unknown_customer: 'No company has the customer.',
  missing_customer: "The provider does not know a company's customer.",
  ambiguous_company: 'The subscription names another company, or none of those that share its customer.',
  duplicate_subscription: 'A slot is paid for twice.',
  slot_held: 'A slot that is paid for holds a term that staff gave.',
});

/** What a sync could not make match. */
export interface Finding {
  kind: z.output<typeof differenceKind>;
  companyId: Uuid | null;
  subscriptionId: string | null;
  /** Tells it from others of its kind for the same company and subscription. */
  detail?: string;
  cause: string;
  wayOut: string;
}

export function unmappedPrice(companyId: Uuid, { id }: Subscription, { priceId, productId }: Item): Finding {
  return {
    kind: 'unmapped_price',
    companyId,
    subscriptionId: id,
    detail: priceId,
    cause: `no billing product has the price ${priceId} or its product ${productId}`,
    wayOut: 'add a billing product for one of them, then sync the company',
  };
}

export function unknownStatus(companyId: Uuid, { id, status }: Subscription): Finding {
  return {
    kind: 'unknown_status',
    companyId,
    subscriptionId: id,
    cause: `subscription ${id} is ${status}, which Core does not know`,
    wayOut: 'change the subscription, or upgrade Core; meanwhile its terms run to their ends',
  };
}

export function unknownCustomer({ id, customerId }: Subscription, linkedElsewhere: Uuid | undefined): Finding {
  const named = linkedElsewhere ? `; it names company ${linkedElsewhere}, which has another customer` : '';
  return {
    kind: 'unknown_customer',
    companyId: linkedElsewhere ?? null,
    subscriptionId: id,
    cause: `no company has the customer ${customerId} of subscription ${id}${named}`,
    wayOut: `set the company's stripeCustomerId to ${customerId}, then sync it`,
  };
}

export function missingCustomer(companyId: Uuid, customerId: string): Finding {
  return {
    kind: 'missing_customer',
    companyId,
    subscriptionId: null,
    cause: `the provider has no customer ${customerId}`,
    wayOut: "correct the company's stripeCustomerId, or use a key of the account and mode that has it; then reconcile",
  };
}

export function ambiguousCompany({ id, customerId }: Subscription): Finding {
  return {
    kind: 'ambiguous_company',
    companyId: null,
    subscriptionId: id,
    cause: `several companies have the customer ${customerId}, and subscription ${id} names none of them`,
    wayOut: "set the subscription's metadata.companyId",
  };
}

export function namesAnother(companyId: Uuid, { id, customerId }: Subscription, namedId: Uuid): Finding {
  return {
    kind: 'ambiguous_company',
    companyId,
    subscriptionId: id,
    cause: `subscription ${id} goes to the company that has ${customerId}, but names ${namedId}, which has another customer`,
    wayOut: "correct the subscription's metadata.companyId, or subscribe again as the other company's customer",
  };
}

export function duplicateSubscription(
  companyId: Uuid,
  slot: string,
  unused: Subscription,
  used: Subscription,
): Finding {
  return {
    kind: 'duplicate_subscription',
    companyId,
    subscriptionId: unused.id,
    detail: slot,
    cause:
      unused.id === used.id
        ? `subscription ${used.id} has several items for ${slot}, and only the largest counts`
        : `subscriptions ${unused.id} and ${used.id} are both for ${slot}, and only ${used.id} counts`,
    wayOut: 'cancel the subscription, or remove the item, that is not wanted',
  };
}

export function slotHeld(companyId: Uuid, slot: string, { id }: Subscription, heldKey: string): Finding {
  return {
    kind: 'slot_held',
    companyId,
    subscriptionId: id,
    detail: slot,
    cause: `subscription ${id} pays for ${slot}, where staff have given ${heldKey}`,
    wayOut: 'sync the company with force to hand the slot over, or cancel the subscription',
  };
}
