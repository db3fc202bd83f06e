import { once } from 'node:events';
import { createServer } from 'node:http';

/** A loopback HTTP server. It never closes an idle connection, which a client might be reusing at that moment. */
export async function startHttpServer(handle) {
  const server = createServer({ keepAliveTimeout: 0 }, handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close().closeAllConnections() };
}
