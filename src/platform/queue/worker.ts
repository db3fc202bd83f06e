import { randomUUID } from 'node:crypto';
import type { Services } from '../context.ts';
import { Alarm, repeat, reportFailure, type Stop } from '../runtime/repeat.ts';
import { annotateSpan, traced } from '../runtime/tracing.ts';
import type { Instant } from '../values/time.ts';
import type { Job, Outcome, Retry } from './jobs.ts';
import { listenForJobs } from './listen.ts';

// graphile-worker keeps the jobs, but its runner cannot outlive the database: in an outage it ends the
// process with rejections that no caller can handle, or stops for good in silence. So Core runs them itself.

const POLL_MS = 1000;
/** How long a job may be passed over that came back to the queue with an early time, as an abandoned one does. */
const REWIND_MS = 5000;
const WORKER = 'queue worker';

/** How one task's jobs are done. */
export interface Task {
  /** Its name in the queue. */
  key: string;
  /** What a trace calls a job of it. */
  spanName: string;
  concurrency: number;
  /** Gives a `Retry` if the job is not done. The signal says that the process is stopping. */
  run(job: Job, signal: AbortSignal): Promise<Retry | undefined>;
}

/** The usual wait after that many attempts: 3 s after the first, and about 6 hours from the tenth on. */
export function backOffSeconds(attempts: number): number {
  return Math.exp(Math.min(attempts, 10));
}

/** Each task has a worker of its own, so one that is stuck holds up no other. */
export function startWorkers(services: Services, tasks: Task[]): Stop[] {
  if (tasks.length === 0) return [];
  const alarms = new Map(tasks.map((task) => [task, new Alarm()]));
  const wakeAll = () => {
    for (const alarm of alarms.values()) alarm.ring();
  };
  const keys = tasks.map(({ key }) => key);
  return [
    listenForJobs(services, keys, wakeAll),
    ...[...alarms].map(([task, alarm]) => startWorker(services, task, alarm)),
  ];
}

function startWorker(services: Services, task: Task, alarm: Alarm): Stop {
  const { queue, database } = services;
  const worker = `core-${randomUUID()}`;
  const running = new Set<Promise<void>>();
  // Outcomes wait here for as long as the database is away, so that an outage repeats no finished job.
  const outcomes: Outcome[] = [];
  // A worker with a backlog searches from its last job's time, rather than past another task's backlog each time.
  let since: Instant | undefined;
  let rewoundAt = 0;

  async function recordOutcomes(): Promise<void> {
    const finished = [...outcomes];
    if (finished.length > 0) await queue.record(database.queue, finished);
    outcomes.splice(0, finished.length);
  }

  async function takeMore(signal: AbortSignal): Promise<void> {
    await recordOutcomes();
    const free = task.concurrency - running.size;
    if (free === 0 || signal.aborted) return;
    if (performance.now() - rewoundAt > REWIND_MS) [since, rewoundAt] = [undefined, performance.now()];
    const jobs = await queue.take(database.queue, worker, task.key, free, since);
    if (since && jobs.length < free) alarm.ring();
    since = jobs.length === free ? jobs.at(-1)?.runAt : undefined;
    for (const job of jobs) {
      const finishing = attempt(services, task, job, signal).then((retry) => {
        outcomes.push({ id: job.id, attempts: job.attempts, retry });
        running.delete(finishing);
        alarm.ring();
      });
      running.add(finishing);
    }
  }

  const stopTaking = repeat(services, WORKER, POLL_MS, takeMore, alarm);
  return async () => {
    await stopTaking();
    await Promise.all(running);
    // If this fails, the jobs stay locked until they are taken for abandoned.
    await recordOutcomes().catch((error: unknown) => reportFailure(services, WORKER, error));
  };
}

/** It never rejects. A job that fails in a way that its task did not foresee is tried again too. */
function attempt(services: Services, task: Task, job: Job, signal: AbortSignal): Promise<Retry | undefined> {
  return traced(
    () => ({ name: task.spanName, kind: 'job', attributes: { 'platform_core.attempt': job.attempts } }),
    async () => {
      const retry = await task.run(job, signal).catch((error: unknown): Retry => {
        reportFailure(services, WORKER, error);
        return { problem: 'Core could not finish the attempt', seconds: backOffSeconds(job.attempts) };
      });
      if (retry) annotateSpan(() => ({ failure: 'will_retry' }));
      return retry;
    },
  );
}
