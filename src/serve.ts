import { setTimeout as sleep } from 'node:timers/promises';
import { keyring } from './api/callers.ts';
import { type Authenticate, authenticator } from './api/http/authenticate.ts';
import { type Exchange, METRICS_PATH } from './api/http/exchange.ts';
import { type Front, sendMetrics } from './api/http/front.ts';
import { apiHandler } from './api/http/handler.ts';
import { tokenVerifier } from './api/tokens.ts';
import { type App, keepUp, measure } from './app.ts';
import { CoreError, notFound } from './platform/errors.ts';
import type { KeyedCaller } from './platform/settings/config.ts';

interface Serving {
  front: Front;
  callers: KeyedCaller[];
  /** Resolves once no more connections will come. */
  closePort(): Promise<void> | void;
  /** For one process of several, the metrics of them all. */
  scrapeAll?(): Promise<string>;
}

/** Starts answering both APIs, and the upkeep between requests. */
export function serve(app: App, { front, callers, closePort, scrapeAll }: Serving): void {
  const { config, services, teardown } = app;
  keepUp(app);
  if (!scrapeAll) measure(services);
  const scrape = scrapeAll ?? (() => services.metrics.scrape());
  const answer = apiHandler(services, authenticatorFor(app, callers), scrape);
  front.responder = { checkReady: () => checkReady(app), answer };
  teardown.add(async () => {
    // Time for a load balancer to notice. The embedded database has no other replica to turn to.
    if (config.DATABASE_URL) await sleep(config.CORE_SHUTDOWN_DELAY_SECONDS * 1000);
    await closePort();
    // Open streams would keep the server from closing.
    services.database.listener.close();
    await front.server.close();
  });
}

/** Starts answering the probes and `/metrics`, and nothing else. */
export function serveProbes(app: App, front: Front, callers: KeyedCaller[]): void {
  const authenticate = authenticatorFor(app, callers);
  async function answer(exchange: Exchange): Promise<void> {
    if (exchange.path !== METRICS_PATH) throw notFound('route', 'a worker has only /health, /ready and /metrics');
    await authenticate(exchange);
    await sendMetrics(exchange, () => app.metrics.scrape());
  }
  front.responder = { checkReady: () => checkReady(app), answer };
}

function authenticatorFor({ config, services }: App, callers: KeyedCaller[]): Authenticate {
  return authenticator(services, keyring(callers, services.metrics), tokenVerifier(config));
}

async function checkReady({ services, stopping }: App): Promise<void> {
  if (stopping.aborted) throw new CoreError('not_ready', 'shutting down');
  if ((await services.database.probe()) !== 'up') throw new CoreError('not_ready', 'core database unavailable');
}
