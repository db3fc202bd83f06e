/** Each is a few milliseconds of work: reading or writing JSON, and resolving fields. */
export const BYTES_PER_TURN = 256 * 1024;
export const VALUES_PER_TURN = 2000;

const waiting: (() => void)[] = [];

/**
 * Waits for a turn of the event loop that no other long work shares. However much of it there is,
 * an entitlement read then waits for one slice at most.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) setImmediate(serveOne);
  });
}

function serveOne(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(serveOne);
}
