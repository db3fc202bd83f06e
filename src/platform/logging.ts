import { destination, type Logger, pino } from 'pino';

export const SERVICE_NAME = 'platform-core-backend';
export const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;

export function createLogger(level: (typeof LOG_LEVELS)[number]): Logger {
  // Buffered, so that no request waits for the terminal, and bounded, in case nobody reads it.
  const stream = destination({ sync: false, minLength: 4096, periodicFlush: 100, maxLength: 16 * 1024 * 1024 });
  return pino(
    {
      level,
      base: { service: SERVICE_NAME },
      formatters: { level: (label) => ({ level: label }) },
      // pg attaches its client, password included, to the errors of idle connections.
      redact: { paths: ['err.client'], remove: true },
    },
    stream,
  );
}
