import { type RunnerOptions, run, type Task } from 'graphile-worker';
import type { Services } from '../../platform/context.ts';
import { configureEachStatement, sessionPool } from '../../platform/database/pool.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import { loggerFor } from './queue.ts';

const QUERY_TIMEOUT_MS = 10_000;

interface Work {
  task: string;
  concurrency: number;
  /** The signal says that the process is stopping. */
  handler(signal: AbortSignal): Task;
  alsoOnConnect?: string;
  preset?: RunnerOptions['preset'];
}

/** Runs one task's jobs on workers of its own. A runner stops when it loses the database, so it is started again. */
export function keepRunning({ log, outbox }: Services, directUrl: string, work: Work): Stop {
  const { task, concurrency, handler, alsoOnConnect, preset } = work;
  return repeat(log, 'queue worker', 1000, async (signal) => {
    const pgPool = sessionPool(directUrl, 3, {
      query_timeout: QUERY_TIMEOUT_MS,
      alsoOnConnect,
      onPooler(client) {
        configureEachStatement(client);
        log.warn('the queue is behind a pooler, so new jobs wait up to a second; set DATABASE_DIRECT_URL');
      },
    });
    try {
      const runner = await run({
        schema: outbox.schema,
        concurrency,
        pollInterval: 1000,
        noHandleSignals: true,
        noPreparedStatements: true,
        parsedCronItems: [],
        logger: loggerFor(log),
        preset,
        pgPool,
        taskList: { [task]: handler(signal) },
      });
      const stop = () => runner.stop().catch(() => {});
      if (signal.aborted) await stop();
      signal.addEventListener('abort', stop);
      await runner.promise.finally(() => signal.removeEventListener('abort', stop));
    } finally {
      await pgPool.end();
      // Another application's queue has announced a migration, which graphile-worker takes for fatal.
      if (process.exitCode === 57) process.exitCode = undefined;
    }
  });
}
