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

/** A read that is under way. */
interface Read {
  /** Whether the company may have changed since it began. */
  isInvalidated: boolean;
  /** The highest version that a caller has been given since it began. */
  seenVersion: number;
}

/** Entitlements by company, used only while the stream vouches for them. With a size of 0 it only keeps reads in order. */
export class Cache {
  readonly #size: number;
  /** The least recently used first. */
  readonly #entries = new Map<string, Entry>();
  readonly #reads = new Map<string, Set<Read>>();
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
    for (const read of this.#reads.get(companyId) ?? []) read.isInvalidated = true;
  }

  forgetAll(): void {
    this.#entries.clear();
    for (const companyId of this.#reads.keys()) this.forget(companyId);
  }

  /** A caller has been given this version, so nothing older may follow. */
  saw(companyId: string, version: number): void {
    if ((this.#entries.get(companyId)?.entitlements.entitlementVersion ?? 0) < version) this.#entries.delete(companyId);
    for (const read of this.#reads.get(companyId) ?? []) read.seenVersion = Math.max(read.seenVersion, version);
  }

  get(companyId: string): Entitlements | undefined {
    const entry = this.#entries.get(companyId);
    if (!entry) return undefined;
    this.#entries.delete(companyId);
    if (!this.isTrusted || entry.askedAt.ageMs >= entry.validForMs) return undefined;
    this.#entries.set(companyId, entry);
    return entry.entitlements;
  }

  /** Asks, and keeps the answer unless the company changed meanwhile. If a newer one overtook it, it asks again. */
  async read(companyId: string, ask: () => Promise<Reading>): Promise<Entitlements> {
    const [askedAt, read] = [new Moment(), { isInvalidated: false, seenVersion: 0 }];
    const reads = this.#reads.get(companyId) ?? new Set();
    this.#reads.set(companyId, reads.add(read));
    let reading: Reading;
    try {
      reading = await ask();
    } finally {
      reads.delete(read);
      if (reads.size === 0) this.#reads.delete(companyId);
    }
    const version = reading.entitlements.entitlementVersion ?? 0;
    if (version < read.seenVersion) return this.read(companyId, ask);
    this.saw(companyId, version);
    if (!read.isInvalidated && this.isTrusted) this.#keep(companyId, { ...reading, askedAt });
    return frozen(reading.entitlements);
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
