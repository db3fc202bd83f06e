import { mapAsyncIterator } from '@envelop/core';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { FetchAPI, Plugin } from 'graphql-yoga';
import type { Context } from '../../platform/context.ts';
import { CoreError } from '../../platform/errors.ts';
import type { Budget } from '../../platform/requests/budget.ts';
import { compress, shouldCompress } from '../http/compression.ts';
import { type Content, enclose, lengthOf, textOf } from '../http/content.ts';
import type { Exchange } from '../http/exchange.ts';
import { serialise } from '../http/serialise.ts';

const STREAMED = /event-stream|multipart/;
const GRAPHQL_JSON = 'application/graphql-response+json';

type Answer = ExecutionResult & { json?: Content; stringify?(result: ExecutionResult): string };

/** Writes answers within the request's budget, and in the way that suits proxies. */
export function useAnswers(): Plugin<object, { core: Context; exchange: Exchange }> {
  return {
    async onResultProcess({ result, request, setResult, setResultProcessor, serverContext: { core } }) {
      if (Array.isArray(result)) return;
      if (Symbol.asyncIterator in result) {
        return setResult(
          mapAsyncIterator(result, (event) => written(event, core.budget).finally(() => core.budget.renew())),
        );
      }
      const answer = await written(result, core.budget);
      setResult(answer);
      // Yoga would make one string of it.
      const accept = request.headers.get('accept') ?? '';
      if (!Array.isArray(answer.json) || answer.errors || STREAMED.test(accept)) return;
      const body = enclose('{"data":', answer.json, '}');
      const type = accept.includes(GRAPHQL_JSON) ? GRAPHQL_JSON : 'application/json';
      const headers = { 'content-type': `${type}; charset=utf-8`, 'content-length': String(lengthOf(body)) };
      setResultProcessor((_, fetchAPI) => new fetchAPI.Response(streamOf(body, fetchAPI), { headers }), type);
    },
    async onResponse({ response, setResponse, fetchAPI, serverContext }) {
      const { headers, status } = response;
      if (STREAMED.test(headers.get('content-type') ?? '')) {
        headers.set('cache-control', 'private, no-cache, no-transform');
        headers.set('x-accel-buffering', 'no');
      } else if (
        response.body &&
        shouldCompress(serverContext.exchange.request, Number(headers.get('content-length')))
      ) {
        const body = await compress(response.body);
        headers.set('content-encoding', 'gzip');
        headers.set(
          'vary',
          [serverContext.exchange.response.getHeader('vary') ?? [], 'Accept-Encoding'].flat().join(', '),
        );
        headers.set('content-length', String(body.length));
        setResponse(new fetchAPI.Response(body, { status, headers }));
      }
    },
  };
}

async function written(result: ExecutionResult, budget: Budget): Promise<Answer> {
  try {
    budget.check();
    if (!result.data) return result;
    const json = await serialise(result.data, budget);
    return {
      ...result,
      json,
      stringify: ({ errors, extensions }) =>
        `{"data":${textOf(json)}${errors ? `,${JSON.stringify({ errors, extensions }).slice(1, -1)}` : ''}}`,
    };
  } catch (error) {
    if (!(error instanceof CoreError)) throw error;
    return { errors: [new GraphQLError(error.message, { originalError: error })] };
  }
}

function streamOf(content: Content, { ReadableStream }: FetchAPI): ReadableStream {
  return new ReadableStream({
    start(controller) {
      for (const slice of [content].flat()) controller.enqueue(slice);
      controller.close();
    },
  });
}
