import { unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Exchange } from './exchange.ts';
import { STRIPE_WEBHOOK_PATH } from './stripe-webhook.ts';

interface Places {
  limit: number;
  inFlight: number;
}

/** Bounds the requests in flight. Entitlement reads have their own places, and so have callers without a key. */
export class Admission {
  readonly #entitlementReads: Places = { limit: LIMITS.entitlementReadsInFlight, inFlight: 0 };
  readonly #webhooks: Places = { limit: LIMITS.webhooksInFlight, inFlight: 0 };
  readonly #others: Places = { limit: LIMITS.requestsInFlight, inFlight: 0 };

  /** Takes a place, which the caller gives back by lowering `inFlight`. */
  admit({ request, path }: Exchange): Places {
    const isRead = request.method === 'GET' && path.endsWith('/entitlements');
    const places = isRead ? this.#entitlementReads : path === STRIPE_WEBHOOK_PATH ? this.#webhooks : this.#others;
    if (places.inFlight >= places.limit) {
      throw unavailable(`overloaded: the limit of ${places.limit} requests in flight is reached; try again`);
    }
    places.inFlight++;
    return places;
  }
}
