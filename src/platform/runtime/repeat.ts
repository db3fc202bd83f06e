import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';

export type Stop = () => Promise<void>;

/** Runs a background job now and after every pause, until stopped. A failed run is logged. */
export function repeat(
  log: Logger,
  name: string,
  pauseMs: number,
  job: (signal: AbortSignal) => Promise<unknown>,
): Stop {
  const stopping = new AbortController();
  const { signal } = stopping;
  const finished = (async () => {
    while (!signal.aborted) {
      await job(signal).catch((err: unknown) => log.warn({ err }, `${name} failed`));
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopping.abort();
    return finished;
  };
}
