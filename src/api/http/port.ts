import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { rootCause, StartupError, systemCode } from '../../platform/errors.ts';
import type { Runtime } from '../../platform/runtime/runtime.ts';

export interface Port {
  number: number;
  /** Where this machine reaches it. */
  url: string;
  /** Stops listening. The connections that have come stay open. */
  close(): void;
}

/** Gives each connection to `accept` with nothing read from it, so that it can still go to another process. */
export async function openPort(
  { config, teardown }: Runtime,
  setting: 'PORT' | 'CORE_WORKER_PORT',
  accept: (socket: Socket) => void,
): Promise<Port> {
  const { HOST: host, [setting]: port = 0 } = config;
  const server = createServer({ pauseOnConnect: true, noDelay: true }, accept);
  await once(server.listen({ host, port, backlog: 4096 }), 'listening').catch((error: unknown) => {
    throw new StartupError(
      systemCode(error) === 'EADDRINUSE'
        ? `port ${port} on ${host} is already in use; stop what is using it or set ${setting}`
        : `cannot listen on HOST ${host} and ${setting} ${port}: ${rootCause(error)}`,
    );
  });
  // Failing to accept, as when there is no file descriptor left, costs that connection and not the process.
  server.on('error', () => {});
  const address = server.address();
  const number = typeof address === 'object' && address ? address.port : port;
  const hostname = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  const close = () => void server.close();
  teardown.add(async () => close());
  return { number, url: `http://${hostname}:${number}`, close };
}
