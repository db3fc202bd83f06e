/** Stops things in the reverse of the order in which they started. */
export class Teardown {
  readonly #steps: (() => Promise<unknown>)[] = [];

  add(step: () => Promise<unknown>): void {
    this.#steps.push(step);
  }

  async run(): Promise<void> {
    const step = this.#steps.pop();
    try {
      await step?.();
    } finally {
      if (step) await this.run();
    }
  }
}
