import { createServer, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../platform/limits.ts';

const CLOSING_STEP_MS = 25;

/** Speaks HTTP on the connections that it is given, by a port or by another process. */
export class HttpServer {
  readonly #server: Server;
  /** How much each open connection had flushed at the last look, if more was waiting then. */
  readonly #connections = new Map<Socket, number | undefined>();
  readonly #stallWatch = setInterval(() => this.#dropStalledReaders(), LIMITS.stalledClientMs).unref();

  constructor(listener: RequestListener) {
    this.#server = createServer(
      {
        headersTimeout: LIMITS.headersTimeoutMs,
        requestTimeout: LIMITS.requestTimeoutMs,
        connectionsCheckingInterval: 1000,
        // Longer than a load balancer's usual minute, so that it is never the one surprised by a close.
        keepAliveTimeout: 65_000,
      },
      listener,
    );
    // Node starts to enforce those timeouts on this event, which a server without a port never emits.
    this.#server.emit('listening');
  }

  readonly accept = (socket: Socket): void => {
    this.#connections.set(socket, undefined);
    socket.once('close', () => this.#connections.delete(socket));
    socket.allowHalfOpen = true;
    this.#server.emit('connection', socket);
    socket.resume();
  };

  /** Resolves when the requests in flight have finished, or have been cut off for taking too long. */
  async close(): Promise<void> {
    const deadline = performance.now() + LIMITS.shutdownMs;
    while (this.#connections.size > 0 && performance.now() < deadline) {
      // Again and again, since a keep-alive connection that is busy now stays open after its response.
      this.#server.closeIdleConnections();
      await sleep(CLOSING_STEP_MS);
    }
    this.#server.close().closeAllConnections();
    clearInterval(this.#stallWatch);
  }

  /** Node times out a client that is slow to send, but not one that has stopped reading. */
  #dropStalledReaders(): void {
    for (const [socket, before] of this.#connections) {
      const flushed = socket.writableLength > 0 ? socket.bytesWritten - socket.writableLength : undefined;
      if (flushed !== undefined && flushed === before) socket.destroy();
      else this.#connections.set(socket, flushed);
    }
  }
}
