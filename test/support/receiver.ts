import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A loopback HTTP server that records its requests. A test may replace `respond` at any time. */
export async function startReceiver(respond = (response) => response.end()) {
  const receiver = { url: '', requests: [], respond };
  const server = createServer(async (request, response) => {
    const received = { url: request.url, headers: request.headers, body: await text(request).catch(() => '') };
    receiver.requests.push(received);
    receiver.respond(response, received);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  receiver.url = `http://127.0.0.1:${server.address().port}`;
  return receiver;
}
