import { expect, test } from 'vitest';
import { TENDING_INTERVAL_MS, tendQueue } from '../../src/features/deliveries/upkeep.ts';
import { startCore } from '../support/core.ts';
import { FAILED, queueDrained, webhookSettings } from '../support/deliveries.ts';
import { startReceiver } from '../support/receiver.ts';

const failures = async (core) => (await core.query(FAILED)).failedDeliveries.nodes;

async function tendFor(core, seconds) {
  for (let ms = 0; ms < seconds * 1000; ms += TENDING_INTERVAL_MS) await tendQueue(core.app.services);
}

test.each([
  ['seconds', () => '600'],
  ['a date', () => new Date(Date.now() + 600_000).toUTCString()],
])('Retry-After in %s is honoured, and the attempts still run out', async (_, header) => {
  const receiver = await startReceiver((response) => response.writeHead(429, { 'retry-after': header() }).end());
  const core = await startCore({ settings: webhookSettings(receiver) });
  await core.company();
  const waits = () =>
    core.sql('select round(extract(epoch from run_at - now()) / 60)::int as minutes from platform_core_queue.jobs');
  await expect.poll(waits).toEqual([{ minutes: 10 }]);
  await core.sql(
    `update platform_core_queue._private_jobs set run_at = now(), attempts = 13; notify "jobs:insert", '{"count": 1}'`,
  );
  await expect.poll(() => failures(core)).toMatchObject([{ attempts: 14 }]);
  expect(new Set(receiver.requests.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
});

test('410 gives up at once', async () => {
  const receiver = await startReceiver((response) => response.writeHead(410).end());
  const core = await startCore({ settings: webhookSettings(receiver) });
  await core.company();
  await expect
    .poll(() => failures(core))
    .toMatchObject([{ attempts: 1, lastError: expect.stringMatching(/410.*CORE_WEBHOOK_URLS/) }]);
});

test('deliveries for a removed URL become failures, which can be retried once it is back', async () => {
  const receiver = await startReceiver();
  const settings = webhookSettings(receiver);
  const before = await startCore({ settings, withWorker: false });
  await before.company();
  const { databaseUrl } = before;
  const removed = await startCore({ databaseUrl, withWorker: false });
  await tendFor(removed, 55);
  expect(await failures(removed)).toEqual([]);
  await tendFor(removed, 10);
  expect(await failures(removed)).toMatchObject([
    { eventType: 'company.created', lastError: expect.stringMatching(/no longer configured/) },
  ]);
  await removed.stop();
  await (await startCore({ databaseUrl, settings })).query('mutation { retryAllDeliveries }');
  await queueDrained(databaseUrl);
  expect(receiver.requests).toHaveLength(1);
});

test('a replica that lacks a URL leaves its deliveries to one that has it', async () => {
  const receiver = await startReceiver((response) => response.writeHead(503, { 'retry-after': '600' }).end());
  const newer = await startCore({ settings: webhookSettings(receiver) });
  await newer.company();
  await expect
    .poll(() => newer.sql(`select from platform_core_queue.jobs where run_at > now() + interval '1 minute'`))
    .toHaveLength(1);
  const older = await startCore({ databaseUrl: newer.databaseUrl, withWorker: false });
  await tendFor(older, 120);
  expect(await failures(older)).toEqual([]);
});

test('a short secret is warned of', async () => {
  const settings = { CORE_WEBHOOK_SECRET: `whsec_${Buffer.alloc(23).toString('base64')}` };
  expect((await startCore({ settings })).logs.map(({ msg }) => msg)).toContainEqual(
    expect.stringMatching(/shorter than 24 bytes/),
  );
});
