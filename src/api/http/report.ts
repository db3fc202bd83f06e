import { withOrigin } from '../../platform/context.ts';
import { isServerFailure, rootCause } from '../../platform/errors.ts';
import type { Waits } from '../../platform/requests/waits.ts';
import type { Runtime } from '../../platform/runtime/runtime.ts';
import { annotateSpan, type SpanStart, traceIdOf } from '../../platform/runtime/tracing.ts';
import type { Exchange } from './exchange.ts';

// What a request leaves in the metrics, the trace and the log. None of them gets its URL, which holds ids and searches.

export function spanOfRequest({ request: { method = '', headers }, requestId }: Exchange): SpanStart {
  const attributes = { 'http.request.method': method, 'platform_core.request_id': requestId };
  return { name: method, kind: 'request', headers, attributes };
}

export function reportRequest({ config, log, metrics }: Runtime, exchange: Exchange, durationMs: number): void {
  const { request, requestId, route, context, operation } = exchange;
  const status = exchange.response.statusCode;
  // GraphQL answers 200 when a resolver fails, so the status alone does not tell.
  const failure = exchange.failure && isServerFailure(exchange.failure) ? exchange.failure : undefined;
  const isStream = operation?.type === 'subscription';

  metrics.countResponse(route, status, durationMs / 1000);
  if (!isStream) metrics.requestDurations.record(durationMs / 1000, route);
  annotateSpan(() => {
    const path = route.match(/\/.*/)?.[0];
    const attributes = {
      'http.route': path,
      'http.response.status_code': status,
      'platform_core.caller': context?.caller.name,
    };
    return { name: path && `${request.method} ${path}`, attributes, failure: failure?.code };
  });
  if (!failure && (isStream || durationMs < config.CORE_SLOW_REQUEST_MS)) return;

  const fields = {
    requestId,
    traceId: traceIdOf(request.headers),
    route,
    operationName: operation?.name,
    rootFields: operation?.rootFields,
    status,
    durationMs: Math.round(durationMs),
    ...waitsOf(context?.waits),
    problem: failure?.message,
    cause: failure?.cause ? rootCause(failure) : undefined,
  };
  log.warn(context ? withOrigin(context, fields) : fields, failure ? 'request failed' : 'slow request');
}

function waitsOf(waits: Waits | undefined): object {
  const { turn = 0, connection = 0, database = 0 } = waits?.ms ?? {};
  return {
    waitMs: Math.round(turn + connection + database),
    turnWaitMs: Math.round(turn),
    connectionWaitMs: Math.round(connection),
    databaseWaitMs: Math.round(database),
  };
}
