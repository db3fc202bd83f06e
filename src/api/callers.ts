import { timingSafeEqual } from 'node:crypto';
import { LIMITS } from '../platform/limits.ts';
import type { Caller } from '../platform/requests/roles.ts';
import type { KeyedCaller } from '../platform/settings/config.ts';

export type FindCaller = (key: string) => Caller | undefined;

export function keyring(callers: KeyedCaller[]): FindCaller {
  const known = callers.map(({ name, role, key }) => ({ caller: { name, role }, padded: pad(key, blank()) }));
  const scratch = blank();
  return (key) => {
    // Padded keys have one length and every one is compared, so the time taken says nothing about any.
    pad(key, scratch);
    return known.filter(({ padded }) => timingSafeEqual(padded, scratch))[0]?.caller;
  };
}

/** One byte longer than any key, so that one that had to be cut matches none. */
function blank(): Buffer {
  return Buffer.alloc(LIMITS.headerLength + 1);
}

function pad(key: string, buffer: Buffer): Buffer {
  buffer.fill(0).write(key, 'latin1');
  return buffer;
}
