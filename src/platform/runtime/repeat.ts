import type { Logger } from 'pino';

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

/** Runs a background job now and after every pause, until stopped. A failed run is logged. */
export function repeat(
  log: Logger,
  name: string,
  pauseMs: number,
  job: (signal: AbortSignal) => Promise<unknown>,
  alarm = new Alarm(),
): Stop {
  const stopping = new AbortController();
  const { signal } = stopping;
  const finished = (async () => {
    while (!signal.aborted) {
      await job(signal).catch((err: unknown) => err === signal.reason || log.warn({ err }, `${name} failed`));
      await alarm.pause(pauseMs);
    }
  })();
  return () => {
    stopping.abort();
    alarm.ring();
    return finished;
  };
}
