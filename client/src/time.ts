/** A point in time from which to measure. No clock's reading is believed, only how far it has moved. */
export class Moment {
  readonly #steady = performance.now();
  readonly #wall = Date.now();

  /** The steady clock may stop while a machine sleeps, and the wall clock may be set back, so the longer counts. */
  get ageMs(): number {
    return Math.max(performance.now() - this.#steady, Date.now() - this.#wall - WALL_CLOCK_SLACK_MS);
  }
}

/** The wall clock has whole milliseconds, and is slewed. */
const WALL_CLOCK_SLACK_MS = 50;

/** It ends early, without an error, if the signal aborts. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, ms);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    }
    signal.addEventListener('abort', wake);
  });
}

/** Doubling from 200 ms to 5 s, and scattered, so that clients which failed together do not return together. */
export function backoffMs(failures: number): number {
  return Math.min(200 * 2 ** failures, 5000) * (0.5 + Math.random() / 2);
}
