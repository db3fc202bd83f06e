import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { KEY, type Server } from './servers.ts';

/** In the path and bodies, `{id}` is a random company and `{n}` a random number. */
export interface Work {
  /** The default is POST with bodies, and GET without. */
  method?: string;
  path: string;
  bodies?: object[];
  connections: number;
}

export interface Figures {
  perSecond: number;
  medianMs: number;
  p99Ms: number;
  errors: number;
  peakMb: number;
}

/** Long enough for V8 to optimise a path that runs a few hundred times a second. */
export const WARM_UP_SECONDS = 10;

export interface Pace {
  seconds: number;
  rounds: number;
}

/** The memory of a server, sampled while `work` runs. */
export async function watchMemory<Result>(
  server: Pick<Server, 'residentMb'>,
  work: Promise<Result>,
): Promise<[Result, number[]]> {
  const samples = [server.residentMb()];
  const timer = setInterval(() => samples.push(server.residentMb()), 250);
  return [await work.finally(() => clearInterval(timer)), samples];
}

export async function secondsOf(work: Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work;
  return (performance.now() - began) / 1000;
}

export async function load(
  server: Server,
  { method, path, bodies = [], connections }: Work,
  seconds: number,
): Promise<Figures> {
  const file = join(tmpdir(), `platform-core-bench-${crypto.randomUUID()}`);
  writeFileSync(file, bodies.map((body) => JSON.stringify(body)).join('\n'));
  const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=30s', '--script=bench/load.lua'];
  const script = [method ?? (bodies.length > 0 ? 'POST' : 'GET'), path, String(server.dataset.companies), file];
  const env = { ...process.env, KEY, SEED: String(Math.floor(Math.random() * 2 ** 31)) };
  const run = promisify(execFile)('wrk', [...options, server.url, '--', ...script], { env }).finally(() =>
    rmSync(file),
  );
  const [{ stdout }, samples] = await watchMemory(server, run);
  return { ...JSON.parse(stdout.slice(stdout.lastIndexOf('\n'))), peakMb: Math.max(...samples) };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function summarise(runs: Figures[]): Figures {
  const of = (name: keyof Figures) => runs.map((run) => run[name]);
  return {
    perSecond: median(of('perSecond')),
    medianMs: median(of('medianMs')),
    p99Ms: median(of('p99Ms')),
    peakMb: median(of('peakMb')),
    errors: of('errors').reduce((sum, errors) => sum + errors, 0),
  };
}

/** Warms each contestant up, then lets them take turns, prints the medians of each, and returns their rounds. */
export async function race<Name extends string>(
  contestants: Record<Name, [Server, Work]>,
  { seconds, rounds }: Pace,
): Promise<(name: Name) => Figures[]> {
  const entries = Object.entries<[Server, Work]>(contestants).map(([name, [server, work]]) => {
    const runs: Figures[] = [];
    return { name, server, work, runs };
  });
  for (const { server, work } of entries) await load(server, work, WARM_UP_SECONDS);
  for (let round = 0; round < rounds; round++) {
    for (const { server, work, runs } of round % 2 ? entries.toReversed() : entries)
      runs.push(await load(server, work, seconds));
  }
  for (const { name, runs } of entries) printFigures(name, summarise(runs));
  return (wanted) => entries.flatMap(({ name, runs }) => (name === wanted ? runs : []));
}

export function printFigures(name: string, { perSecond, medianMs, p99Ms, peakMb, errors }: Figures): void {
  const cells = [
    `${Math.round(perSecond)}/s`.padStart(9),
    `median ${medianMs.toFixed(2)} ms`.padEnd(18),
    `p99 ${p99Ms.toFixed(1)} ms`.padEnd(14),
    `${Math.round(peakMb)} MB`,
    `${errors} errors`,
  ];
  console.log(`  ${name.padEnd(24)}${cells.join('  ')}`);
  if (errors > 0) process.exitCode = 1;
}

/** One figure of a contestant against another's, round by round. */
export function ratios(ours: Figures[], theirs: Figures[], figure: keyof Figures = 'perSecond'): number[] {
  return ours.map((run, round) => run[figure] / (theirs[round]?.[figure] ?? Number.NaN));
}

/** Of several rounds it judges the median, and prints their spread. */
export function printTarget(
  what: string,
  rounds: number | number[],
  target: { atLeast: number } | { atMost: number },
): void {
  const values = [rounds].flat();
  const value = median(values);
  const [isMet, bound] =
    'atLeast' in target
      ? [value >= target.atLeast, `at least ${target.atLeast}`]
      : [value <= target.atMost, `at most ${target.atMost}`];
  console.log(`  ${isMet ? 'met   ' : 'MISSED'} ${what}: ${withSpread(values)} (${bound})`);
}

/** For a figure that has no target. */
export function printRatio(what: string, rounds: number[]): void {
  console.log(`         ${what}: ${withSpread(rounds)}`);
}

function withSpread(values: number[]): string {
  const spread = `, from ${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
  return median(values).toFixed(2) + (values.length > 1 ? spread : '');
}
