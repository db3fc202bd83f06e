import { finished } from 'node:stream';
import { dropLoaders, type Services } from '../../platform/context.ts';
import { afterReads, asRead } from '../../platform/requests/priority.ts';
import { graphqlEndpoint } from '../graphql/endpoint.ts';
import { leadToGraphiql, sendGraphiql, wantsGraphiql } from '../graphql/graphiql.ts';
import { OFREP_PREFIX, ofrepEndpoint } from '../ofrep/endpoint.ts';
import { restEndpoint } from '../rest/router.ts';
import { Admission, kindOf } from './admission.ts';
import type { Authenticate } from './authenticate.ts';
import { type Exchange, METRICS_PATH, STRIPE_WEBHOOK_PATH } from './exchange.ts';
import { sendMetrics } from './front.ts';
import { stripeWebhook } from './stripe-webhook.ts';

/** Authenticates a request, admits it, and gives it to its endpoint. */
export function apiHandler(
  services: Services,
  authenticate: Authenticate,
  scrape: () => Promise<string>,
): (exchange: Exchange) => Promise<void> {
  const graphql = graphqlEndpoint(services);
  const rest = restEndpoint();
  const admission = new Admission();

  return async (exchange) => {
    const { path } = exchange;
    if (path === '/graphql' && wantsGraphiql(exchange)) return sendGraphiql(exchange);
    if (path === '/' && wantsGraphiql(exchange)) return leadToGraphiql(exchange);
    if (path === STRIPE_WEBHOOK_PATH) {
      admission.enter('stripeEvent');
      return stripeWebhook(exchange, services).finally(() => admission.leave('stripeEvent'));
    }
    const authenticated = authenticate(exchange);
    const context = authenticated instanceof Promise ? await authenticated : authenticated;
    exchange.context = context;
    if (path === METRICS_PATH) return sendMetrics(exchange, scrape);

    const kind = kindOf(exchange, context.caller);
    admission.enter(kind);
    try {
      const endpoint = path === '/graphql' ? graphql : path.startsWith(OFREP_PREFIX) ? ofrepEndpoint : rest;
      const answer = () => endpoint(exchange, context);
      await (kind === 'other' ? afterReads(context, answer) : asRead(answer));
    } finally {
      admission.leave(kind);
      // A context that has grown old would keep its rows alive until the next full collection.
      dropLoaders(context);
      // A stream goes on, and a large answer stays in memory until the client has read it.
      if (context.budget.isSmall && exchange.response.writableEnded) context.budget.close();
      else finished(exchange.response, () => context.budget.close());
    }
  };
}
