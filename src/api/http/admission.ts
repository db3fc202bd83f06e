import { unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Exchange } from './exchange.ts';

interface Budget {
  limit: number;
  inFlight: number;
}

/** Bounds the requests in flight. Entitlement reads have their own budget, which nothing else can use up. */
export class Admission {
  readonly #entitlementReads: Budget = { limit: LIMITS.entitlementReadsInFlight, inFlight: 0 };
  readonly #others: Budget = { limit: LIMITS.requestsInFlight, inFlight: 0 };

  /** Takes a place, which the caller gives back by lowering `inFlight`. */
  admit({ request, path }: Exchange): Budget {
    const budget = request.method === 'GET' && path.endsWith('/entitlements') ? this.#entitlementReads : this.#others;
    if (budget.inFlight >= budget.limit) {
      throw unavailable(`overloaded: the limit of ${budget.limit} requests in flight is reached; try again`);
    }
    budget.inFlight++;
    return budget;
  }
}
