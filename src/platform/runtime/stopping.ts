import type { Logger } from 'pino';
import { standardOutput } from './standard-output.ts';

/** How long the log's last lines may wait for their reader. */
const LAST_LINES_MS = 1000;

/**
 * Aborts on SIGINT or SIGTERM, with the name as its reason. From then on the process has `patienceMs` to
 * end by itself, whatever it is waiting for.
 */
export function stopSignal(log: Logger, patienceMs: number): AbortSignal {
  const stopping = new AbortController();
  // The listeners stay, because a terminal and npm both pass on one Ctrl-C.
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => stopping.abort(name));
  stopping.signal.addEventListener('abort', () => {
    const giveUp = () => {
      log.error(`the stop took more than the limit of ${patienceMs / 1000} s, so what is unfinished is cut off`);
      endProcess();
    };
    setTimeout(giveUp, patienceMs).unref();
  });
  return stopping.signal;
}

/** A log that nobody reads, or a connection to a frozen server, would keep a process alive that has nothing left to do. */
export function endProcess(): void {
  const output = standardOutput();
  output.flush();
  setTimeout(() => (output.blocksExit ? process.kill(process.pid, 'SIGKILL') : process.exit()), LAST_LINES_MS).unref();
}
