import { hash, timingSafeEqual } from 'node:crypto';
import type { KeyedCaller } from '../platform/config.ts';
import type { Caller } from '../platform/roles.ts';

export type FindCaller = (key: string) => Caller | undefined;

export function keyring(callers: KeyedCaller[]): FindCaller {
  const known = callers.map(({ name, role, key }) => ({ caller: { name, role }, digest: digestOf(key) }));
  return (key) => {
    // Digests have one length and every one is compared, so the time taken says nothing about a key.
    const digest = digestOf(key);
    return known.filter((entry) => timingSafeEqual(entry.digest, digest))[0]?.caller;
  };
}

function digestOf(key: string): Buffer {
  return hash('sha256', key, 'buffer');
}
