import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { rootCause, StartupError, systemCode } from '../../platform/errors.ts';

export interface Port {
  number: number;
  /** Where this machine reaches it. */
  url: string;
  /** Stops listening. The connections that have come stay open. */
  close(): void;
}

/** Gives each connection to `accept` with nothing read from it, so that it can still go to another process. */
export async function listen(host: string, port: number, accept: (socket: Socket) => void): Promise<Port> {
  const server = createServer({ pauseOnConnect: true, noDelay: true }, accept);
  await once(server.listen({ host, port, backlog: 4096 }), 'listening').catch((error: unknown) => {
    throw new StartupError(
      systemCode(error) === 'EADDRINUSE'
        ? `port ${port} on ${host} is already in use; stop what is using it or set PORT`
        : `cannot listen on HOST ${host} and PORT ${port}: ${rootCause(error)}`,
    );
  });
  // Failing to accept, as when there is no file descriptor left, costs that connection and not the process.
  server.on('error', () => {});
  const address = server.address();
  const number = typeof address === 'object' && address ? address.port : port;
  const hostname = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return { number, url: `http://${hostname}:${number}`, close: () => void server.close() };
}
