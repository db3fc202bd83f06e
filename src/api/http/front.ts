import type { RequestListener } from 'node:http';
import { Registry } from 'prom-client';
import type { Runtime } from '../../platform/runtime/runtime.ts';
import { traced } from '../../platform/runtime/tracing.ts';
import { explain } from '../failures.ts';
import { applyCors } from './cors.ts';
import {
  type Exchange,
  JSON_TYPE,
  METRICS_PATH,
  openExchange,
  requireMethod,
  send,
  sendCompact,
  sendEmpty,
  sendFailure,
  successBody,
} from './exchange.ts';
import { reportRequest, spanOfRequest } from './report.ts';

/** What differs between a process that is starting, one that serves, and a worker. */
export interface Responder {
  /** Rejects with the reason when this process should get no traffic. */
  checkReady(): Promise<void>;
  /** Answers whatever is not a probe. */
  answer(exchange: Exchange): Promise<void>;
}

/** Monitoring calls these all day, and a trace of them would say nothing. */
const MONITORING_PATHS = ['/health', '/ready', METRICS_PATH];

/** What holds for every request: CORS, the probes, an answer for any failure, and a report. */
export function requestListener(runtime: Runtime, responder: () => Responder): RequestListener {
  async function probe(exchange: Exchange): Promise<void> {
    requireMethod(exchange, ['GET', 'HEAD']);
    if (exchange.path === '/ready') await responder().checkReady();
    send(exchange, 200, JSON_TYPE, successBody(`{"status":"${exchange.path === '/ready' ? 'ready' : 'ok'}"}`));
  }

  async function respond(exchange: Exchange): Promise<void> {
    const began = performance.now();
    const { path, response } = exchange;
    try {
      if (applyCors(exchange, runtime.config.CORE_CORS_ORIGINS)) sendEmpty(exchange, 204);
      else await (path === '/health' || path === '/ready' ? probe(exchange) : responder().answer(exchange));
    } catch (error) {
      exchange.failure = explain(error, runtime.log, exchange.requestId);
      if (response.headersSent) response.destroy();
      else sendFailure(exchange, exchange.failure);
    }
    reportRequest(runtime, exchange, performance.now() - began);
  }

  return (request, response) => {
    const exchange = openExchange(request, response);
    if (MONITORING_PATHS.includes(exchange.path)) return respond(exchange);
    return traced(
      () => spanOfRequest(exchange),
      () => respond(exchange),
    );
  };
}

export async function sendMetrics(exchange: Exchange, scrape: () => Promise<string>): Promise<void> {
  requireMethod(exchange, ['GET']);
  await sendCompact(exchange, 200, Registry.PROMETHEUS_CONTENT_TYPE, await scrape());
}
