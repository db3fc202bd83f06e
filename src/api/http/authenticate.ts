import { type Context, createContext, type Services } from '../../platform/context.ts';
import { CoreError } from '../../platform/errors.ts';
import type { FindCaller } from '../callers.ts';
import type { Exchange } from './exchange.ts';
import { bearerOf, textHeader } from './headers.ts';

export type Authenticate = (exchange: Exchange) => Context;

export function authenticator(services: Services, findCaller: FindCaller): Authenticate {
  return ({ request, path, requestId }) => {
    // Prometheus can send a secret only as a Bearer value.
    const key = request.headers['x-internal-api-key'] ?? (path === '/metrics' ? bearerOf(request) : undefined);
    const caller = typeof key === 'string' ? findCaller(key) : undefined;
    if (!caller) {
      const reason = key ? 'unknown key' : 'no credentials';
      services.log.warn({ requestId, reason, remoteAddress: request.socket.remoteAddress }, 'authentication failed');
      throw new CoreError('unauthorized', 'missing or invalid internal credentials');
    }
    return createContext(services, caller, textHeader(request, 'x-actor-id', 'X-Actor-Id') ?? caller.name, requestId);
  };
}
