import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Port } from '../api/http/port.ts';
import { type App, measure } from '../app.ts';
import { StartupError } from '../platform/errors.ts';
import { forwardLines } from '../platform/runtime/logging.ts';
import { type Figures, mergeFigures, withoutGauges } from '../platform/runtime/metrics.ts';
import { MEMBER_MARK, type ToPrimary } from './messages.ts';
import { askerOf } from './questions.ts';
import type { Rota } from './rota.ts';

const MEMBERS = 'serving process';
const RESTART_PAUSE_MS = 1000;
/** After this, a scrape makes do with a slow member's last figures. */
const MEMBER_FIGURES_MS = 3000;

interface Member {
  askFigures(): Promise<Figures>;
  /** Resolves once it takes no more connections. */
  left: Promise<void>;
  ended: Promise<unknown>;
}

/** Starts the members, and replaces any that dies. It resolves once they all serve. */
export async function serveOnMembers(app: App, port: Port, rota: Rota, generatedKey?: string): Promise<void> {
  const { config, storage, services, startUp, stopping, teardown } = app;
  const env = {
    ...process.env,
    [MEMBER_MARK]: '1',
    ...(generatedKey && { CORE_INTERNAL_API_KEY: generatedKey }),
    ...(storage.directory && { DATABASE_URL: storage.main.url, CORE_SHUTDOWN_DELAY_SECONDS: '0' }),
  };
  const members = new Map<ChildProcess, Member>();
  // A sum that fell would be taken for a restart of them all, so the counts of a member outlast it.
  const lastFigures = new Map<ChildProcess, Figures>();
  const closing = new AbortController();
  const isOver = AbortSignal.any([stopping, closing.signal]);
  measure(services);

  async function scrape(): Promise<string> {
    const [own] = await Promise.all([
      services.metrics.figures(),
      Promise.allSettled(
        [...members].map(async ([child, member]) => lastFigures.set(child, await member.askFigures())),
      ),
    ]);
    return mergeFigures([own, ...lastFigures.values()]);
  }

  function start(): Promise<void> {
    isOver.throwIfAborted();
    const child = fork(process.argv[1] ?? '', ['serve'], { env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
    if (child.stdout) forwardLines(child.stdout);
    // A member that shared our standard error would make it block, and with it the log if both are one pipe.
    child.stderr?.on('data', (bytes: Buffer) => process.stderr.write(bytes));
    const ended = new Promise((resolve) => child.on('error', () => {}).once('close', resolve));
    const askFigures = askerOf<Figures, string>(child, scrape, MEMBER_FIGURES_MS);
    members.set(child, { askFigures, left: rota.enrol(child), ended });
    return new Promise((resolve, reject) => {
      child.on('message', (message: ToPrimary) => message === 'ready' && resolve());
      ended.then(() => {
        reject(new StartupError('a serving process could not start'));
        // If the next fails to start, it is replaced in its turn.
        replace(child).catch(() => {});
      });
    });
  }

  async function replace(child: ChildProcess): Promise<void> {
    members.delete(child);
    const last = lastFigures.get(child);
    if (last) lastFigures.set(child, withoutGauges(last));
    // The pause also lets a Ctrl-C that reached the member first reach us.
    await sleep(RESTART_PAUSE_MS, undefined, { signal: isOver });
    services.metrics.backgroundFailures.inc({ work: MEMBERS });
    services.log.error(
      { pid: child.pid, code: child.exitCode, signal: child.signalCode },
      'a serving process ended, and is replaced',
    );
    await start();
  }

  const signalAll = (signal: NodeJS.Signals) => {
    for (const child of members.keys()) child.kill(signal);
  };
  // A reader that has gone costs the members' warnings and nothing else.
  process.stderr.on('error', () => {});
  process.once('exit', () => signalAll('SIGKILL'));
  teardown.add(async () => {
    closing.abort();
    const stopped = [...members.values()];
    signalAll('SIGTERM');
    await Promise.all(stopped.map(({ left }) => left));
    port.close();
    await Promise.all(stopped.map(({ ended }) => ended));
  });
  services.metrics.backgroundFailures.inc({ work: MEMBERS }, 0);
  startUp.activity = 'waiting for a serving process';
  const started = Promise.all(Array.from({ length: config.CORE_PROCESSES }, async () => start()));
  await Promise.race([started, once(stopping, 'abort')]);
  stopping.throwIfAborted();
}
