import type { Logger } from 'pino';

const LOG_EVERY_MS = 2000;

/** What a long piece of work is doing. It is logged at intervals, so quick work leaves no line. */
export class Progress {
  activity: string;

  constructor(activity: string) {
    this.activity = activity;
  }

  async logDuring<Result>(log: Logger, message: string, work: Promise<Result>): Promise<Result> {
    const began = performance.now();
    const report = () => {
      log.info({ activity: this.activity, seconds: Math.round((performance.now() - began) / 1000) }, message);
    };
    const timer = setInterval(report, LOG_EVERY_MS);
    return work.finally(() => clearInterval(timer));
  }
}
