import { LIMITS } from '../limits.ts';
import type { Waits } from '../requests/waits.ts';
import type { Uuid } from '../values/uuid.ts';
import { lockTimedOut } from './failures.ts';

interface Lane {
  running: number;
  /** In order of arrival. */
  waiting: Set<() => void>;
}

/**
 * Makes the writers of one company wait in memory. If they all waited for the company's lock instead,
 * each would keep a connection, and other companies would find the pool empty.
 */
export class Lanes {
  readonly #width: number;
  readonly #lanes = new Map<Uuid, Lane>();

  /** `width` is how many writers of one company may run at once. */
  constructor(width: number) {
    this.#width = width;
  }

  isBusy(companyId: Uuid): boolean {
    return this.#lanes.has(companyId);
  }

  async run<Result>(companyId: Uuid, waits: Waits, work: () => Promise<Result>): Promise<Result> {
    const lane = this.#lanes.get(companyId) ?? { running: 0, waiting: new Set() };
    this.#lanes.set(companyId, lane);
    if (lane.running < this.#width) lane.running++;
    else await waits.during('database', placeIn(lane));
    try {
      return await work();
    } finally {
      const [next] = lane.waiting;
      if (next) next();
      else if (--lane.running === 0) this.#lanes.delete(companyId);
    }
  }
}

/** Waits for a running writer to hand over its place, for as long as a statement would wait for a lock. */
function placeIn({ waiting }: Lane): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      waiting.delete(take);
      reject(lockTimedOut());
    }, LIMITS.lockTimeoutMs);
    function take(): void {
      clearTimeout(timer);
      waiting.delete(take);
      resolve();
    }
    waiting.add(take);
  });
}
