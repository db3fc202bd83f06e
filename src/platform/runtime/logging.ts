import type { Readable } from 'node:stream';
import { type Logger, pino } from 'pino';
import { standardOutput } from './standard-output.ts';

export const SERVICE_NAME = 'platform-core-backend';
export const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;

export function createLogger(level: (typeof LOG_LEVELS)[number]): Logger {
  return pino(
    {
      level,
      base: { service: SERVICE_NAME },
      formatters: { level: (label) => ({ level: label }) },
      // pg attaches its client, password included, to the errors of idle connections.
      redact: { paths: ['err.client'], remove: true },
    },
    standardOutput(),
  );
}

/** Passes on another process's log in whole lines, which its own writes to a shared pipe would not stay. */
export function forwardLines(source: Readable): void {
  let unfinished = '';
  source.setEncoding('utf8').on('data', (chunk: string) => {
    const text = unfinished + chunk;
    const end = text.lastIndexOf('\n') + 1;
    standardOutput().write(text.slice(0, end));
    unfinished = text.slice(end);
  });
}
