import cluster from 'node:cluster';
import { hasDemo } from '../../seeds/has-demo.ts';
import { type Front, openFront } from '../api/http/front.ts';
import { openPort } from '../api/http/port.ts';
import { type App, openApp, work } from '../app.ts';
import { banner } from '../banner.ts';
import { isMember, serveAsMember, tieToPrimary } from '../cluster/member.ts';
import { serveOnMembers } from '../cluster/primary.ts';
import { Rota } from '../cluster/rota.ts';
import { systemContext } from '../platform/context.ts';
import { announceUrl, keptSecret } from '../platform/embedded/data-folder.ts';
import { rootCause, StartupError } from '../platform/errors.ts';
import type { Runtime } from '../platform/runtime/runtime.ts';
import { configuredCallers, internalCaller, type KeyedCaller, readConfig } from '../platform/settings/config.ts';
import { readEnvironment } from '../platform/settings/env-file.ts';
import { serve, serveProbes } from '../serve.ts';
import { runService, stoppableRuntime } from './lifetime.ts';

interface ServeOptions {
  demo: boolean | undefined;
  worker: boolean;
}

export async function serveCommand(options: ServeOptions): Promise<void> {
  const config = readConfig(readEnvironment());
  const callers = configuredCallers(config);
  const isLocal = !config.DATABASE_URL && config.NODE_ENV !== 'production';
  if (callers.length === 0 && !isLocal) {
    throw new StartupError('CORE_INTERNAL_API_KEY or CORE_CALLERS must be set when DATABASE_URL is, or in production');
  }
  if (config.CORE_PROCESSES > 1 && !cluster.isPrimary) {
    throw new StartupError("CORE_PROCESSES must be 1 inside a process manager's cluster");
  }
  const runtime = stoppableRuntime(config);
  await runService(runtime, () => (isMember ? startMember(runtime, callers) : startServing(runtime, callers, options)));
}

async function startMember(runtime: Runtime, callers: KeyedCaller[]): Promise<void> {
  runtime.teardown.add(tieToPrimary());
  serveAsMember(await openApp(runtime, { processes: runtime.config.CORE_PROCESSES }), callers);
}

async function startServing(runtime: Runtime, callers: KeyedCaller[], options: ServeOptions): Promise<void> {
  const { config, log, stopping, teardown } = runtime;
  logStopping(runtime);
  const front = openFront(runtime);
  const rota = config.CORE_PROCESSES > 1 ? new Rota(front.server.accept) : undefined;
  const port = await openPort(runtime, 'PORT', rota?.accept ?? front.server.accept);
  const { url } = port;
  log.info({ host: config.HOST, port: port.number }, 'starting');

  const app = await openApp(runtime, { processes: config.CORE_PROCESSES });
  const { directory } = app.storage;
  if (options.demo ?? (app.isNew && directory)) await addDemo(app);
  const generatedKey = callers.length === 0 ? keptSecret(config.CORE_DATA_DIR, 'api-key') : undefined;
  stopping.throwIfAborted();
  if (options.worker) work(app);
  if (rota) await serveOnMembers(app, port, rota, generatedKey);
  else serve(app, { front, callers: generatedKey ? [internalCaller(generatedKey)] : callers, closePort: port.close });

  log.info({ url }, 'listening');
  if (!directory) return;
  teardown.add(announceUrl(config.CORE_DATA_DIR, url));
  console.log(banner({ url, directory, generatedKey, hasDemo: await hasDemo(systemContext(app.services)) }));
}

async function addDemo({ services, startUp }: App): Promise<void> {
  const context = systemContext(services, 'seedDemo');
  startUp.activity = 'adding the demo companies';
  if (!(await hasDemo(context))) await (await import('../../seeds/demo.ts')).seedDemo(context);
}

export async function workerCommand(): Promise<void> {
  const config = readConfig(readEnvironment());
  if (!config.DATABASE_URL)
    throw new StartupError('DATABASE_URL must be set, because only serve can reach the embedded database');
  const runtime = stoppableRuntime(config);
  await runService(runtime, async () => {
    logStopping(runtime);
    const probes = await openWorkerPort(runtime);
    const app = await openApp(runtime);
    work(app);
    if (probes) serveProbes(app, probes.front, configuredCallers(config));
    runtime.log[app.destinations.length > 0 || config.STRIPE_SECRET_KEY ? 'info' : 'warn'](
      { destinations: app.destinations.map(({ label }) => label), url: probes?.url },
      'working',
    );
  });
}

/** The image gives every worker the same port, and several may share a network. So a worker whose port is taken works on. */
async function openWorkerPort(runtime: Runtime): Promise<{ front: Front; url: string } | undefined> {
  if (runtime.config.CORE_WORKER_PORT === undefined) return undefined;
  const front = openFront(runtime);
  try {
    return { front, url: (await openPort(runtime, 'CORE_WORKER_PORT', front.server.accept)).url };
  } catch (error) {
    runtime.log.warn({ cause: rootCause(error) }, 'this worker answers no probes');
    return undefined;
  }
}

function logStopping({ log, stopping }: Runtime): void {
  stopping.addEventListener('abort', () => log.info({ signal: stopping.reason }, 'stopping'));
}
