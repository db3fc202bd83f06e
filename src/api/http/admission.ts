import { unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Caller } from '../../platform/requests/roles.ts';
import { OFREP_PREFIX } from '../ofrep/endpoint.ts';
import type { Exchange } from './exchange.ts';

/** For these, somebody's user is waiting to be let in. */
type AccessCheck = 'entitlementRead' | 'flagEvaluation' | 'usage' | 'byCheckingRole';

type RequestKind = AccessCheck | 'stripeEvent' | 'other';

const PLACES: Record<RequestKind, number> = {
  entitlementRead: LIMITS.entitlementReadsInFlight,
  flagEvaluation: LIMITS.requestsInFlight,
  usage: LIMITS.requestsInFlight,
  byCheckingRole: LIMITS.requestsInFlight,
  stripeEvent: LIMITS.webhooksInFlight,
  other: LIMITS.requestsInFlight,
};

/** The kind of an authenticated request. It decides both which places the request takes and whether it waits its turn. */
export function kindOf({ request: { method }, path }: Exchange, { role }: Caller): AccessCheck | 'other' {
  if ((method === 'GET' || method === 'HEAD') && /\/entitlements\/?$/.test(path)) return 'entitlementRead';
  if (method === 'POST' && path.startsWith(OFREP_PREFIX)) return 'flagEvaluation';
  if (method === 'POST' && /\/usage\/?$/.test(path)) return 'usage';
  // In GraphQL only the role can tell.
  return role === 'auth' || role === 'meter' ? 'byCheckingRole' : 'other';
}

/** Bounds the requests in flight. Each kind has its own places, so one that is stuck shuts out no other. */
export class Admission {
  readonly #free = { ...PLACES };

  enter(kind: RequestKind): void {
    if (this.#free[kind] === 0) {
      throw unavailable(`overloaded: the limit of ${PLACES[kind]} requests in flight is reached; try again`);
    }
    this.#free[kind]--;
  }

  leave(kind: RequestKind): void {
    this.#free[kind]++;
  }
}
