import { expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { startReceiver } from '../support/receiver.ts';
import { clientFor } from '../support/relay.ts';

const REFUSAL = { name: 'CoreError', code: 'unreachable', message: expect.stringContaining('redirect') };

async function startRedirecting(status) {
  const elsewhere = await startReceiver();
  const { url } = await startReceiver((response) => response.writeHead(status, { location: elsewhere.url }).end());
  return { url, elsewhere };
}

test.each([300, 301, 302, 303, 307, 308])('a %i takes no read, write or stream elsewhere', async (status) => {
  const server = await startRedirecting(status);
  const streamErrors = [];
  const client = clientFor(server, { retries: 0, cache: true, onStreamError: (error) => streamErrors.push(error) });
  await expect(client.entitlements(UNKNOWN_ID)).rejects.toMatchObject(REFUSAL);
  await expect(client.cancel(UNKNOWN_ID)).rejects.toMatchObject(REFUSAL);
  await expect.poll(() => streamErrors[0]).toMatchObject(REFUSAL);
  expect(server.elsewhere.requests).toEqual([]);
});

test('a redirect is refused when its status is hidden, as in a browser', async () => {
  const hiding = async (url, options) =>
    Object.defineProperties(await fetch(url, options), { type: { value: 'opaqueredirect' }, status: { value: 0 } });
  const client = clientFor(await startRedirecting(302), { retries: 0, fetch: hiding });
  await expect(client.entitlements(UNKNOWN_ID)).rejects.toMatchObject(REFUSAL);
});

test('a 304 is no redirect', async () => {
  const client = clientFor(await startRedirecting(304));
  await expect(client.entitlements(UNKNOWN_ID)).rejects.toMatchObject({ code: 'bad_answer', status: 304 });
});
