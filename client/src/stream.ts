import { type Cache, TRUST_MS } from './cache.ts';
import { backoffMs, Moment } from './time.ts';
import type { Transport } from './transport.ts';

const SUBSCRIPTION = {
  path: '/graphql',
  headers: { accept: 'text/event-stream' },
  body: { query: 'subscription { invalidations { companyIds completeUntilMs } }' },
};

interface StreamEvent {
  data?: { invalidations: { companyIds: string[]; completeUntilMs: number } } | null;
}

/** Keeps the cache fresh until the client is closed. While there is no stream, the cache is not used. */
export async function followChanges(transport: Transport, cache: Cache): Promise<void> {
  for (let failures = 0; !transport.isClosed; failures++) {
    const openedAt = new Moment();
    await transport.attempt((stop) => listen(transport, cache, openedAt, stop)).catch(() => {});
    cache.distrust();
    if (openedAt.ageMs > 2 * TRUST_MS) failures = 0;
    await transport.pause(backoffMs(failures)).catch(() => {});
  }
}

async function listen(transport: Transport, cache: Cache, openedAt: Moment, stop: AbortController): Promise<void> {
  // A stream that is silent, or has fallen behind, is replaced.
  const watchdog = setInterval(() => openedAt.ageMs >= TRUST_MS && !cache.isTrusted && stop.abort(), 500);
  try {
    const { body } = await transport.open(SUBSCRIPTION, stop.signal);
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let unfinished = ''; ; ) {
      const { value } = (await reader?.read()) ?? {};
      if (value === undefined) return;
      const lines = (unfinished + value).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines.filter((text) => text.startsWith('data:'))) {
        const { data }: StreamEvent = JSON.parse(line.slice(5));
        if (!data) return;
        for (const companyId of data.invalidations.companyIds) cache.forget(companyId);
        cache.vouch(openedAt, data.invalidations.completeUntilMs);
      }
    }
  } finally {
    clearInterval(watchdog);
    stop.abort();
  }
}
