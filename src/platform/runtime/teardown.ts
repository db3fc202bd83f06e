type Step = () => Promise<unknown>;

/** Stops things in the reverse of the order in which they started. */
export class Teardown {
  readonly #steps: Step[] = [];
  readonly #background: Step[] = [];

  add(step: Step): void {
    this.#steps.push(step);
  }

  /** For work that nothing else relies on. It is told to stop at the very start, and waited for in its turn. */
  addBackground(...stops: Step[]): void {
    let stopped: Promise<unknown> | undefined;
    const stopAll = () => {
      stopped ??= Promise.allSettled(stops.map((stop) => stop()));
      return stopped;
    };
    this.#background.push(stopAll);
    this.add(stopAll);
  }

  async run(): Promise<void> {
    for (const stopAll of this.#background.splice(0)) stopAll();
    const step = this.#steps.pop();
    try {
      await step?.();
    } finally {
      if (step) await this.run();
    }
  }
}
