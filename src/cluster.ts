import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type App, measure, openApp, serve } from './app.ts';
import { StartupError } from './platform/errors.ts';
import { askerOf } from './platform/runtime/ipc.ts';
import { createLogger, forwardLines } from './platform/runtime/logging.ts';
import { type Figures, mergeFigures, withoutGauges } from './platform/runtime/metrics.ts';
import type { Config, KeyedCaller } from './platform/settings/config.ts';

// With CORE_PROCESSES, the process that was started serves nothing itself. It keeps that many members
// on one port, each of which works as a replica would, and speaks for all in the log and the metrics.

/** A process manager's cluster is not ours. */
const MARK = 'PLATFORM_CORE_MEMBER';
const RESTART_PAUSE_MS = 1000;
/** A scrape makes do with a slow member's last figures, and so must outwait it. */
const MEMBER_FIGURES_MS = 3000;
const SCRAPE_MS = 20_000;

export const isMember = cluster.isWorker && MARK in process.env;

export async function serveAsMember(config: Config, callers: KeyedCaller[], stopped: Promise<unknown>): Promise<void> {
  let app: App | undefined;
  try {
    app = await openApp(config, createLogger(config.LOG_LEVEL), { processes: config.CORE_PROCESSES });
    const { metrics } = app.services;
    process.send?.({
      url: await serve(
        app,
        callers,
        askerOf<string, Figures>(process, () => metrics.figures(), SCRAPE_MS),
      ),
    });
    await stopped;
  } finally {
    await app?.teardown.run();
    cluster.worker?.disconnect();
  }
}

/** Starts the members, replaces any that dies, and returns their URL unless it is stopped first. */
export async function serveOnMembers(
  app: App,
  generatedKey: string | undefined,
  stopped: Promise<unknown>,
): Promise<string | undefined> {
  if (!cluster.isPrimary) throw new StartupError("CORE_PROCESSES must be 1 inside a process manager's cluster");
  const { config, storage, services, teardown } = app;
  const settings = {
    [MARK]: '1',
    ...(generatedKey && { CORE_INTERNAL_API_KEY: generatedKey }),
    ...(storage.directory && { DATABASE_URL: storage.url, CORE_SHUTDOWN_DELAY_SECONDS: '0' }),
  };
  const members = new Map<Worker, () => Promise<Figures>>();
  // A sum that fell would be taken for a restart of them all, so the counts of a member outlast it.
  const lastFigures = new Map<number, Figures>();
  const stopping = new AbortController();
  measure(services);

  async function scrape(): Promise<string> {
    const [own] = await Promise.all([
      services.metrics.figures(),
      Promise.allSettled([...members].map(async ([{ id }, ask]) => lastFigures.set(id, await ask()))),
    ]);
    return mergeFigures([own, ...lastFigures.values()]);
  }

  function start(): Promise<string> {
    stopping.signal.throwIfAborted();
    const member = cluster.fork(settings);
    members.set(member, askerOf<Figures, string>(member, scrape, MEMBER_FIGURES_MS));
    if (member.process.stdout) forwardLines(member.process.stdout);
    return new Promise((resolve, reject) => {
      member.on('error', () => {}).on('message', ({ url }: { url?: string }) => url && resolve(url));
      member.once('exit', (code, signal) => {
        members.delete(member);
        const last = lastFigures.get(member.id);
        if (last) lastFigures.set(member.id, withoutGauges(last));
        reject(new StartupError('a serving process could not start'));
        // The pause also lets a Ctrl-C that reached the member first reach us.
        sleep(RESTART_PAUSE_MS, undefined, { signal: stopping.signal })
          .then(() => {
            services.log.error({ code, signal }, 'a serving process ended, and is replaced');
            return start();
          })
          .catch(() => {});
      });
    });
  }

  teardown.add(async () => {
    stopping.abort();
    const ended = [...members.keys()].map((member) => once(member.process, 'close'));
    for (const member of members.keys()) member.process.kill('SIGTERM');
    await Promise.all(ended);
  });
  cluster.setupPrimary({ args: ['serve'], stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  // One first, so that a port in use is said once.
  const started = start().then(async (url) => {
    await Promise.all(Array.from({ length: config.CORE_PROCESSES - 1 }, start));
    return url;
  });
  return Promise.race([started, stopped.then(() => undefined)]);
}
