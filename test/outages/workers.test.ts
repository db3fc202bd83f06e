import { expect, onTestFinished, test } from 'vitest';
import { migrations } from '../../migrations/all.ts';
import { migrate } from '../../src/platform/database/migrate.ts';
import { eventsDone, holdNext, post, postponeReconcile, updated } from '../support/billing.ts';
import { SETTINGS } from '../support/client.ts';
import { queueDrained, webhookSettings } from '../support/deliveries.ts';
import { item, startStripe } from '../support/fake-stripe.ts';
import { metric } from '../support/metrics.ts';
import { startOwnServer } from '../support/own-server.ts';
import { serveProcess } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';

test('jobs that end while the database is away are reported, and are finished once it is back', async () => {
  const [server, stripe] = await Promise.all([startOwnServer(), startStripe()]);
  onTestFinished(stripe.stop);
  await migrate(server, migrations);
  await postponeReconcile(server);
  const held = [];
  const receiver = await startReceiver((response) => held.push(response));
  const core = await serveProcess({
    ...SETTINGS,
    ...stripe.settings,
    ...webhookSettings(receiver),
    DATABASE_URL: server.url,
  });
  await core.post('/catalog/billing-products', { entityType: 'addon', entityKey: 'ai', providerProductId: 'prod_ai' });
  const stripeCustomerId = stripe.customer();
  const [payer, accepted, refused] = [
    await core.company({ stripeCustomerId }),
    await core.company(),
    await core.company(),
  ];
  const fetching = holdNext(stripe, '/v1/subscriptions');
  await post(core, updated(stripe.subscribe(stripeCustomerId, [item('ai', ['2020-01-01', '2999-01-01'])])));
  await fetching.asked;
  await expect.poll(() => held).toHaveLength(4);

  await server.stop();
  receiver.respond = (response) => response.end();
  for (const [index, { body }] of receiver.requests.entries())
    held[index].writeHead(body.includes(refused) ? 500 : 200).end();
  fetching.release();
  await core.waitFor(/"msg":"billing sync failed"/);
  await core.waitFor(/"cause":"[^"]+","msg":"queue worker failed"/);
  expect(await metric(core, 'background_failures_total', { work: 'queue worker' })).toBeGreaterThan(0);

  await server.restart();
  await eventsDone(server);
  await queueDrained(server.url);
  const later = await core.company();
  await queueDrained(server.url);
  const timesSent = (id) => receiver.requests.filter(({ body }) => body.includes(id)).length;
  expect([accepted, refused, later].map(timesSent)).toEqual([1, 2, 1]);
  expect((await core.entitlements(payer)).enabledModules).toEqual(['ai']);
  expect([await core.kill('SIGTERM'), core.stderr]).toEqual([0, '']);
});

test.each(['stop', 'freeze'])(
  'SIGTERM ends Core with a delivery in flight, after the database has met a %s',
  async (fault) => {
    const server = await startOwnServer();
    const held = [];
    const receiver = await startReceiver((response) => held.push(response));
    const core = await serveProcess({ ...SETTINGS, ...webhookSettings(receiver), DATABASE_URL: server.url });
    await core.company();
    await expect.poll(() => held).toHaveLength(1);
    await server[fault]();
    const exited = core.kill('SIGTERM');
    await core.waitFor(/"msg":"stopping"/);
    held[0].end();
    expect([await exited, core.stderr]).toEqual([0, '']);
    expect(core.stdout).not.toMatch(/cut off/);
  },
);
