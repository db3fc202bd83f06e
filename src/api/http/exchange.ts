import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { Context } from '../../platform/context.ts';
import { CoreError, STATUS_OF_CODE } from '../../platform/errors.ts';
import { compress, shouldCompress } from './compression.ts';
import { type Content, enclose, lengthOf } from './content.ts';
import { requestIdOf } from './headers.ts';

/** One request, and the response being built for it. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  /** Without the question mark. */
  query: string;
  requestId: string;
  /** What the request is counted under, once that is known. */
  route: string;
  /** Sent with the response, whatever it turns out to be. */
  headers: OutgoingHttpHeaders;
  /** The rest is for the report, and is set as it becomes known. */
  context: Context | undefined;
  operation: OperationSummary | undefined;
  failure: CoreError | undefined;
}

export interface OperationSummary {
  type: 'query' | 'mutation' | 'subscription';
  name: string | undefined;
  rootFields: string[];
}

export const PROBE_PATHS = ['/health', '/ready'];
export const METRICS_PATH = '/metrics';
export const STRIPE_WEBHOOK_PATH = '/webhooks/stripe';

/** Each is a route by itself. */
const FIXED_PATHS = [...PROBE_PATHS, METRICS_PATH, '/graphql', STRIPE_WEBHOOK_PATH];

export function openExchange(request: IncomingMessage, response: ServerResponse): Exchange {
  const url = request.url ?? '/';
  const mark = url.indexOf('?');
  const path = mark < 0 ? url : url.slice(0, mark);
  const requestId = requestIdOf(request);
  return {
    request,
    response,
    path,
    query: mark < 0 ? '' : url.slice(mark + 1),
    requestId,
    route: FIXED_PATHS.includes(path) ? path : 'unrouted',
    headers: { 'x-request-id': requestId, 'cache-control': 'private, no-cache' },
    context: undefined,
    operation: undefined,
    failure: undefined,
  };
}

export const JSON_TYPE = 'application/json; charset=utf-8';

export function send({ response, headers }: Exchange, status: number, type: string, body: Content): void {
  headers['content-type'] = type;
  headers['content-length'] = lengthOf(body);
  response.writeHead(status, headers);
  if (typeof body === 'string') response.end(body);
  else Readable.from(body).pipe(response);
}

/** Like `send`, but compressed if that is worth it. */
export function sendCompact(exchange: Exchange, status: number, type: string, body: Content): Promise<void> | void {
  if (!shouldCompress(exchange.request, lengthOf(body))) return send(exchange, status, type, body);
  return compress(body).then((compressed) => {
    exchange.headers['content-encoding'] = 'gzip';
    vary(exchange, 'Accept-Encoding');
    send(exchange, status, type, [compressed]);
  });
}

export function vary({ headers }: Exchange, names: string): void {
  headers.vary = headers.vary ? `${headers.vary}, ${names}` : names;
}

export function sendEmpty({ response, headers }: Exchange, status: number): void {
  response.writeHead(status, headers).end();
}

export function successBody(dataJson: Content): Content {
  return enclose('{"success":true,"data":', dataJson, '}');
}

export function sendFailure(exchange: Exchange, { code, reason, message, details }: CoreError): void {
  const status = STATUS_OF_CODE[code];
  if (status === 503) exchange.headers['retry-after'] = '1';
  const envelope = { success: false, error: { code, reason, message, details } };
  // A GraphQL client looks for `errors`, even when the request never reached the schema.
  const body = exchange.path === '/graphql' ? { ...envelope, errors: [{ message, extensions: { code } }] } : envelope;
  send(exchange, status, JSON_TYPE, JSON.stringify(body));
}

export function requireMethod({ request, headers }: Exchange, allowed: string[]): void {
  if (allowed.includes(request.method ?? '')) return;
  headers.allow = allowed.join(', ');
  throw new CoreError('method_not_allowed', `method not allowed; use ${allowed.join(' or ')}`);
}
