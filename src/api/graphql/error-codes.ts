import { mapAsyncIterator } from '@envelop/core';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Context, Services } from '../../platform/context.ts';
import type { ErrorCode } from '../../platform/errors.ts';
import { explain } from '../failures.ts';

/** Gives every error its REST code in `extensions.code`, and masks the unexpected ones. */
export function useErrorCodes({ log, metrics }: Services): Plugin<object, { core: Context }> {
  function withCodes(result: ExecutionResult, requestId: string | undefined): ExecutionResult {
    if (!result.errors) return result;
    return { ...result, errors: result.errors.map((error) => withCode(error, requestId)) };
  }

  function withCode(error: GraphQLError, requestId: string | undefined): GraphQLError {
    const { code, message } = explain(error, log, requestId);
    metrics.graphqlErrors.inc({ code });
    const { nodes, path, source, positions } = error;
    const http = httpFor(code, error);
    return new GraphQLError(message, { nodes, source, positions, path, extensions: http ? { code, http } : { code } });
  }

  return {
    onResultProcess({ result, setResult, serverContext: { core } }) {
      if (Array.isArray(result)) return;
      if (!(Symbol.asyncIterator in result)) return setResult(withCodes(result, core.requestId));
      setResult(mapAsyncIterator(result, (event) => withCodes(event, core.requestId)));
    },
  };
}

/** Yoga reads the response's status from this extension, and then removes it. */
function httpFor(code: ErrorCode, { path, extensions }: GraphQLError): GraphQLError['extensions']['http'] {
  if (code === 'service_unavailable') return { status: 503, headers: { 'retry-after': '1' } };
  // With `spec`, a client that accepts only application/json still gets 200.
  return extensions?.http ?? (path ? undefined : { status: 400, spec: true });
}
