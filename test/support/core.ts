import { pino } from 'pino';
import { afterAll, beforeAll, onTestFinished, vi } from 'vitest';
import { openFront } from '../../src/api/http/front.ts';
import { openPort } from '../../src/api/http/port.ts';
import { openApp, work } from '../../src/app.ts';
import { createRuntime } from '../../src/platform/runtime/runtime.ts';
import { configuredCallers, readConfig } from '../../src/platform/settings/config.ts';
import { serve } from '../../src/serve.ts';
import { clientOf, SETTINGS } from './client.ts';
import { createDatabase, takeClock } from './database.ts';
import { openApiCheck } from './openapi-check.ts';
import { runSql } from './sql.ts';

/** The jobs that run at start-up read the clock, so a test must not move it before they are done. */
function startUpJobsDone({ services: { metrics } }) {
  const pools = () => metrics.registry.getSingleMetricAsString('platform_core_db_pool_connections');
  const isIdle = async () => (await pools()).match(/pool="queries",state="(in_use|waiting)".* 0$/gm)?.length === 2;
  return vi.waitUntil(isIdle, { timeout: 20_000, interval: 10 });
}

/** No setting changes the OpenAPI document, so only a worker's first Core is asked to write it. */
let contract: Awaited<ReturnType<typeof contractOf>> | undefined;

async function contractOf(url) {
  const { text } = await clientOf(url).send('GET', '/openapi.json');
  return { text, check: openApiCheck(JSON.parse(text)) };
}

async function launch({ databaseUrl, settings = {}, withClock = false, clockStart, withWorker = true } = {}) {
  databaseUrl ??= await createDatabase();
  const clock = withClock && (await takeClock(databaseUrl, clockStart));
  const config = readConfig({
    ...SETTINGS,
    PORT: '0',
    DATABASE_URL: databaseUrl,
    DATABASE_POOL_SIZE: '5',
    CORE_SWEEP_INTERVAL_SECONDS: '3600',
    ...settings,
  });
  const logs = [];
  const stop = new AbortController();
  const runtime = createRuntime(config, pino({}, { write: (line) => logs.push(JSON.parse(line)) }), stop.signal);
  const front = openFront(runtime);
  const { url, close: closePort } = await openPort(runtime, 'PORT', front.server.accept);
  const app = await openApp(runtime).catch((error) => runtime.teardown.run().then(() => Promise.reject(error)));
  if (withWorker) work(app);
  serve(app, { front, callers: configuredCallers(config), closePort });
  contract ??= await contractOf(url);
  if (clock) await startUpJobsDone(app);
  return {
    ...clientOf(url, undefined, undefined, contract.check),
    app,
    databaseUrl,
    clock,
    logs,
    openApi: JSON.parse(contract.text),
    sql: (text, values) => runSql(databaseUrl, text, values),
    stop() {
      stop.abort();
      return app.teardown.run();
    },
  };
}

/** A running Core for one test. A concurrent one passes its own `onTestFinished`. */
export async function startCore(options, afterTest = onTestFinished) {
  const core = await launch(options);
  afterTest(core.stop);
  return core;
}

/** A running Core for a whole file. */
export function useCore(options) {
  const core = {};
  beforeAll(async () => {
    Object.assign(core, await launch(typeof options === 'function' ? await options() : options));
  });
  afterAll(() => core.stop?.());
  return core;
}
