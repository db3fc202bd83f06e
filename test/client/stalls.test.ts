import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { startHttpServer } from '../support/http-server.ts';
import { clientFor } from '../support/relay.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Begins every answer, and finishes none. */
async function startStalling(type) {
  const open = new Set();
  const server = await startHttpServer((_, response) => {
    open.add(response.on('close', () => open.delete(response)));
    response.writeHead(200, { 'content-type': type }).write(' ');
  });
  onTestFinished(server.stop);
  async function outlastCollection() {
    await vi.waitUntil(() => open.size > 0, { timeout: 10_000 });
    await sleep(100);
    collectGarbage();
  }
  return { url: server.url, open, outlastCollection };
}

test('an answer that stalls times out, after a garbage collection too', async () => {
  const server = await startStalling('application/json');
  const asked = clientFor(server, { timeoutMs: 1500, retries: 0 }).entitlements(UNKNOWN_ID);
  const [failure] = await Promise.all([asked.catch((error) => error), server.outlastCollection()]);
  expect(failure.code).toBe('timeout');
});

test('closing ends the stream, after a garbage collection too', async () => {
  const server = await startStalling('text/event-stream');
  const client = clientFor(server, { cache: true });
  client.entitlements(UNKNOWN_ID).catch(() => {});
  await server.outlastCollection();
  client.close();
  await expect.poll(() => server.open.size).toBe(0);
});
