import type { RequestListener } from 'node:http';
import { Registry } from 'prom-client';
import { CoreError, unavailable } from '../../platform/errors.ts';
import type { Runtime } from '../../platform/runtime/runtime.ts';
import { traced } from '../../platform/runtime/tracing.ts';
import { explain } from '../failures.ts';
import { applyCors } from './cors.ts';
import {
  type Exchange,
  JSON_TYPE,
  METRICS_PATH,
  openExchange,
  PROBE_PATHS,
  requireMethod,
  send,
  sendCompact,
  sendEmpty,
  sendFailure,
  successBody,
} from './exchange.ts';
import { reportRequest, spanOfRequest } from './report.ts';
import { HttpServer } from './server.ts';

/** What differs between a process that is starting, one that serves, and a worker. */
interface Responder {
  /** Rejects with the reason when this process should get no traffic. */
  checkReady(): Promise<void>;
  /** Answers whatever is not a probe. */
  answer(exchange: Exchange): Promise<void>;
}

/** Monitoring calls these all day, and a trace of them would say nothing. */
const MONITORING_PATHS = [...PROBE_PATHS, METRICS_PATH];

/** A process's HTTP server. It answers from the first moment, and its `responder` is replaced once Core can do more. */
export interface Front {
  responder: Responder;
  server: HttpServer;
}

export function openFront(runtime: Runtime): Front {
  const { startUp, stopping, teardown } = runtime;
  const reason = () => (stopping.aborted ? 'shutting down' : `starting: ${startUp.activity}`);
  const standIn: Responder = {
    checkReady: () => Promise.reject(new CoreError('not_ready', reason())),
    answer: () => Promise.reject(unavailable(`${reason()}; try again`)),
  };
  const listener = requestListener(runtime, () => front.responder);
  const front: Front = {
    responder: standIn,
    server: new HttpServer((request, response) => {
      // The primary of several processes only ever stands in, so a client must not keep its connection.
      if (front.responder === standIn) response.setHeader('connection', 'close');
      listener(request, response);
    }),
  };
  teardown.add(() => front.server.close());
  return front;
}

/** What holds for every request: CORS, the probes, an answer for any failure, and a report. */
function requestListener(runtime: Runtime, responder: () => Responder): RequestListener {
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
      else await (PROBE_PATHS.includes(path) ? probe(exchange) : responder().answer(exchange));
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
