import { blockSuspended } from '../features/blocks/block-suspended.ts';
import { advanceVersions } from '../features/entitlements/advance-versions.ts';
import { recordsOf } from '../features/retention/records.ts';
import { systemContext } from '../platform/context.ts';
import { StartupError } from '../platform/errors.ts';
import { type Config, readConfig } from '../platform/settings/config.ts';
import { readEnvironment } from '../platform/settings/env-file.ts';
import { plainRuntime, stoppableRuntime, withApp } from './lifetime.ts';
import { pruneAloud } from './prune.ts';
import { reconcileAloud } from './reconcile.ts';

export async function migrateCommand(): Promise<void> {
  await withApp(plainRuntime(readConfig(readEnvironment())), async () => {}, { forOthers: true });
  console.log('The database is up to date.');
}

export async function advanceVersionsCommand(margin: string): Promise<void> {
  if (!/^[1-9]\d{0,7}$/.test(margin)) throw new StartupError('--by must be a whole number from 1 to 99999999');
  await withApp(plainRuntime(readConfig(readEnvironment())), async ({ services }) => {
    const companies = await advanceVersions(systemContext(services, 'advanceVersions'), Number(margin));
    console.log(`Advanced the entitlement versions of ${companies} companies.`);
  });
}

export async function blockSuspendedCommand(isDryRun: boolean): Promise<void> {
  await withApp(plainRuntime(withoutInfoLog(readConfig(readEnvironment()))), async ({ services }) => {
    let companies = 0;
    for await (const id of blockSuspended(systemContext(services, 'blockSuspended'), isDryRun)) {
      console.log(id);
      companies++;
    }
    console.log(`Companies ${isDryRun ? 'that would be blocked' : 'blocked'}: ${companies}`);
  });
}

/** A command's own lines would be lost among those of each bump. */
function withoutInfoLog(config: Config): Config {
  return config.LOG_LEVEL === 'info' ? { ...config, LOG_LEVEL: 'warn' } : config;
}

export async function reconcileCommand(options: { isDryRun?: boolean; force?: boolean }): Promise<void> {
  const config = readConfig(readEnvironment());
  if (!config.STRIPE_SECRET_KEY) throw new StartupError('STRIPE_SECRET_KEY must be set to reconcile');
  const runtime = stoppableRuntime(withoutInfoLog(config));
  const signal = runtime.stopping;
  // For a stop that runs into its deadline.
  signal.addEventListener('abort', () => {
    process.exitCode = 1;
  });
  await withApp(runtime, (app) => reconcileAloud(app, { ...options, signal })).catch((error: unknown) => {
    throw signal.aborted ? new StartupError('stopped; what was synced stays, and it can be run again') : error;
  });
}

export async function pruneCommand(isDryRun: boolean): Promise<void> {
  const config = readConfig(readEnvironment());
  const records = recordsOf(config);
  if (records.every(({ days }) => days === undefined)) {
    return console.log('No retention is set, so everything is kept; see docs/records.md.');
  }
  await withApp(plainRuntime(config), (app) => pruneAloud(app, records, isDryRun));
}
