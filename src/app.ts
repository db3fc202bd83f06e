import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { migrations } from '../migrations/all.ts';
import { keyring } from './api/callers.ts';
import { authenticator } from './api/http/authenticate.ts';
import { requestHandler } from './api/http/handler.ts';
import { listen } from './api/http/server.ts';
import { tokenVerifier } from './api/tokens.ts';
import { billingOf } from './features/billing/provider.ts';
import { configuredBilling, measureBilling, startBillingWorkers } from './features/billing/start.ts';
import { measureBacklog } from './features/catalog-editing/backlog-graphql.ts';
import type { Destination } from './features/deliveries/destination.ts';
import { configuredDestinations } from './features/deliveries/destinations.ts';
import { measureDeliveries, outboxFor } from './features/deliveries/outbox.ts';
import { installQueue } from './features/deliveries/queue.ts';
import { startWorkers } from './features/deliveries/worker.ts';
import { backlogAlarm, catchUp } from './features/ledger/catch-up.ts';
import { measureSweepLag, sweep } from './features/ledger/settle.ts';
import { type Services, systemContext } from './platform/context.ts';
import { openDatabase } from './platform/database/database.ts';
import { migrate } from './platform/database/migrate.ts';
import { CoreError, rootCause } from './platform/errors.ts';
import { forgetExpiredKeys } from './platform/requests/idempotency.ts';
import { Metrics } from './platform/runtime/metrics.ts';
import { repeat } from './platform/runtime/repeat.ts';
import { Teardown } from './platform/runtime/teardown.ts';
import type { Config, KeyedCaller } from './platform/settings/config.ts';
import { openStorage, type Storage } from './storage.ts';

/** A migrated database and everything that works on it. */
export interface App {
  config: Config;
  storage: Storage;
  services: Services;
  destinations: Destination[];
  /** Whether this start made the database. */
  isNew: boolean;
  /** Whatever is started on the app registers here how it stops. */
  teardown: Teardown;
}

/**
 * `forOthers` also sets up the queue that processes with other settings, and a weaker role, may need.
 * `processes` is how many divide the connections.
 */
export async function openApp(config: Config, log: Logger, { forOthers = false, processes = 1 } = {}): Promise<App> {
  const teardown = new Teardown();
  try {
    const storage = await openStorage(config, log, processes);
    teardown.add(storage.close);
    const destinations = await configuredDestinations(config, log);
    const billing = await configuredBilling(config);
    const applied = await migrate(storage.directUrl, migrations, async (pool) => {
      const install = () => installQueue(pool, config.CORE_QUEUE_SCHEMA, log);
      if (destinations.length > 0 || billing) await install();
      else if (forOthers) await install().catch((error: unknown) => log.warn(rootCause(error)));
    });
    const metrics = new Metrics();
    const database = openDatabase(storage, { poolSize: config.DATABASE_POOL_SIZE, processes }, log, metrics);
    teardown.add(database.close);
    const services: Services = { database, log, metrics, outbox: outboxFor(destinations, config.CORE_QUEUE_SCHEMA) };
    billingOf(services).current = billing;
    if (applied.length > 0) {
      // Adopted companies enter the ledger now, rather than when somebody first reads them.
      const companies = await sweep(systemContext(services));
      log.info({ migrations: applied, companies }, 'database migrated');
    }
    return {
      config,
      storage,
      services,
      destinations,
      isNew: applied.length === Object.keys(migrations).length,
      teardown,
    };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}

/** Starts delivering queued webhooks and email, and following the payment provider. */
export function work({ services, storage: { directUrl }, destinations, teardown }: App): void {
  const billing = billingOf(services).current;
  const stops = [
    ...startWorkers(services, directUrl, destinations),
    ...(billing ? startBillingWorkers(services, directUrl, billing) : []),
  ];
  teardown.add(async () => {
    await Promise.all(stops.map((stop) => stop()));
  });
}

/** Adds the metrics that are read from the database, which one process must give for all. */
export function measure(services: Services): void {
  measureSweepLag(services);
  measureBacklog(services);
  measureDeliveries(services);
  if (billingOf(services).current) measureBilling(services);
}

/** Starts the background upkeep and the HTTP server, and returns the server's URL. `scrapeAll` is for one process of several. */
export async function serve(
  { config, services, teardown }: App,
  callers: KeyedCaller[],
  scrapeAll?: () => Promise<string>,
): Promise<string> {
  const { log, database, metrics } = services;
  const pauseMs = config.CORE_SWEEP_INTERVAL_SECONDS * 1000;
  teardown.add(repeat(log, 'sweep', pauseMs, (signal) => sweep(systemContext(services), signal)));
  teardown.add(
    repeat(log, 'catching up', pauseMs, (signal) => catchUp(systemContext(services), signal), backlogAlarm(services)),
  );
  teardown.add(repeat(log, 'forgetting idempotency keys', 600_000, () => forgetExpiredKeys(database.queries)));
  if (!scrapeAll) measure(services);
  const scrape = scrapeAll ?? (() => metrics.scrape());

  let isStopping = false;
  async function checkReady(): Promise<void> {
    if (isStopping) throw new CoreError('not_ready', 'shutting down');
    if ((await database.probe()) !== 'up') throw new CoreError('not_ready', 'core database unavailable');
  }

  const authenticate = authenticator(services, keyring(callers), tokenVerifier(config));
  const handler = requestHandler({ services, checkReady, scrape, authenticate, corsOrigins: config.CORE_CORS_ORIGINS });
  const server = await listen(handler, config.HOST, config.PORT);
  teardown.add(server.close);
  // Open streams would keep the server from closing.
  teardown.add(async () => database.listener.close());
  teardown.add(async () => {
    isStopping = true;
    // Time for a load balancer to notice. The embedded database has no other replica to turn to.
    if (config.DATABASE_URL) await sleep(config.CORE_SHUTDOWN_DELAY_SECONDS * 1000);
  });
  return server.url;
}
