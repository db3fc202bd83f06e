import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { StartupError } from '../errors.ts';
import { keptSecret, lockDataFolder } from './data-folder.ts';
import { freePort } from './free-port.ts';
import { type Installation, install } from './installation.ts';
import { processStamp } from './processes.ts';

export interface EmbeddedPostgres {
  url: string;
  /** The cluster's folder, which as root may be outside the data folder. */
  directory: string;
  stop(): Promise<void>;
}

const USER = 'platform_core';

/** Becomes the server, beside a reader that stops it when our end of the pipe closes: even after kill -9. */
const WATCHDOG = 'exec 3<&0; ( (read -r _ <&3; kill -INT $$) & ) >/dev/null 2>&1; exec "$@" 3<&- </dev/null';

export async function startEmbeddedPostgres(
  dataFolder: string,
  settings: Record<string, string> = {},
): Promise<EmbeddedPostgres> {
  if (process.platform === 'win32') {
    throw new StartupError('the embedded database needs Linux, macOS or WSL; set DATABASE_URL');
  }
  const unlock = lockDataFolder(dataFolder);
  try {
    const installation = await install(dataFolder);
    const directory = join(installation.home, 'cluster');
    const password = keptSecret(dataFolder, 'database-password');
    if (!fs.existsSync(directory)) createCluster(installation, directory, password);
    await waitForPredecessor(directory);

    const port = settings.port ?? String(await freePort());
    const url = `postgres://${USER}:${password}@127.0.0.1:${port}/postgres`;
    const options = { listen_addresses: '127.0.0.1', unix_socket_directories: '', port, ...settings };
    const stopServer = await supervise(url, directory, () => spawnServer(installation, directory, options));
    return { url, directory, stop: () => stopServer().then(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

function createCluster({ initdb, home, user }: Installation, directory: string, password: string): void {
  // Built under another name, so that an interrupted first start leaves no half-made cluster.
  const unfinished = fs.mkdtempSync(join(home, 'new-'));
  const passwordFile = join(unfinished, 'password');
  fs.writeFileSync(passwordFile, password, { mode: 0o600 });
  if (user) for (const path of [unfinished, passwordFile]) fs.chownSync(path, user.uid, user.gid);
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=und'];
  const login = [`--username=${USER}`, `--pwfile=${passwordFile}`, '--auth=scram-sha-256'];
  const result = spawnSync(initdb, ['-D', join(unfinished, 'cluster'), ...locale, ...login], {
    ...user,
    cwd: home,
    env: { ...process.env, TZ: 'UTC' },
    encoding: 'utf8',
  });
  if (result.status === 0) fs.renameSync(join(unfinished, 'cluster'), directory);
  fs.rmSync(unfinished, { recursive: true });
  if (result.status !== 0) {
    throw new StartupError(`cannot create the embedded database: ${result.error?.message ?? lastLine(result.stderr)}`);
  }
}

/** The server of a killed process is still shutting down, or has left its pid file behind. */
async function waitForPredecessor(directory: string): Promise<void> {
  const pidFile = join(directory, 'postmaster.pid');
  if (!fs.existsSync(pidFile)) return;
  const pid = Number.parseInt(fs.readFileSync(pidFile, 'utf8'), 10);
  for (let waited = 0; processStamp(pid) && waited < 15_000; waited += 50) await sleep(50);
  if (!processStamp(pid)) fs.rmSync(pidFile, { force: true });
}

function spawnServer(
  { postgres, user }: Installation,
  directory: string,
  options: Record<string, string>,
): ChildProcess {
  const flags = Object.entries(options).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  // Detached, so that Ctrl-C reaches only us and requests in flight can still finish.
  return spawn('sh', ['-c', WATCHDOG, 'sh', postgres, '-D', directory, ...flags], {
    ...user,
    cwd: directory,
    detached: true,
    stdio: ['pipe', 'ignore', 'pipe'],
  });
}

/** Starts the server, starts it again whenever it dies, and returns the function that stops it. */
async function supervise(url: string, directory: string, launch: () => ChildProcess): Promise<() => Promise<void>> {
  let keepRunning = false;
  let output = '';
  let server = launch();
  const finished = (async () => {
    for (;;) {
      server.stderr?.on('data', (chunk: Buffer) => {
        output = `${output}${chunk}`.slice(-2000);
      });
      await once(server, 'exit');
      if (keepRunning) await sleep(1000).then(() => waitForPredecessor(directory));
      if (!keepRunning) return;
      server = launch();
    }
  })();

  while (!(await acceptsConnections(url))) {
    if (await Promise.race([finished.then(() => true), sleep(50, false)])) {
      throw new StartupError(`the embedded database did not start: ${lastLine(output)}`);
    }
  }
  keepRunning = true;
  return async () => {
    keepRunning = false;
    // Clients that we have just closed are still saying goodbye, so ask politely first.
    server.kill('SIGTERM');
    await Promise.race([finished, sleep(1000, undefined, { ref: false })]);
    server.stdin?.destroy();
    await finished;
  };
}

/** A refused password counts: the server is up, and whoever connects next reports the refusal. */
async function acceptsConnections(url: string): Promise<boolean> {
  const client = new pg.Client(url).on('error', () => {});
  return client.connect().then(
    () => client.end().then(() => true),
    (error: unknown) => error instanceof pg.DatabaseError && error.code !== '57P03',
  );
}

function lastLine(output: string): string {
  const lines = output.trim().split('\n');
  return lines.findLast((line) => /FATAL|error/.test(line)) ?? lines.at(-1) ?? '';
}
