import Stripe from 'stripe';
import { z } from 'zod';
import { invalid } from '../../../platform/errors.ts';
import type { ProviderEvent } from '../provider.ts';
import { reference, token } from './objects.ts';

const TOLERANCE_SECONDS = 300;

const OF_INTEREST =
  /^(customer\.(deleted|subscription\..+)|checkout\.session\.(completed|async_payment_.+)|invoice\.(paid|payment_.+))$/;

const envelope = z.object({ id: token, type: token, account: z.unknown().optional(), data: z.unknown().optional() });
const subject = z.object({ object: z.object({ id: token.optional(), customer: reference.nullish() }) });

export function readEvent(body: Buffer, signature: string, secrets: string[]): ProviderEvent {
  if (!secrets.some((secret) => isSignedWith(secret, body, signature))) {
    throw invalid('Stripe-Signature does not match the body; check STRIPE_WEBHOOK_SECRET, and that no proxy alters it');
  }
  // The SDK lets a time in the future pass. Like it, we go by the last one in the header.
  const signedAt = Number.parseInt(
    signature
      .split(',')
      .findLast((part) => part.startsWith('t='))
      ?.slice(2) ?? '',
    10,
  );
  if (!(Math.abs(Date.now() / 1000 - signedAt) <= TOLERANCE_SECONDS)) {
    throw invalid(`Stripe-Signature was not made within ${TOLERANCE_SECONDS} seconds of now`);
  }

  const { id, type, account, data } = parse(body);
  const object = subject.safeParse(data).data?.object;
  const customerId = type === 'customer.deleted' ? object?.id : object?.customer;
  // An event of a connected account is about a customer that our key cannot read.
  return { id, type, customerId: (OF_INTEREST.test(type) && !account && customerId) || null };
}

/** The SDK's errors quote the payload and the end of the secret, so none is passed on. */
function isSignedWith(secret: string, body: Buffer, signature: string): boolean {
  try {
    return Stripe.webhooks.signature?.verifyHeader(body, signature, secret, 0) === true;
  } catch {
    return false;
  }
}

function parse(body: Buffer): z.output<typeof envelope> {
  try {
    return envelope.parse(JSON.parse(body.toString()));
  } catch {
    throw invalid('the body is not a Stripe event');
  }
}
