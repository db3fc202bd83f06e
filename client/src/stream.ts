import { piecesIn, textIn } from './body.ts';
import { type Cache, TRUST_MS } from './cache.ts';
import { CoreError } from './error.ts';
import { backoffMs, Moment } from './time.ts';
import { answerOf, type Transport } from './transport.ts';

const SUBSCRIPTION = {
  path: '/graphql',
  headers: { accept: 'text/event-stream' },
  body: { query: 'subscription { invalidations { companyIds completeUntilMs } }' },
};

interface StreamEvent {
  invalidations: { companyIds: string[]; completeUntilMs: number };
}

/** Keeps the cache fresh until the client is closed. While there is no stream, the cache is not used. */
export async function followChanges(
  transport: Transport,
  cache: Cache,
  onError?: (error: unknown) => void,
): Promise<void> {
  for (let failures = 0; !transport.isClosed; failures++) {
    const openedAt = new Moment();
    const reason: unknown = await transport
      .attempt((stop) => listen(transport, cache, openedAt, stop))
      .catch((error) => error);
    cache.distrust();
    // Apart from this loop, which a listener that throws must not end.
    if (!transport.isClosed) queueMicrotask(() => onError?.(reason));
    if (openedAt.ageMs > 2 * TRUST_MS) failures = 0;
    try {
      await transport.pause(backoffMs(failures));
    } catch {
      // The client is closed, or timers are refused, as in a Cloudflare Worker's global scope. Going on would spin.
      return;
    }
  }
}

/** It ends only by throwing. */
async function listen(transport: Transport, cache: Cache, openedAt: Moment, stop: AbortController): Promise<never> {
  // A stream that is silent, or has fallen behind, is replaced.
  const isLate = () => openedAt.ageMs >= TRUST_MS && !cache.isTrusted;
  const watchdog = setInterval(() => isLate() && stop.abort(new CoreError('timeout', "Core's heartbeat is late")), 500);
  try {
    const response = await transport.open(SUBSCRIPTION, stop.signal);
    if (!response.headers.get('content-type')?.includes('event-stream'))
      answerOf(response, await textIn(response, stop.signal));
    let unfinished = '';
    for await (const piece of piecesIn(response, stop.signal)) {
      const lines = (unfinished + piece).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines.filter((text) => text.startsWith('data:'))) {
        const { invalidations } = answerOf<StreamEvent>(response, line.slice(5)).data;
        for (const companyId of invalidations.companyIds) cache.forget(companyId);
        cache.vouch(openedAt, invalidations.completeUntilMs);
      }
    }
    throw new CoreError('unreachable', 'the stream has ended');
  } finally {
    clearInterval(watchdog);
    stop.abort();
  }
}
