import { unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Exchange } from './exchange.ts';

interface Places {
  limit: number;
  inFlight: number;
}

/** Bounds the requests in flight. Entitlement reads have their own places, which nothing else can use up. */
export class Admission {
  readonly #entitlementReads: Places = { limit: LIMITS.entitlementReadsInFlight, inFlight: 0 };
  readonly #others: Places = { limit: LIMITS.requestsInFlight, inFlight: 0 };

  /** Takes a place, which the caller gives back by lowering `inFlight`. */
  admit({ request, path }: Exchange): Places {
    const places = request.method === 'GET' && path.endsWith('/entitlements') ? this.#entitlementReads : this.#others;
    if (places.inFlight >= places.limit) {
      throw unavailable(`overloaded: the limit of ${places.limit} requests in flight is reached; try again`);
    }
    places.inFlight++;
    return places;
  }
}
