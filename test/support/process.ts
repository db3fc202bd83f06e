import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../scripts/scratch-postgres.ts';
import { NODE_FLAGS } from './bundle.ts';
import { clientOf } from './client.ts';

export function tempFolder() {
  const folder = scratchFolder();
  onTestFinished(() => {
    // Under root the cluster may live elsewhere, behind a link.
    const homes = ['postgres', '.data/postgres'].map((home) => join(folder, home)).filter(existsSync);
    for (const path of [...homes.map((home) => realpathSync(home)), folder]) {
      rmSync(path, { recursive: true, force: true, maxRetries: 10 });
    }
  });
  return folder;
}

/** A data folder whose embedded database is made and migrated already. Copying one costs far less than `initdb`. */
export function usedDataFolder() {
  const folder = tempFolder();
  execFileSync('cp', ['-RLp', `${inject('usedDataFolder')}/.`, folder]);
  return folder;
}

/** Runs the built command, bundled unless `cli` says otherwise, with no settings but these. */
export function runCli(args, env = {}, cwd = tempFolder(), cli = inject('bundledCli')) {
  return runNode([...NODE_FLAGS, cli, ...args], { cwd, env: { PATH: process.env.PATH, PORT: '0', ...env } });
}

export function runScript(source) {
  return runNode(['--input-type=module', '--eval', source]);
}

function runNode(args, options) {
  const child = spawn(process.execPath, args, options);
  const run = {
    child,
    stdout: '',
    stderr: '',
    exited: once(child, 'close').then(([code]) => code),
    kill(signal) {
      child.kill(signal);
      return run.exited;
    },
    waitFor: (pattern) =>
      vi.waitUntil(
        () => {
          if (child.exitCode !== null && !pattern.test(run.stdout)) throw new Error(`it exited: ${run.stderr}`);
          return run.stdout.match(pattern);
        },
        { timeout: 40_000, interval: 10 },
      ),
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      run[stream] += text;
    });
  }
  onTestFinished(() => run.kill('SIGTERM'));
  return run;
}

export async function serveProcess(env, { args = [], cwd, cli } = {}) {
  const run = runCli(['serve', ...args], env, cwd, cli);
  const [, url] = await run.waitFor(/"url":"([^"]+)"/);
  return Object.assign(run, clientOf(url));
}

export function childrenOf(parentPid) {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  return table
    .map((line) => line.trim().split(/\s+/).map(Number))
    .flatMap(([pid, parent]) => (parent === parentPid ? pid : []));
}

export function signalIfAlive(pid, signal) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
