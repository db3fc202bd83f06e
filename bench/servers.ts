import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../src/platform/embedded/free-port.ts';
import type { Dataset } from './dataset.ts';

export const KEY = crypto.randomUUID();
const POOL_SIZE = '10';
/** As `npm start` and the image run Core. Every contestant gets it. */
const YOUNG_GENERATION = '--max-semi-space-size=32';

export interface Server {
  name: string;
  url: string;
  dataset: Dataset;
  residentMb(): number;
  stop(): Promise<void>;
}

export type Start = (dataset: Dataset) => Promise<Server>;

/** With that of its children. A process that has just ended has none. */
export function residentMb({ pid }: Pick<ChildProcess, 'pid'>): number {
  const read = (file: string) =>
    existsSync(`/proc/${pid}/${file}`) ? readFileSync(`/proc/${pid}/${file}`, 'utf8') : '';
  const children = read(`task/${pid}/children`).split(' ').filter(Boolean);
  const own = Number(read('status').match(/VmRSS:\s*(\d+)/)?.[1] ?? 0) / 1024;
  return children.reduce((sum, child) => sum + residentMb({ pid: Number(child) }), own);
}

async function start(name: string, dataset: Dataset, args: (port: string) => string[], settings = {}): Promise<Server> {
  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const log = join(tmpdir(), `platform-core-bench-${port}.log`);
  const env = {
    NODE_ENV: 'production',
    PORT: port,
    DATABASE_URL: dataset.url,
    DATABASE_POOL_SIZE: POOL_SIZE,
    ...settings,
  };
  const child = spawn(process.execPath, [YOUNG_GENERATION, ...args(port)], {
    env,
    stdio: ['ignore', openSync(log, 'w'), 'inherit'],
  });
  const exited = once(child, 'exit');
  // Core listens before it is ready. From the other contestants, any answer will do.
  const probe = url + (name === 'Core' ? '/ready' : '/health');
  while (((await fetch(probe).catch(() => undefined))?.status ?? 503) === 503) {
    if (child.exitCode !== null) throw new Error(`${name} did not start`);
    await sleep(100);
  }
  return {
    name,
    url,
    dataset,
    residentMb: () => residentMb(child),
    async stop() {
      child.kill();
      await exited;
      rmSync(log, { force: true });
    },
  };
}

const profile = process.env.BENCH_PROFILE;
const profiling = profile
  ? ['--cpu-prof', `--cpu-prof-dir=${dirname(profile)}`, `--cpu-prof-name=${basename(profile)}`]
  : [];

export function startCore(dataset: Dataset, settings = {}, root = '.'): Promise<Server> {
  const env = {
    CORE_INTERNAL_API_KEY: KEY,
    CORE_SHUTDOWN_DELAY_SECONDS: '0',
    CORE_PROCESSES: process.env.CORE_PROCESSES,
    ...settings,
  };
  return start('Core', dataset, () => [...profiling, `${root}/dist/src/cli.js`, 'serve', '--no-worker'], env);
}

export const startHandWritten: Start = (dataset) =>
  start('hand-written', dataset, () => ['bench/peers/dist/hand-written.js']);

export const startConstant: Start = (dataset) =>
  start('constant JSON', dataset, () => ['bench/peers/dist/hand-written.js', '--constant']);

export const startPostGraphile: Start = (dataset) =>
  start(
    'PostGraphile',
    dataset,
    (port) => [
      'bench/peers/node_modules/postgraphile/cli.js',
      ...['--connection', dataset.url, '--host', '127.0.0.1', '--port', port, '--max-pool-size', POOL_SIZE],
      ...['--simple-collections', 'both', '--disable-query-log', '--disable-graphiql'],
    ],
    { GRAPHILE_TURBO: '1', PGOPTIONS: '-c jit=off' },
  );

export async function call<Data>({ url }: Server, method: string, path: string, body?: object): Promise<Data> {
  const headers = { 'x-internal-api-key': KEY, 'content-type': 'application/json' };
  const response = await fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
  const text = await response.text();
  const answer: { data: Data; errors?: unknown } = JSON.parse(text);
  if (!response.ok || answer.errors) throw new Error(`${method} ${path}: ${text}`);
  return answer.data;
}

export async function isBehind(core: Server): Promise<boolean> {
  const query = '{ catalogBacklog { changes } }';
  return (
    (await call<{ catalogBacklog: { changes: number } }>(core, 'POST', '/graphql', { query })).catalogBacklog.changes >
    0
  );
}

export async function caughtUp(core: Server): Promise<void> {
  while (await isBehind(core)) await sleep(100);
}
