import { migrations } from '../migrations/all.ts';
import { syncingEvents } from './features/billing/inbox.ts';
import { billingOf } from './features/billing/provider.ts';
import { configuredBilling, measureBilling, startBillingUpkeep } from './features/billing/start.ts';
import { suspensionPolicyOf } from './features/blocks/suspension.ts';
import type { Destination } from './features/deliveries/destination.ts';
import { configuredDestinations } from './features/deliveries/destinations.ts';
import { measureDeliveries } from './features/deliveries/metrics.ts';
import { outboxFor } from './features/deliveries/outbox.ts';
import { TENDING_INTERVAL_MS, tendQueue } from './features/deliveries/upkeep.ts';
import { deliveringTo } from './features/deliveries/worker.ts';
import { keepUpToDate } from './features/ledger/change.ts';
import { measureLag } from './features/ledger/companies-where.ts';
import type { Services } from './platform/context.ts';
import { checkSameTables } from './platform/database/addresses.ts';
import { openDatabase } from './platform/database/database.ts';
import { migrate } from './platform/database/migrate.ts';
import { rootCause } from './platform/errors.ts';
import { installQueue } from './platform/queue/install.ts';
import { Queue } from './platform/queue/jobs.ts';
import { startWorkers } from './platform/queue/worker.ts';
import { forgetExpiredKeys } from './platform/requests/idempotency.ts';
import { repeat } from './platform/runtime/repeat.ts';
import type { Runtime } from './platform/runtime/runtime.ts';
import { openStorage, type Storage } from './storage.ts';

const FORGETTING_INTERVAL_MS = 600_000;

/** A migrated database and everything that works on it. */
export interface App extends Runtime {
  storage: Storage;
  services: Services;
  destinations: Destination[];
  /** Whether this start changed the database's tables. */
  hasMigrated: boolean;
  /** Whether this start made the database. */
  isNew: boolean;
}

export interface AppOptions {
  /** Also sets up the queue that processes with other settings, and a weaker role, may need. */
  forOthers?: boolean;
  /** How many divide the connections. */
  processes?: number;
}

export async function openApp(runtime: Runtime, { forOthers = false, processes = 1 }: AppOptions = {}): Promise<App> {
  const { config, log, metrics, startUp, stopping, teardown } = runtime;
  const storage = await openStorage(config, log, processes);
  teardown.add(storage.close);
  const destinations = await configuredDestinations(config, log);
  const billing = await configuredBilling(config);
  // Checked before migrating, so that a slip in a URL makes no tables in the wrong schema.
  await checkSameTables(storage);
  const applied = await migrate(storage.direct, migrations, {
    signal: stopping,
    onProgress(activity) {
      startUp.activity = activity;
    },
    async alsoUnderLock(pool) {
      const install = () => installQueue(pool, config.CORE_QUEUE_SCHEMA, log);
      if (destinations.length > 0 || billing) await install();
      else if (forOthers) await install().catch((error: unknown) => log.warn(rootCause(error)));
    },
  });
  if (applied.length > 0) {
    log.info({ migrations: applied }, 'database migrated');
    // Checked again, because two different databases look alike while both are empty.
    await checkSameTables(storage);
  }

  const database = openDatabase(storage, { poolSize: config.DATABASE_POOL_SIZE, processes }, runtime);
  teardown.add(database.close);
  const queue = new Queue(config.CORE_QUEUE_SCHEMA);
  const services: Services = { log, metrics, database, queue, outbox: outboxFor(destinations) };
  billingOf(services).current = billing;
  suspensionPolicyOf(services).blocks = config.CORE_BLOCK_SUSPENDED;
  const isNew = applied.length === Object.keys(migrations).length;
  return { ...runtime, storage, services, destinations, hasMigrated: applied.length > 0, isNew };
}

/** Starts delivering queued webhooks and email, and following the payment provider. */
export function work({ services, destinations, teardown }: App): void {
  const billing = billingOf(services).current;
  const deliveries = destinations.map((destination) => deliveringTo(services, destination));
  teardown.addBackground(
    ...startWorkers(services, billing ? [...deliveries, syncingEvents(services, billing)] : deliveries),
    repeat(services, 'tending the queue', TENDING_INTERVAL_MS, () => tendQueue(services)),
    ...(billing ? startBillingUpkeep(services, billing) : []),
  );
}

/** Starts what a serving process does between requests. */
export function keepUp({ config, services, teardown }: App): void {
  teardown.addBackground(
    ...keepUpToDate(services, config.CORE_SWEEP_INTERVAL_SECONDS * 1000),
    repeat(services, 'forgetting idempotency keys', FORGETTING_INTERVAL_MS, () =>
      forgetExpiredKeys(services.database.queries),
    ),
  );
}

/** Adds the metrics that are read from the database, which one process must give for all. */
export function measure(services: Services): void {
  measureLag(services);
  measureDeliveries(services);
  if (billingOf(services).current) measureBilling(services);
}
