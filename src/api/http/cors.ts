import type { Exchange } from './exchange.ts';

// X-Internal-API-Key is left out on purpose: a browser must never hold one.
const PREFLIGHT = {
  'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
  'access-control-allow-headers':
    'Authorization, Content-Type, Idempotency-Key, If-None-Match, X-Actor-Id, X-Notify, X-Request-Id',
  'access-control-max-age': '600',
};

/** Adds the CORS headers for an allowed origin, and says whether the request was only its preflight. */
export function applyCors({ request, headers }: Exchange, origins: readonly string[]): boolean {
  if (origins.length === 0) return false;
  headers.vary = 'Origin';
  const { origin } = request.headers;
  if (!origin || !origins.includes(origin)) return false;

  headers['access-control-allow-origin'] = origin;
  headers['access-control-expose-headers'] =
    'ETag, Idempotent-Replayed, Retry-After, X-Ignored-Parameters, X-Request-Id, X-Valid-For-Ms, X-Valid-Until';
  const isPreflight = request.method === 'OPTIONS' && 'access-control-request-method' in request.headers;
  if (isPreflight) Object.assign(headers, PREFLIGHT);
  return isPreflight;
}
