import { once } from 'node:events';
import { type App, type AppOptions, openApp } from '../app.ts';
import { bringUpToDate } from '../features/ledger/change.ts';
import { LIMITS } from '../platform/limits.ts';
import { createLogger } from '../platform/runtime/logging.ts';
import { createRuntime, type Runtime } from '../platform/runtime/runtime.ts';
import { endProcess, stopSignal } from '../platform/runtime/stopping.ts';
import type { Config } from '../platform/settings/config.ts';
import { tracingProtocol } from '../platform/settings/tracing-settings.ts';

// How a command that works on the database begins and ends.

/** For closing connections, once the requests in flight have had their time. */
const CLOSING_MS = 1000;

/** A runtime for a command that a signal may simply kill. */
export function plainRuntime(config: Config): Runtime {
  return createRuntime(config, createLogger(config.LOG_LEVEL));
}

/** A runtime whose `stopping` is SIGINT or SIGTERM, and whose stop has a deadline. */
export function stoppableRuntime(config: Config): Runtime {
  const log = createLogger(config.LOG_LEVEL);
  const patienceMs = config.CORE_SHUTDOWN_DELAY_SECONDS * 1000 + LIMITS.shutdownMs + CLOSING_MS;
  return createRuntime(config, log, stopSignal(log, patienceMs));
}

/** Starts a service, and runs it until it is told to stop. A stop during start-up is no failure. */
export async function runService(runtime: Runtime, start: () => Promise<void>): Promise<void> {
  const { log, startUp, stopping, teardown } = runtime;
  const stopped = once(stopping, 'abort');
  try {
    await startTracing(runtime);
    await startUp.logDuring(log, 'starting', start());
    await stopped;
  } catch (error) {
    if (!stopping.aborted) throw error;
  } finally {
    await teardown.run().finally(endProcess);
  }
}

async function startTracing(runtime: Runtime): Promise<void> {
  const protocol = tracingProtocol(process.env, runtime.log);
  if (!protocol) return;
  const { startOpenTelemetry } = await import('../platform/runtime/open-telemetry.ts');
  runtime.teardown.add(startOpenTelemetry(runtime, protocol));
}

/** Runs a command that ends by itself. */
export async function withApp(runtime: Runtime, use: (app: App) => Promise<void>, options?: AppOptions): Promise<void> {
  try {
    const app = await runtime.startUp.logDuring(runtime.log, 'starting', openApp(runtime, options));
    // Companies are adopted or converted now, since no service may be running to see to it.
    if (app.hasMigrated) await bringUpToDate(app.services, runtime.stopping);
    await use(app);
  } finally {
    await runtime.teardown.run();
  }
}
