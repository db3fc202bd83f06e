import { request } from 'node:http';
import { onTestFinished } from 'vitest';
import { createClient } from '../../client/src/index.ts';
import { KEYS } from './client.ts';
import { startHttpServer } from './http-server.ts';

/**
 * An HTTP relay to Core that spoils things. `onAnswer` sees each answer after Core has made it, and may
 * wait, or give `drop` or `{status, headers}` to send instead. `streams` can be paused or destroyed.
 */
export async function startRelay(target) {
  const relay = { target, requests: [], streams: [], onAnswer: undefined };
  const server = await startHttpServer((incoming, outgoing) => {
    const isStream = incoming.headers.accept === 'text/event-stream';
    if (!isStream) relay.requests.push(incoming);
    const upstream = request(relay.target + incoming.url, { method: incoming.method, headers: incoming.headers });
    outgoing.on('close', () => upstream.destroy());
    upstream.on('error', () => outgoing.destroy());
    upstream.on('response', async (answer) => {
      answer.on('error', () => outgoing.destroy());
      const fault = isStream ? undefined : await relay.onAnswer?.(incoming);
      if (fault === 'drop') return outgoing.destroy();
      if (fault) return outgoing.writeHead(fault.status, fault.headers).end('<html>');
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      if (isStream)
        relay.streams.push({
          hold: () => answer.unpipe(),
          cut: () => outgoing.destroy(),
          lagBy: (ms) =>
            answer
              .unpipe()
              .on('data', (bytes) => setTimeout(() => outgoing.write(bytes), ms))
              .resume(),
        });
    });
    incoming.pipe(upstream);
  });
  onTestFinished(server.stop);
  return Object.assign(relay, {
    url: server.url,
    /** Whether `work` ends without a request, as a cached read does. */
    async isQuietDuring(work) {
      const asked = relay.requests.length;
      await work();
      return relay.requests.length === asked;
    },
    /** Spoils the next answers, one fault each. */
    spoil(...faults) {
      relay.onAnswer = () => faults.shift();
    },
    /** Holds back the next answer. It resolves, once Core has made that, to what lets it go. */
    holdNext: () =>
      new Promise((held) => {
        relay.onAnswer = () => {
          relay.onAnswer = undefined;
          return new Promise((release) => held(release));
        };
      }),
  });
}

export function clientFor({ url }, options) {
  const client = createClient({ url, apiKey: KEYS.admin, ...options });
  onTestFinished(client.close);
  return client;
}
