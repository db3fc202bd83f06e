import { Moment } from './time.ts';
import type { Entitlements } from './types.ts';

/** Core's heartbeat comes every 2 seconds. */
export const TRUST_MS = 5000;

export interface Reading {
  entitlements: Entitlements;
  /** Until the company's next start or end, by Core's clock. */
  validForMs: number;
}

interface Entry extends Reading {
  askedAt: Moment;
}

/** The reads of one company that are under way. */
interface Reads {
  count: number;
  /** Rises whenever their answers may have become old. */
  invalidations: number;
  newest?: Entitlements;
}

/** Entitlements by company, used only while the stream vouches for them. With a size of 0 it only keeps reads in order. */
export class Cache {
  readonly #size: number;
  /** The least recently used first. */
  readonly #entries = new Map<string, Entry>();
  readonly #reads = new Map<string, Reads>();
  #trust: { since: Moment; forMs: number } | undefined;

  constructor(size: number) {
    this.#size = size;
  }

  get isTrusted(): boolean {
    return this.#trust !== undefined && this.#trust.since.ageMs < this.#trust.forMs;
  }

  /** Every change up to `completeUntilMs` after `openedAt` has been reported. */
  vouch(openedAt: Moment, completeUntilMs: number): void {
    // What was read before the stream began may have changed unreported.
    if (!this.#trust) this.forgetAll();
    this.#trust = { since: openedAt, forMs: Math.min(completeUntilMs, openedAt.ageMs) + TRUST_MS };
  }

  distrust(): void {
    this.#trust = undefined;
    this.forgetAll();
  }

  forget(companyId: string): void {
    this.#entries.delete(companyId);
    const reads = this.#reads.get(companyId);
    if (reads) reads.invalidations++;
  }

  forgetAll(): void {
    this.#entries.clear();
    for (const reads of this.#reads.values()) reads.invalidations++;
  }

  get(companyId: string): Entitlements | undefined {
    const entry = this.#entries.get(companyId);
    if (!entry) return undefined;
    this.#entries.delete(companyId);
    if (!this.isTrusted || entry.askedAt.ageMs >= entry.validForMs) return undefined;
    this.#entries.set(companyId, entry);
    return entry.entitlements;
  }

  /** Asks, and keeps the answer unless the company changed meanwhile. A slow answer gives way to a newer one. */
  async read(companyId: string, ask: () => Promise<Reading>): Promise<Entitlements> {
    const reads = this.#reads.get(companyId) ?? { count: 0, invalidations: 0 };
    this.#reads.set(companyId, reads);
    reads.count++;
    const [askedAt, { invalidations }] = [new Moment(), reads];
    try {
      const reading = await ask();
      const entitlements = frozen(reading.entitlements);
      if ((reads.newest?.entitlementVersion ?? 0) > (entitlements.entitlementVersion ?? 0))
        return reads.newest ?? entitlements;
      reads.newest = entitlements;
      this.#entries.delete(companyId);
      if (invalidations === reads.invalidations && this.isTrusted) this.#keep(companyId, { ...reading, askedAt });
      return entitlements;
    } finally {
      if (--reads.count === 0) this.#reads.delete(companyId);
    }
  }

  #keep(companyId: string, entry: Entry): void {
    this.#entries.set(companyId, entry);
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= this.#size) break;
      this.#entries.delete(oldest);
    }
  }
}

/** Callers share what is cached, so none may change it. */
function frozen<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}
