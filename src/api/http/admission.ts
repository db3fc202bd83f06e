import { unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Caller } from '../../platform/requests/roles.ts';
import { OFREP_PREFIX } from '../ofrep/endpoint.ts';
import type { Exchange } from './exchange.ts';
import { STRIPE_WEBHOOK_PATH } from './stripe-webhook.ts';

interface Places {
  limit: number;
  inFlight: number;
}

function isEntitlementRead({ request, path }: Exchange): boolean {
  return request.method === 'GET' && path.endsWith('/entitlements');
}

/** Whether somebody's user is waiting to be let in. In GraphQL only the role can tell. */
export function isAccessCheck(exchange: Exchange, { role }: Caller): boolean {
  const { request, path } = exchange;
  if (isEntitlementRead(exchange) || role === 'auth' || role === 'meter') return true;
  return request.method === 'POST' && (path.startsWith(OFREP_PREFIX) || path.endsWith('/usage'));
}

/** Bounds the requests in flight. Entitlement reads have their own places, and so have callers without a key. */
export class Admission {
  readonly #entitlementReads: Places = { limit: LIMITS.entitlementReadsInFlight, inFlight: 0 };
  readonly #webhooks: Places = { limit: LIMITS.webhooksInFlight, inFlight: 0 };
  readonly #others: Places = { limit: LIMITS.requestsInFlight, inFlight: 0 };

  /** Takes a place, which the caller gives back by lowering `inFlight`. */
  admit(exchange: Exchange): Places {
    const places = isEntitlementRead(exchange)
      ? this.#entitlementReads
      : exchange.path === STRIPE_WEBHOOK_PATH
        ? this.#webhooks
        : this.#others;
    if (places.inFlight >= places.limit) {
      throw unavailable(`overloaded: the limit of ${places.limit} requests in flight is reached; try again`);
    }
    places.inFlight++;
    return places;
  }
}
