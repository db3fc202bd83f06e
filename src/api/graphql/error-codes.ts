import { mapAsyncIterator } from '@envelop/core';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Context } from '../../platform/context.ts';
import { isRecord } from '../../platform/objects.ts';
import { explain } from '../failures.ts';

/** Gives every error its REST code in `extensions.code`, and masks the unexpected ones. */
export function useErrorCodes(log: Logger): Plugin<object, { core: Context }> {
  function withCodes(result: ExecutionResult, requestId: string | undefined): ExecutionResult {
    if (!result.errors) return result;
    return { ...result, errors: result.errors.map((error) => withCode(error, requestId)) };
  }

  function withCode(error: GraphQLError, requestId: string | undefined): GraphQLError {
    const { code, message } = explain(error, log, requestId);
    const { nodes, path, extensions, source, positions } = error;
    const sentHttp = isRecord(extensions?.http) ? extensions.http : undefined;
    const http = code === 'service_unavailable' ? { status: 503, headers: { 'retry-after': '1' } } : sentHttp;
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
