import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { rootCause, StartupError, systemCode } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';

export interface HttpServer {
  url: string;
  /** Stops listening, and resolves when the requests in flight have finished. */
  close(): Promise<void>;
}

export async function listen(handler: RequestListener, host: string, port: number): Promise<HttpServer> {
  const server = createServer(
    {
      headersTimeout: LIMITS.headersTimeoutMs,
      requestTimeout: LIMITS.requestTimeoutMs,
      connectionsCheckingInterval: 1000,
      // Longer than a load balancer's usual minute, so that it is never the one surprised by a close.
      keepAliveTimeout: 65_000,
    },
    handler,
  );
  dropStalledReaders(server);
  await once(server.listen({ host, port, backlog: 4096 }), 'listening').catch((error: unknown) => {
    throw new StartupError(
      systemCode(error) === 'EADDRINUSE'
        ? `port ${port} on ${host} is already in use; stop what is using it or set PORT`
        : `cannot listen on HOST ${host} and PORT ${port}: ${rootCause(error)}`,
    );
  });
  const address = server.address();
  const hostname = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `http://${hostname}:${typeof address === 'object' ? address?.port : port}`,
    async close() {
      // A keep-alive connection that is busy now would otherwise stay open after its response.
      const reaper = setInterval(() => server.closeIdleConnections(), 25);
      const deadline = setTimeout(() => server.closeAllConnections(), LIMITS.shutdownMs);
      await once(server.close(), 'close');
      clearTimeout(deadline);
      clearInterval(reaper);
    },
  };
}

/** Node times out a client that is slow to send, but not one that has stopped reading. */
function dropStalledReaders(server: Server): void {
  // How much each socket had flushed at the last look, if more was waiting then.
  const backlogs = new Map<Socket, number | undefined>();
  server.on('connection', (socket) => {
    backlogs.set(socket, undefined);
    socket.once('close', () => backlogs.delete(socket));
  });
  const timer = setInterval(() => {
    for (const [socket, before] of backlogs) {
      const flushed = socket.writableLength > 0 ? socket.bytesWritten - socket.writableLength : undefined;
      if (flushed !== undefined && flushed === before) socket.destroy();
      else backlogs.set(socket, flushed);
    }
  }, LIMITS.stalledClientMs).unref();
  server.once('close', () => clearInterval(timer));
}
