import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { rootCause, StartupError, systemCode } from '../../platform/errors.ts';

export interface HttpServer {
  url: string;
  /** Stops listening, and resolves when the requests in flight have finished. */
  close(): Promise<void>;
}

export async function listen(handler: RequestListener, host: string, port: number): Promise<HttpServer> {
  const server = createServer(handler);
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
      await once(server.close(), 'close');
      clearInterval(reaper);
    },
  };
}
