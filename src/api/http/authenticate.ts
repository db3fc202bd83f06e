import { type Context, RequestContext, type Services } from '../../platform/context.ts';
import { CoreError } from '../../platform/errors.ts';
import type { Caller } from '../../platform/requests/roles.ts';
import type { FindCaller } from '../callers.ts';
import { OFREP_PREFIX } from '../ofrep/endpoint.ts';
import type { VerifyToken } from '../tokens.ts';
import type { Exchange } from './exchange.ts';
import { bearerOf, textHeader, wantsMail } from './headers.ts';

/** Only a token has to be waited for. */
export type Authenticate = (exchange: Exchange) => Context | Promise<Context>;

export function authenticator(services: Services, findCaller: FindCaller, verifyToken?: VerifyToken): Authenticate {
  function admit({ request, requestId }: Exchange, caller: Caller): Context {
    const changedBy = caller.token?.subject ?? textHeader(request, 'x-actor-id', 'X-Actor-Id') ?? caller.name;
    const context = new RequestContext(services, caller, changedBy, requestId);
    context.isQuiet = request.method !== 'GET' && !wantsMail(request);
    return context;
  }

  function refuse({ request, requestId }: Exchange, reason: string): never {
    services.log.warn({ requestId, reason, remoteAddress: request.socket.remoteAddress }, 'authentication failed');
    throw new CoreError('unauthorized', 'missing or invalid internal credentials');
  }

  return (exchange) => {
    const { headers } = exchange.request;
    const key =
      headers['x-internal-api-key'] ?? (exchange.path.startsWith(OFREP_PREFIX) ? headers['x-api-key'] : undefined);
    if (typeof key === 'string') return admit(exchange, findCaller(key) ?? refuse(exchange, 'unknown key'));

    const bearer = bearerOf(exchange.request) ?? refuse(exchange, 'no credentials');
    // Prometheus and OpenFeature's providers send a key as a Bearer value.
    const keyed = (exchange.path === '/metrics' || exchange.path.startsWith(OFREP_PREFIX)) && findCaller(bearer);
    if (keyed) return admit(exchange, keyed);
    if (!verifyToken) return refuse(exchange, 'tokens are not configured');
    return verifyToken(bearer).then(
      (caller) => admit(exchange, caller),
      (error: unknown) => {
        if (error instanceof CoreError) throw error;
        return refuse(exchange, `bad token: ${String(error)}`);
      },
    );
  };
}
