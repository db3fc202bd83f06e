import type { Logger } from 'pino';
import type { Config } from '../settings/config.ts';
import { Metrics, type Monitors } from './metrics.ts';
import { Progress } from './progress.ts';
import { Teardown } from './teardown.ts';

/** What a process has before it has a database. */
export interface Runtime extends Monitors {
  config: Config;
  /** How far start-up has come. */
  startUp: Progress;
  /** Aborts when the process is told to stop. */
  stopping: AbortSignal;
  /** Whatever is started registers here how it stops. */
  teardown: Teardown;
}

export function createRuntime(config: Config, log: Logger, stopping = new AbortController().signal): Runtime {
  const startUp = new Progress('connecting to the database');
  return { config, log, metrics: new Metrics(), startUp, stopping, teardown: new Teardown() };
}
