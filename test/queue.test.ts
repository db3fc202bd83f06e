import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, makeWorkerUtils, runOnce } from 'graphile-worker';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { startWorkers } from '../src/platform/queue/worker.ts';
import { startCore } from './support/core.ts';
import { webhookSettings } from './support/deliveries.ts';

// Replicas of an earlier release run graphile-worker's own worker on the same jobs, so each must understand the other.

async function sharedQueue() {
  const core = await startCore({ settings: webhookSettings({ url: 'https://receiver.invalid' }), withWorker: false });
  const options = {
    connectionString: core.databaseUrl,
    schema: 'platform_core_queue',
    logger: new Logger(() => () => {}),
  };
  const library = await makeWorkerUtils(options);
  onTestFinished(() => library.release());
  async function runLibraryWorker(task = () => {}) {
    const ran = [];
    const report = (payload, { job }) => task(ran.push({ ...payload, attempts: job.attempts }));
    await runOnce({ ...options, noHandleSignals: true, taskList: { report } });
    return ran;
  }
  const { services } = core.app;
  return { services, queue: services.queue, db: services.database.queries, library, runLibraryWorker };
}

test('graphile-worker is pinned, and one file of the source knows its private tables', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const installed = JSON.parse(readFileSync('node_modules/graphile-worker/package.json', 'utf8'));
  expect(dependencies['graphile-worker']).toBe(installed.version);
  expect(execFileSync('grep', ['-rl', '_private_', 'src'], { encoding: 'utf8' })).toBe('src/platform/queue/jobs.ts\n');
});

test("the library's worker runs what Core adds or puts back, and leaves what Core has taken", async () => {
  const { queue, db, runLibraryWorker } = await sharedQueue();
  await queue.add(db, [
    { task: 'report', payload: { n: 1 } },
    { task: 'report', payload: { n: 2 }, runAt: '2999-01-01T00:00:00Z' },
  ]);
  const [taken, ...others] = await queue.take(db, 'ours', 'report', 10);
  expect([taken, others]).toMatchObject([{ task: 'report', payload: { n: 1 }, attempts: 1 }, []]);
  expect(await runLibraryWorker()).toEqual([]);

  await queue.record(db, [{ ...taken, retry: { problem: 'not now', seconds: 600 } }]);
  expect(await runLibraryWorker()).toEqual([]);
  expect(await queue.hasten(db, sql`last_error = 'not now'`, 10)).toBe(1);
  expect(await runLibraryWorker()).toEqual([{ n: 1, attempts: 2 }]);
});

test("Core takes what the library adds or has failed, and leaves what the library's worker has", async () => {
  const { queue, db, library, runLibraryWorker } = await sharedQueue();
  await library.addJob('report', { n: 1 });
  await library.addJob('another', {});
  let takenMeanwhile: unknown;
  await runLibraryWorker(async () => {
    takenMeanwhile = await queue.take(db, 'ours', 'report', 10);
    throw new Error('not now');
  });
  expect(takenMeanwhile).toEqual([]);

  await expect
    .poll(async () => (await sql`select from ${queue.jobs} where locked_at is not null`.execute(db)).rows)
    .toEqual([]);
  await queue.hasten(db, sql`true`, 10);
  const jobs = await queue.take(db, 'ours', 'report', 10);
  expect(jobs).toMatchObject([{ payload: { n: 1 }, attempts: 2, lastError: 'not now' }]);
  await queue.record(db, jobs);
  expect(await queue.withdraw(db, sql`true`, 10)).toMatchObject([{ task: 'another' }]);
});

test('an attempt that ends late sets the next wait, unless a later attempt has begun', async () => {
  const { queue, db } = await sharedQueue();
  await queue.add(db, [{ task: 'report', payload: {}, attempts: 3 }]);
  const take = () => queue.take(db, 'ours', 'report', 1);
  const [first] = await take();
  await queue.unlock(db, sql`true`);
  const [second] = await take();
  await queue.record(db, [{ ...first, retry: { problem: 'first', seconds: 0 } }]);
  expect(await take()).toEqual([]);

  await queue.unlock(db, sql`true`);
  await queue.record(db, [{ ...second, retry: { problem: 'second', seconds: 600 } }]);
  expect(await take()).toEqual([]);
  await queue.hasten(db, sql`true`, 1);
  expect(await take()).toMatchObject([{ attempts: 6, lastError: 'second' }]);
});

test("the library's own limit on attempts never strands a job", async () => {
  const { queue, db, library } = await sharedQueue();
  await library.addJob('report', {}, { maxAttempts: 1 });
  const [job] = await queue.take(db, 'ours', 'report', 1);
  await queue.record(db, [{ ...job, retry: { problem: 'not now', seconds: 0 } }]);
  expect(await queue.take(db, 'ours', 'report', 1)).toMatchObject([{ id: job.id }]);
});

test('a job that comes back with an early time is not passed over for a backlog that never ends', async () => {
  const { queue, db, services } = await sharedQueue();
  const jobs = (count, payload, runAt) => Array(count).fill({ task: 'report', payload, runAt });
  await queue.add(db, jobs(3, {}));
  const ran = [];
  async function run({ payload }) {
    ran.push(payload);
    await sleep(20);
    await queue.add(
      db,
      ran.length === 3 ? [...jobs(1, {}), ...jobs(1, { isEarly: true }, '2020-01-01T00:00:00Z')] : jobs(1, {}),
    );
  }
  const stops = startWorkers(services, [{ key: 'report', spanName: 'report', concurrency: 1, run }]);
  onTestFinished(() => Promise.all(stops.map((stop) => stop())));
  await expect.poll(() => ran).toContainEqual({ isEarly: true });
});
