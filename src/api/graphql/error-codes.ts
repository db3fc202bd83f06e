import { mapAsyncIterator } from '@envelop/core';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Context, Services } from '../../platform/context.ts';
import { type ErrorCode, isServerFailure } from '../../platform/errors.ts';
import { explain } from '../failures.ts';
import type { Exchange } from '../http/exchange.ts';

/** Gives every error its REST code in `extensions.code`, and masks the unexpected ones. */
export function useErrorCodes({ log, metrics }: Services): Plugin<object, { core: Context; exchange: Exchange }> {
  function withCodes(result: ExecutionResult, { committed }: Context, exchange: Exchange): ExecutionResult {
    if (!result.errors) return result;
    const errors = result.errors.map((error) => (isAboutPersistedQuery(error) ? error : withCode(error, exchange)));
    // A mutation that fails makes all of `data` null, though those before it stand.
    return { ...result, errors, ...(committed && { extensions: { committed } }) };
  }

  function withCode(error: GraphQLError, exchange: Exchange): GraphQLError {
    const failure = explain(error, log, exchange.requestId);
    if (isServerFailure(failure)) exchange.failure ??= failure;
    const { code, reason, message, details = error.extensions?.details } = failure;
    metrics.graphqlErrors.inc({ code });
    const { nodes, path, source, positions } = error;
    const http = httpFor(code, error);
    const extensions = { code, ...(reason && { reason }), ...(details ? { details } : {}), ...(http && { http }) };
    return new GraphQLError(message, { nodes, source, positions, path, extensions });
  }

  return {
    onResultProcess({ result, setResult, serverContext: { core, exchange } }) {
      if (Array.isArray(result)) return;
      if (!(Symbol.asyncIterator in result)) return setResult(withCodes(result, core, exchange));
      setResult(mapAsyncIterator(result, (event) => withCodes(event, core, exchange)));
    },
  };
}

/** Yoga reads the response's status from this extension, and then removes it. */
function httpFor(code: ErrorCode, { path, extensions }: GraphQLError): GraphQLError['extensions']['http'] {
  if (code === 'service_unavailable') return { status: 503, headers: { 'retry-after': '1' } };
  // With `spec`, a client that accepts only application/json still gets 200.
  return extensions?.http ?? (path ? undefined : { status: 400, spec: true });
}

/** Clients know these by their own codes, and answer by sending the query. */
function isAboutPersistedQuery({ extensions }: GraphQLError): boolean {
  return String(extensions?.code).startsWith('PERSISTED_QUERY_');
}
