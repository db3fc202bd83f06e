import { hash, timingSafeEqual } from 'node:crypto';
import { LIMITS } from '../platform/limits.ts';
import type { Caller } from '../platform/requests/roles.ts';
import type { Metrics } from '../platform/runtime/metrics.ts';
import type { KeyedCaller } from '../platform/settings/config.ts';

export type FindCaller = (key: string) => Caller | undefined;

/** Finds the caller of a key, and counts the use. */
export function keyring(callers: KeyedCaller[], metrics: Metrics): FindCaller {
  const known = callers.map(({ name, role, key }) => ({
    caller: { name, role, keyFingerprint: fingerprintOf(key) },
    padded: pad(key, blank()),
  }));
  for (const { caller } of known) metrics.countKeyUse(caller, 0);
  const scratch = blank();
  return (key) => {
    // Padded keys have one length and every one is compared, so the time taken says nothing about any.
    pad(key, scratch);
    const caller = known.filter(({ padded }) => timingSafeEqual(padded, scratch))[0]?.caller;
    if (caller) metrics.countKeyUse(caller);
    return caller;
  };
}

/** An operator can work it out with sha256sum. It is too short to stand in for the key. */
function fingerprintOf(key: string): string {
  return hash('sha256', key).slice(0, 8);
}

/** One byte longer than any key, so that one that had to be cut matches none. */
function blank(): Buffer {
  return Buffer.alloc(LIMITS.headerLength + 1);
}

function pad(key: string, buffer: Buffer): Buffer {
  buffer.fill(0).write(key, 'latin1');
  return buffer;
}
