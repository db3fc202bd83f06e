import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context.ts';

// All work shares one event loop, so it is rationed whenever requests are queueing for it. Costs are
// counted in entitlement reads rather than in time, which makes the shares the same on any machine.

/** With this many in flight, requests are waiting for each other. */
const CROWD = 4;
const CROWDED_FOR_MS = 50;
/** How many reads go ahead for each other request, and for the values of its answer. They leave reads over half. */
const READS_PER_REQUEST = 45;
const READS_PER_VALUE = 1 / 40;
/** Other work goes on even if reads are stuck, or few. */
const LONGEST_HOLD_MS = 25;
/** Multiples of a batch's time. After 100 ms of work, background work rests 500 ms beside a crowd and 100 ms beside a trickle. */
const REST_IN_CROWD = 5;
const REST_IN_TRICKLE = 1;
const LONGEST_REST_MS = 1000;

class Traffic {
  arrivals = 0;
  #inFlight = 0;
  #crowdedUntil = 0;

  get isCrowded(): boolean {
    return performance.now() < this.#crowdedUntil;
  }

  enter(): void {
    this.arrivals++;
    if (++this.#inFlight >= CROWD) this.#crowdedUntil = performance.now() + CROWDED_FOR_MS;
  }

  leave(): void {
    this.#inFlight--;
  }
}

// For the whole process, as its event loop is.
const [reads, others] = [new Traffic(), new Traffic()];
const held: (() => void)[] = [];
let readsOwed = 0;
let restsUntil = 0;
let timer: NodeJS.Timeout | undefined;

/** An access check never waits. */
export async function asRead(work: () => Promise<void>): Promise<void> {
  reads.enter();
  try {
    await work();
  } finally {
    reads.leave();
    if (readsOwed > 0) readsOwed--;
    else if (held.length > 0) release(1);
  }
}

/** While reads crowd, other requests start in turn, each once the reads have had their share for those before it. */
export async function afterReads({ budget, waits }: Context, work: () => Promise<void>): Promise<void> {
  others.enter();
  try {
    if (reads.isCrowded) await waits.during('turn', hold());
    await work();
  } finally {
    others.leave();
    readsOwed = reads.isCrowded ? readsOwed + budget.values * READS_PER_VALUE : 0;
  }
}

/** Does one batch of long work, and then rests if requests need the machine. Rests add up, however many work at once. */
export async function inBackground<Result>(work: () => Promise<Result>): Promise<Result> {
  const began = performance.now();
  const arrivalsBefore = reads.arrivals + others.arrivals;
  const result = await work();
  const isCrowded = reads.isCrowded || others.isCrowded;
  // One request alone, such as a poll for progress, is no trickle.
  if (!isCrowded && reads.arrivals + others.arrivals - arrivalsBefore <= 1) return result;
  const rest = isCrowded ? REST_IN_CROWD : REST_IN_TRICKLE;
  const now = performance.now();
  restsUntil = Math.min(now + LONGEST_REST_MS, Math.max(now, restsUntil) + (now - began) * rest);
  await sleep(restsUntil - now);
  return result;
}

function hold(): Promise<void> {
  return new Promise((resolve) => {
    if (held.push(resolve) === 1) release(readsOwed > 0 ? 0 : 1);
  });
}

function release(count: number): void {
  for (const start of held.splice(0, count)) start();
  if (count > 0) readsOwed = READS_PER_REQUEST;
  clearTimeout(timer);
  if (held.length > 0) timer = setTimeout(() => release(reads.isCrowded ? 1 : held.length), LONGEST_HOLD_MS);
}
