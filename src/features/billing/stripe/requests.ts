import { setTimeout as sleep } from 'node:timers/promises';
import Stripe from 'stripe';
import type { z } from 'zod';
import { CoreError, unavailable } from '../../../platform/errors.ts';
import { withinTimeout } from '../../../platform/runtime/timeout.ts';
import { formatPath } from '../../../platform/values/objects.ts';

export const TIMEOUT_MS = 8000;

/** Stripe allows 25 a second. At this pace, with a burst, no second has more than 24. */
const SPACING_MS = 50;
const BURST = 4;

export interface Patience {
  /** How often to ask again after a failure that may pass. */
  retries: number;
  signal: AbortSignal | undefined;
}

export class NotFoundAtStripe extends CoreError {}

/** Sends requests at a pace that Stripe accepts, and checks the shape of its answers. */
export class Requests {
  #nextAt = 0;

  async ask<Answer>(send: () => Promise<unknown>, shape: z.ZodType<Answer>, patience: Patience): Promise<Answer> {
    const { data, error } = shape.safeParse(await this.#sendUntilAnswered(send, patience));
    if (error) throw unavailable(`Stripe's answer has no usable ${formatPath(error.issues[0]?.path ?? []) || 'body'}`);
    return data;
  }

  async #sendUntilAnswered(send: () => Promise<unknown>, { retries, signal }: Patience): Promise<unknown> {
    for (let attempt = 0; ; attempt++) {
      await this.#waitForTurn();
      try {
        return await withinTimeout(TIMEOUT_MS, send, signal);
      } catch (error) {
        signal?.throwIfAborted();
        const refusal = error instanceof Stripe.errors.StripeError ? error : undefined;
        const status = refusal?.statusCode;
        const mayPass = !status || status === 429 || status >= 500;
        if (!mayPass || attempt === retries) throw failureOf(status, refusal?.code);
        await sleep(500 * 2 ** attempt, undefined, { signal });
      }
    }
  }

  async #waitForTurn(): Promise<void> {
    const now = performance.now();
    const at = Math.max(this.#nextAt, now - (BURST - 1) * SPACING_MS);
    this.#nextAt = at + SPACING_MS;
    if (at > now) await sleep(at - now);
  }
}

const HINTS: Record<number, string> = {
  401: 'check STRIPE_SECRET_KEY',
  403: 'STRIPE_SECRET_KEY must be allowed to read customers, subscriptions and checkout sessions',
  429: 'its rate limit is reached',
};

/** In our own words, because Stripe's may quote the key or a customer. */
function failureOf(status: number | undefined, code: string | undefined): CoreError {
  if (!status)
    return unavailable(`Stripe could not be reached, or gave no readable answer within ${TIMEOUT_MS / 1000} s`);
  const message = [`Stripe answered ${status}`, HINTS[status] ?? []].flat().join('; ');
  const isNotFound = status === 404 || code === 'resource_missing';
  return isNotFound ? new NotFoundAtStripe('service_unavailable', message) : unavailable(message);
}
