import { hasDemo } from '../../seeds/has-demo.ts';
import { type App, openApp, serve, work } from '../app.ts';
import { banner } from '../banner.ts';
import { isMember, serveAsMember, serveOnMembers } from '../cluster.ts';
import { advanceVersions } from '../features/ledger/writing/advance-versions.ts';
import { prune } from '../features/retention/prune.ts';
import { recordsOf } from '../features/retention/records.ts';
import { systemContext } from '../platform/context.ts';
import { announceUrl, keptSecret } from '../platform/embedded/data-folder.ts';
import { StartupError } from '../platform/errors.ts';
import { createLogger } from '../platform/runtime/logging.ts';
import { type Config, configuredCallers, internalCaller, readConfig } from '../platform/settings/config.ts';
import { readEnvironment } from '../platform/settings/env-file.ts';
import { reconcileAloud } from './reconcile.ts';

export async function migrateCommand(): Promise<void> {
  const config = readConfig(readEnvironment());
  const app = await openApp(config, createLogger(config.LOG_LEVEL), { forOthers: true });
  await app.teardown.run();
  console.log('The database is up to date.');
}

export async function advanceVersionsCommand(margin: string): Promise<void> {
  if (!/^[1-9]\d{0,7}$/.test(margin)) throw new StartupError('--by must be a whole number from 1 to 99999999');
  await withApp(readConfig(readEnvironment()), async ({ services }) => {
    const companies = await advanceVersions(systemContext(services, 'advanceVersions'), Number(margin));
    console.log(`Advanced the entitlement versions of ${companies} companies.`);
  });
}

export async function reconcileCommand(options: { isDryRun?: boolean; force?: boolean }): Promise<void> {
  const config = readConfig(readEnvironment());
  if (!config.STRIPE_SECRET_KEY) throw new StartupError('STRIPE_SECRET_KEY must be set to reconcile');
  const stopping = new AbortController();
  stopSignal().then(() => stopping.abort(new StartupError('stopped; what was synced stays, and it can be run again')));
  // Its lines would be lost among those of each bump.
  const quiet = config.LOG_LEVEL === 'info' ? { ...config, LOG_LEVEL: 'warn' as const } : config;
  await withApp(quiet, (app) => reconcileAloud(app, { ...options, signal: stopping.signal }));
}

export async function pruneCommand(isDryRun: boolean): Promise<void> {
  const config = readConfig(readEnvironment());
  const records = recordsOf(config);
  if (records.every(({ days }) => days === undefined)) {
    return console.log('No retention is set, so everything is kept; see docs/records.md.');
  }
  await withApp(config, async ({ services }) => {
    for await (const { name, before, count } of prune(systemContext(services, 'prune'), records, isDryRun)) {
      console.log(`${name}: ${count} from before ${before} ${isDryRun ? 'would be deleted' : 'deleted'}`);
    }
  });
}

export async function workerCommand(): Promise<void> {
  const config = readConfig(readEnvironment());
  if (!config.DATABASE_URL)
    throw new StartupError('DATABASE_URL must be set, because only serve can reach the embedded database');
  const stopped = stopSignal();
  await withApp(config, async (app) => {
    work(app);
    const { log } = app.services;
    log[app.destinations.length > 0 || config.STRIPE_SECRET_KEY ? 'info' : 'warn'](
      { destinations: app.destinations.map(({ label }) => label) },
      'working',
    );
    log.info({ signal: await stopped }, 'stopping');
  });
}

export async function serveCommand(options: { demo: boolean | undefined; worker: boolean }): Promise<void> {
  const config = readConfig(readEnvironment());
  const configured = configuredCallers(config);
  const isLocal = !config.DATABASE_URL && config.NODE_ENV !== 'production';
  if (configured.length === 0 && !isLocal) {
    throw new StartupError('CORE_INTERNAL_API_KEY or CORE_CALLERS must be set when DATABASE_URL is, or in production');
  }

  const stopped = stopSignal();
  if (isMember) return serveAsMember(config, configured, stopped);
  async function run(app: App): Promise<void> {
    const { directory } = app.storage;
    const generatedKey = configured.length === 0 ? keptSecret(config.CORE_DATA_DIR, 'api-key') : undefined;
    const context = systemContext(app.services, 'seedDemo');
    const wantsDemo = options.demo ?? (app.isNew && directory);
    if (wantsDemo && !(await hasDemo(context))) await (await import('../../seeds/demo.ts')).seedDemo(context);
    if (options.worker) work(app);
    const url = await (config.CORE_PROCESSES > 1
      ? serveOnMembers(app, generatedKey, stopped)
      : serve(app, generatedKey ? [internalCaller(generatedKey)] : configured));
    if (!url) return;
    app.services.log.info({ url }, 'listening');
    if (directory) app.teardown.add(announceUrl(config.CORE_DATA_DIR, url));
    if (directory) console.log(banner({ url, directory, generatedKey, hasDemo: await hasDemo(context) }));
    app.services.log.info({ signal: await stopped }, 'stopping');
  }
  await withApp(config, run, config.CORE_PROCESSES);
}

async function withApp(config: Config, use: (app: App) => Promise<void>, processes = 1): Promise<void> {
  const app = await openApp(config, createLogger(config.LOG_LEVEL), { processes });
  try {
    await use(app);
  } finally {
    await app.teardown.run();
  }
}

/** The listeners stay, because a terminal and npm both pass on one Ctrl-C. */
function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}
