import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A TCP relay to the test's database, which can stop passing bytes as a frozen server does. */
export async function startProxy(databaseUrl, alterAnswer = (bytes) => bytes) {
  const target = new URL(databaseUrl);
  const sockets = new Set();
  let isFrozen = false;
  const server = createServer((client) => {
    const upstream = connect(Number(target.port || 5432), target.hostname);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => to.write(from === upstream ? alterAnswer(bytes) : bytes)).on('error', () => {});
      from.on('close', () => {
        sockets.delete(from);
        to.destroy();
      });
      if (isFrozen) from.pause();
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const setFrozen = (value) => {
    isFrozen = value;
    for (const socket of sockets) socket[value ? 'pause' : 'resume']();
  };
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${server.address().port}` }).href,
    freeze: () => setFrozen(true),
    thaw: () => setFrozen(false),
  };
}
