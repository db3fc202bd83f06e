import { existsSync, readFileSync } from 'node:fs';
import { systemCode } from '../errors.ts';

/**
 * What tells a live process from a later one with the same id: its start time, where the system
 * reveals it. Undefined if no such process is running.
 */
export function processStamp(pid: number): string | undefined {
  if (!(pid > 0)) return undefined;
  if (!existsSync('/proc/self/stat')) return acceptsSignals(pid) ? 'running' : undefined;
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

function acceptsSignals(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
