import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { CoreError, STATUS_OF_CODE } from '../../platform/errors.ts';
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
}

export function openExchange(request: IncomingMessage, response: ServerResponse): Exchange {
  const url = request.url ?? '/';
  const mark = url.indexOf('?');
  const requestId = requestIdOf(request);
  return {
    request,
    response,
    path: mark < 0 ? url : url.slice(0, mark),
    query: mark < 0 ? '' : url.slice(mark + 1),
    requestId,
    route: 'unrouted',
    headers: { 'x-request-id': requestId },
  };
}

export const JSON_TYPE = 'application/json; charset=utf-8';

export function send({ response, headers }: Exchange, status: number, type: string, body: string | Buffer): void {
  headers['content-type'] = type;
  headers['content-length'] = Buffer.byteLength(body);
  response.writeHead(status, headers).end(body);
}

export function sendEmpty({ response, headers }: Exchange, status: number): void {
  response.writeHead(status, headers).end();
}

export function successBody(data: unknown): string {
  return `{"success":true,"data":${JSON.stringify(data)}}`;
}

export function sendFailure(exchange: Exchange, { code, message }: CoreError): void {
  const status = STATUS_OF_CODE[code];
  if (status === 503) exchange.headers['retry-after'] = '1';
  const envelope = { success: false, error: { code, message } };
  // A GraphQL client looks for `errors`, even when the request never reached the schema.
  const body = exchange.path === '/graphql' ? { ...envelope, errors: [{ message, extensions: { code } }] } : envelope;
  send(exchange, status, JSON_TYPE, JSON.stringify(body));
}

export function requireMethod({ request, headers }: Exchange, allowed: string[]): void {
  if (allowed.includes(request.method ?? '')) return;
  headers.allow = allowed.join(', ');
  throw new CoreError('method_not_allowed', `method not allowed; use ${allowed.join(' or ')}`);
}
