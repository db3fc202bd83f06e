import { CoreError, rootCause } from '../errors.ts';
import type { Monitors } from './metrics.ts';

export type Stop = () => Promise<void>;

/** Cuts a pause short. If it rings between pauses, it cuts the next. */
export class Alarm {
  #hasRung = false;
  #wake = () => {};

  ring(): void {
    this.#hasRung = true;
    this.#wake();
  }

  async pause(ms: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, this.#hasRung ? 0 : ms);
    });
    clearTimeout(timer);
    this.#hasRung = false;
  }
}

/** Logs and counts a failure of background work. An outage is told by its cause, and anything else with its stack. */
export function reportFailure({ log, metrics }: Monitors, work: string, error: unknown): void {
  metrics.backgroundFailures.inc({ work });
  const hasStack = error instanceof Error && !(error instanceof CoreError);
  log.warn({ cause: rootCause(error), ...(hasStack && { err: error }) }, `${work} failed`);
}

/** Runs background work now and after every pause, until stopped. A run that fails is reported, and the next follows. */
export function repeat(
  monitors: Monitors,
  name: string,
  pauseMs: number,
  work: (signal: AbortSignal) => Promise<unknown>,
  alarm = new Alarm(),
): Stop {
  const stopping = new AbortController();
  const { signal } = stopping;
  // Prometheus sees no rise in a series that is first scraped at 1.
  monitors.metrics.backgroundFailures.inc({ work: name }, 0);
  const finished = (async () => {
    while (!signal.aborted) {
      try {
        await work(signal);
      } catch (error) {
        if (!signal.aborted) reportFailure(monitors, name, error);
      }
      await alarm.pause(pauseMs);
    }
  })();
  return () => {
    stopping.abort();
    alarm.ring();
    return finished;
  };
}
