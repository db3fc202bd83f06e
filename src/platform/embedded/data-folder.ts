import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCause, StartupError, systemCode } from '../errors.ts';
import { processStamp } from './processes.ts';

/** Claims the folder for this process, and returns the function that releases it. */
export function lockDataFolder(folder: string): () => void {
  const lock = join(folder, 'lock');
  const claim = `${lock}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(claim, `${process.pid} ${processStamp(process.pid)}`);
  } catch (error) {
    throw new StartupError(`CORE_DATA_DIR must be a writable folder: ${rootCause(error)}`);
  }
  try {
    while (!link(claim, lock)) {
      const [pid, stamp] = readFileSync(lock, 'utf8').split(' ');
      if (stamp && processStamp(Number(pid)) === stamp) {
        throw new StartupError(`the data folder ${folder} is in use by process ${pid}; stop it or set CORE_DATA_DIR`);
      }
      rmSync(lock, { force: true });
    }
  } finally {
    rmSync(claim);
  }
  return () => rmSync(lock, { force: true });
}

/** A random secret, made on first use and kept in a file that only its owner can read. */
export function keptSecret(folder: string, name: string): string {
  const file = join(folder, name);
  if (!existsSync(file)) {
    writeFileSync(`${file}.new`, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }
  return readFileSync(file, 'utf8').trim();
}

/** Lets the commands that are clients find this Core, and returns the function that takes that back. */
export function announceUrl(folder: string, url: string): () => Promise<void> {
  writeFileSync(join(folder, 'url'), `${url}\n`);
  return async () => rmSync(join(folder, 'url'), { force: true });
}

/** Linking is atomic, so nobody ever sees a lock without its owner's id. */
function link(from: string, to: string): boolean {
  try {
    linkSync(from, to);
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw error;
  }
}
