import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startHttpServer } from './http-server.ts';

/** A loopback HTTP server that records its requests. A test may replace `respond` at any time. */
export async function startReceiver(respond = (response) => response.end()) {
  const receiver = { url: '', requests: [], respond };
  const server = await startHttpServer(async (request, response) => {
    const received = { url: request.url, headers: request.headers, body: await text(request).catch(() => '') };
    receiver.requests.push(received);
    receiver.respond(response, received);
  });
  onTestFinished(server.stop);
  receiver.url = server.url;
  return receiver;
}
