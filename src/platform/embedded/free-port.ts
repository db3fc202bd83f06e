import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { rootCause, StartupError } from '../errors.ts';

/** Below the usual ephemeral range, where any connection could take the port before the server binds it. */
const PORTS = { from: 20_000, below: 30_000 };
const ATTEMPTS = 100;

export async function freePort(): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = randomInt(PORTS.from, PORTS.below);
    const probe = createServer().listen(port, '127.0.0.1');
    try {
      await once(probe, 'listening');
      await once(probe.close(), 'close');
      return port;
    } catch (error) {
      if (attempt === ATTEMPTS) throw new StartupError(`found no free port on 127.0.0.1: ${rootCause(error)}`);
    }
  }
}
