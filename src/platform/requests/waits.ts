/** For its turn behind access checks, for a free connection, or for the database to answer or to free a lock. */
type Wait = 'turn' | 'connection' | 'database';

/** How long a request has waited, and for what. Time in which it waits for several things counts once. */
export class Waits {
  readonly #ms: Record<Wait, number> = { turn: 0, connection: 0, database: 0 };
  readonly #open: Record<Wait, number> = { turn: 0, connection: 0, database: 0 };
  #changedAt = 0;

  get ms(): Readonly<Record<Wait, number>> {
    this.#addElapsed();
    return this.#ms;
  }

  begin(wait: Wait): void {
    this.#addElapsed();
    this.#open[wait]++;
  }

  end(wait: Wait): void {
    this.#addElapsed();
    this.#open[wait]--;
  }

  async during<Result>(wait: Wait, waiting: Promise<Result>): Promise<Result> {
    this.begin(wait);
    try {
      return await waiting;
    } finally {
      this.end(wait);
    }
  }

  #addElapsed(): void {
    const { turn, connection, database } = this.#open;
    const now = performance.now();
    if (turn + connection + database > 0) {
      this.#ms[turn > 0 ? 'turn' : connection > 0 ? 'connection' : 'database'] += now - this.#changedAt;
    }
    this.#changedAt = now;
  }
}
