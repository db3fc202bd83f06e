import type { RequestListener } from 'node:http';
import { finished } from 'node:stream';
import { dropLoaders, type Services } from '../../platform/context.ts';
import { afterReads, asRead } from '../../platform/requests/priority.ts';
import { explain } from '../failures.ts';
import { graphqlEndpoint } from '../graphql/endpoint.ts';
import { leadToGraphiql, sendGraphiql, wantsGraphiql } from '../graphql/graphiql.ts';
import { OFREP_PREFIX, ofrepEndpoint } from '../ofrep/endpoint.ts';
import { restEndpoint } from '../rest/router.ts';
import { Admission, isAccessCheck } from './admission.ts';
import type { Authenticate } from './authenticate.ts';
import { applyCors } from './cors.ts';
import {
  type Exchange,
  JSON_TYPE,
  openExchange,
  requireMethod,
  send,
  sendCompact,
  sendEmpty,
  sendFailure,
  successBody,
} from './exchange.ts';
import { STRIPE_WEBHOOK_PATH, stripeWebhook } from './stripe-webhook.ts';

export interface HandlerOptions {
  services: Services;
  authenticate: Authenticate;
  corsOrigins: string[];
  /** Rejects with the reason when this replica should get no traffic. */
  checkReady(): Promise<void>;
  scrape(): Promise<string>;
}

export function requestHandler({
  services,
  authenticate,
  corsOrigins,
  checkReady,
  scrape,
}: HandlerOptions): RequestListener {
  const { log, metrics } = services;
  const graphql = graphqlEndpoint(services);
  const rest = restEndpoint();
  const admission = new Admission();

  async function probe(exchange: Exchange): Promise<void> {
    requireMethod(exchange, ['GET', 'HEAD']);
    if (exchange.path === '/ready') await checkReady();
    send(exchange, 200, JSON_TYPE, successBody(`{"status":"${exchange.path === '/ready' ? 'ready' : 'ok'}"}`));
  }

  async function sendMetrics(exchange: Exchange): Promise<void> {
    requireMethod(exchange, ['GET']);
    await sendCompact(exchange, 200, metrics.registry.contentType, await scrape());
  }

  async function dispatch(exchange: Exchange): Promise<void> {
    const { path } = exchange;
    if (FIXED_PATHS.includes(path)) exchange.route = path;
    if (applyCors(exchange, corsOrigins)) return sendEmpty(exchange, 204);
    if (path === '/health' || path === '/ready') return probe(exchange);
    if (path === '/graphql' && wantsGraphiql(exchange)) return sendGraphiql(exchange);
    if (path === '/' && wantsGraphiql(exchange)) return leadToGraphiql(exchange);
    if (path === STRIPE_WEBHOOK_PATH) {
      const places = admission.admit(exchange);
      return stripeWebhook(exchange, services).finally(() => places.inFlight--);
    }
    const authenticated = authenticate(exchange);
    const context = authenticated instanceof Promise ? await authenticated : authenticated;
    if (path === '/metrics') return sendMetrics(exchange);

    const places = admission.admit(exchange);
    try {
      const endpoint = path === '/graphql' ? graphql : path.startsWith(OFREP_PREFIX) ? ofrepEndpoint : rest;
      const answer = () => endpoint(exchange, context);
      await (isAccessCheck(exchange, context.caller) ? asRead(answer) : afterReads(context.budget, answer));
    } finally {
      places.inFlight--;
      // A context that has grown old would keep its rows alive until the next full collection.
      dropLoaders(context);
      // A stream goes on, and a large answer stays in memory until the client has read it.
      if (context.budget.isSmall && exchange.response.writableEnded) context.budget.close();
      else finished(exchange.response, () => context.budget.close());
    }
  }

  return async (request, response) => {
    const began = performance.now();
    const exchange = openExchange(request, response);
    try {
      await dispatch(exchange);
    } catch (error) {
      const failure = explain(error, log, exchange.requestId);
      if (response.headersSent) response.destroy();
      else sendFailure(exchange, failure);
    }
    metrics.countResponse(exchange.route, response.statusCode, (performance.now() - began) / 1000);
  };
}

const FIXED_PATHS = ['/health', '/ready', '/metrics', '/graphql', STRIPE_WEBHOOK_PATH];
