import { expect, test } from 'vitest';
import { UNKNOWN_ID } from './support/client.ts';
import { startCore } from './support/core.ts';
import { queueDrained, waitingDeliveries, webhookSettings } from './support/deliveries.ts';
import { startReceiver } from './support/receiver.ts';

const later = (response) => response.writeHead(503, { 'retry-after': '3600' }).end();

test('deliveries that wait for a retry are listed, and can be tried now, one or all', async () => {
  const receiver = await startReceiver(later);
  const core = await startCore({ settings: webhookSettings({ url: `${receiver.url}/hook?token=secret` }) });
  const ids = [await core.company(), await core.company(), await core.company()];
  const waiting = await waitingDeliveries(core, 3);
  expect(waiting).toEqual(
    ids.toReversed().map((companyId) => ({
      id: expect.any(String),
      destination: `${receiver.url}/hook`,
      eventId: receiver.requests.find(({ body }) => body.includes(companyId)).headers['webhook-id'],
      eventType: 'company.created',
      data: expect.objectContaining({ companyId }),
      attempts: 1,
      lastError: 'the endpoint answered 503',
      nextAttemptAt: expect.toSatisfy((at) => Date.parse(at) > Date.now() + 3_000_000),
      queuedAt: expect.any(String),
    })),
  );
  const first = await core.get('/deliveries/queued?limit=2');
  const second = await core.get(`/deliveries/queued?limit=2&after=${first.endCursor}`);
  expect([first.total, [...first.items, ...second.items]]).toEqual([3, waiting]);
  expect((await core.get('/deliveries/queued?isRetrying=false')).items).toEqual([]);

  // An attempt that is asked for counts as one, and the wait begins again if it fails.
  const [{ id }] = waiting;
  expect(await core.post(`/deliveries/queued/${id}/retry`)).toEqual({ id });
  await expect.poll(async () => (await waitingDeliveries(core, 3)).map(({ attempts }) => attempts)).toEqual([2, 1, 1]);

  receiver.respond = (response) => response.end();
  expect(await core.query('mutation { retryAllQueuedDeliveries }')).toEqual({ retryAllQueuedDeliveries: 3 });
  await queueDrained(core.databaseUrl);
  expect(receiver.requests).toHaveLength(7);
  await core.expectFailure('POST', `/deliveries/queued/${id}/retry`, {}, 404, 'queued delivery not found');
});

test('one that is being sent is listed, and a retry does not send it twice', async () => {
  const held = [];
  const receiver = await startReceiver((response) => held.push(response));
  const core = await startCore({ settings: webhookSettings(receiver) });
  await core.company();
  await expect.poll(() => held).toHaveLength(1);
  const { items } = await core.get('/deliveries/queued');
  expect(items).toMatchObject([{ attempts: 1, lastError: null, nextAttemptAt: null }]);
  await core.post(`/deliveries/queued/${items[0].id}/retry`);
  expect(await core.post('/deliveries/queued/retry')).toEqual({ count: 0 });
  held[0].end();
  await queueDrained(core.databaseUrl);
  expect(receiver.requests).toHaveLength(1);
});

test('one for a removed destination is listed, and its retry is refused', async () => {
  const before = await startCore({ settings: webhookSettings(await startReceiver(later)) });
  await before.company();
  await waitingDeliveries(before, 1);
  const core = await startCore({ databaseUrl: before.databaseUrl, withWorker: false });
  const [{ id, destination }] = (await core.get('/deliveries/queued')).items;
  expect(destination).toMatch(/^webhook:[0-9a-f]{16}$/);
  await core.expectFailure('POST', `/deliveries/queued/${id}/retry`, {}, 409, /no longer configured/);
  expect(await core.post('/deliveries/queued/retry')).toEqual({ count: 0 });
});

test('a Core that has never had a destination has none', async () => {
  const core = await startCore();
  expect(await core.get('/deliveries/queued?isRetrying=true')).toMatchObject({ items: [], total: 0 });
  expect(await core.post('/deliveries/queued/retry')).toEqual({ count: 0 });
  await core.expectFailure('POST', `/deliveries/queued/${UNKNOWN_ID}/retry`, {}, 404, 'queued delivery not found');
});
