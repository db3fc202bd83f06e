import type { Readable } from 'node:stream';
import { type DestinationStream, destination, type Logger, pino } from 'pino';

export const SERVICE_NAME = 'platform-core-backend';
export const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;

const FLUSH_MS = 25;

let standardOutput: DestinationStream | undefined;

export function createLogger(level: (typeof LOG_LEVELS)[number]): Logger {
  standardOutput ??= batchedOutput();
  return pino(
    {
      level,
      base: { service: SERVICE_NAME },
      formatters: { level: (label) => ({ level: label }) },
      // pg attaches its client, password included, to the errors of idle connections.
      redact: { paths: ['err.client'], remove: true },
    },
    standardOutput,
  );
}

/** Passes on another process's log in whole lines, which its own writes to a shared pipe would not stay. */
export function forwardLines(source: Readable): void {
  let unfinished = '';
  source.setEncoding('utf8').on('data', (chunk: string) => {
    const text = unfinished + chunk;
    const end = text.lastIndexOf('\n') + 1;
    standardOutput?.write(text.slice(0, end));
    unfinished = text.slice(end);
  });
}

/** Standard output, written a batch at a time: handing over each line costs as much as making it. */
function batchedOutput(): DestinationStream {
  let lines: string[] = [];
  function flush(): void {
    if (lines.length > 0) output.write(lines.join(''));
    lines = [];
  }
  process.prependListener('exit', flush);
  // No request waits for it, and it is bounded in case nobody reads it.
  const output = destination({ sync: false, maxLength: 16 * 1024 * 1024 });
  return {
    write(line) {
      if (lines.push(line) === 1) setTimeout(flush, FLUSH_MS).unref();
    },
  };
}
