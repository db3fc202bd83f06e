import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { KEYS } from '../support/client.ts';
import { clientFor } from '../support/relay.ts';
import { feb, useStories } from '../support/stories.ts';

const core = useStories();

/** Cloudflare's `fetch` has no `redirect: 'error'`, and writes a header's text as UTF-8. */
async function workerFetch(url, options) {
  if (options.redirect === 'error') throw new TypeError('Invalid redirect value');
  const headers = Object.entries(options.headers).map(([name, text]) => [name, Buffer.from(text).toString('latin1')]);
  return fetch(url, { ...options, headers });
}

/** The client in a realm with only the web's globals, which behave as those of a Cloudflare Worker do. */
async function workerClientFor({ url }, options, globals) {
  const { outputFiles } = await build({
    entryPoints: ['client/src/index.ts'],
    bundle: true,
    globalName: 'library',
    write: false,
  });
  const { createClient } = runInNewContext(`${outputFiles[0].text}; library`, {
    ...{ AbortController, TextDecoderStream, TextEncoder, crypto, performance, queueMicrotask },
    ...{ setTimeout, clearTimeout, setInterval, clearInterval },
    navigator: { userAgent: 'Cloudflare-Workers' },
    fetch: workerFetch,
    ...globals,
  });
  const client = createClient({ url, apiKey: KEYS.admin, ...options });
  onTestFinished(client.close);
  return client;
}

test('a Worker sends an actor and an idempotency key as Node does', async () => {
  const id = await core.company();
  const sale = [id, { packageKey: 'pro', paidUntil: feb(1) }, { actor: 'Zoë 李', idempotencyKey: 'clé-李' }];
  const sold = await (await workerClientFor(core)).start(...sale);
  expect((await core.history(id))[0].changedBy).toBe('Zoë 李');
  expect(await clientFor(core).start(...sale)).toEqual(sold);
});

test("a caching client made in a Worker's global scope gives up its stream, and asks Core", async () => {
  const id = await core.company();
  await core.addon(id, 'ai');
  const refusal = new Error('Disallowed operation called within global scope');
  let isGlobalScope = true;
  let refusals = 0;
  // It relents in the end, so that a client which spins fails the test rather than hangs it.
  const refusing =
    (startTimer) =>
    (...given) => {
      if (isGlobalScope && ++refusals < 100) throw refusal;
      return startTimer(...given);
    };
  const streamErrors = [];
  const client = await workerClientFor(
    core,
    { cache: true, onStreamError: (error) => streamErrors.push(error) },
    { setTimeout: refusing(setTimeout), setInterval: refusing(setInterval) },
  );
  // The global scope lasts until no promise is left to settle.
  await new Promise(setImmediate);
  isGlobalScope = false;
  expect(streamErrors).toEqual([refusal]);
  expect(await client.hasModule(id, 'ai')).toBe(true);
});
