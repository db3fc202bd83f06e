import type { RequestListener } from 'node:http';
import type { Services } from '../../platform/context.ts';
import { explain } from '../failures.ts';
import { graphqlEndpoint } from '../graphql/endpoint.ts';
import { sendGraphiql, wantsGraphiql } from '../graphql/graphiql.ts';
import { restEndpoint } from '../rest/endpoint.ts';
import type { Authenticate } from './authenticate.ts';
import { type Exchange, JSON_TYPE, requireMethod, send, sendFailure, successBody } from './exchange.ts';
import { requestIdOf } from './headers.ts';

export interface HandlerOptions {
  services: Services;
  authenticate: Authenticate;
  /** Rejects with the reason when this replica should get no traffic. */
  checkReady(): Promise<void>;
}

export function requestHandler({ services, authenticate, checkReady }: HandlerOptions): RequestListener {
  const graphql = graphqlEndpoint(services);
  const rest = restEndpoint();

  async function probe(exchange: Exchange): Promise<void> {
    requireMethod(exchange, ['GET', 'HEAD']);
    if (exchange.path === '/ready') await checkReady();
    send(exchange, 200, JSON_TYPE, successBody({ status: exchange.path === '/ready' ? 'ready' : 'ok' }));
  }

  function dispatch(exchange: Exchange): Promise<void> {
    const { path } = exchange;
    if (path === '/health' || path === '/ready') return probe(exchange);
    if (path === '/graphql' && wantsGraphiql(exchange)) return sendGraphiql(exchange);
    const context = authenticate(exchange);
    return path === '/graphql' ? graphql(exchange, context) : rest(exchange, context);
  }

  return async (request, response) => {
    const url = request.url ?? '/';
    const mark = url.indexOf('?');
    const requestId = requestIdOf(request);
    const exchange: Exchange = {
      request,
      response,
      path: mark < 0 ? url : url.slice(0, mark),
      query: mark < 0 ? '' : url.slice(mark + 1),
      requestId,
      headers: { 'x-request-id': requestId },
    };
    try {
      await dispatch(exchange);
    } catch (error) {
      const failure = explain(error, services.log, requestId);
      if (response.headersSent) response.destroy();
      else sendFailure(exchange, failure);
    }
  };
}
