import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import {
  deliver,
  eventsDone,
  FEBRUARY,
  holdNext,
  JANUARY,
  payer,
  post,
  startBilling,
  updated,
  useBilling,
} from '../support/billing.ts';
import { SETTINGS } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { verified, webhookSettings } from '../support/deliveries.ts';
import { event, item, PERSON, STRIPE_KEY, sign, WEBHOOK_SECRETS } from '../support/fake-stripe.ts';
import { serveProcess } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';
import { dumpOf } from '../support/sql.ts';
import { countStatements } from '../support/statements.ts';
import { feb, jan, mar } from '../support/stories.ts';

const world = useBilling();
const { core } = world;
const eventsOf = async ({ customerId }) => (await core.get(`/billing/events?customerId=${customerId}`)).items;

test('a late "created" does not bring back a cancelled plan', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  const late = event('customer.subscription.created', subscription);
  await acme.alter(subscription, { status: 'canceled' });
  await acme.expectNoChange(() => deliver(core, late));
  await acme.expectPhases();
});

test('of two replicas, the one with the slower and older fetch does not win', async () => {
  const { stripe } = world;
  const other = await startCore({ databaseUrl: core.databaseUrl, settings: stripe.settings, withWorker: false });
  const acme = await payer(world);
  const subscription = stripe.subscribe(acme.customerId, [item('pro', JANUARY)]);
  const slow = holdNext(stripe, '/v1/subscriptions');
  const slowSync = other.post(`${acme.path}/billing/sync`);
  await slow.asked;
  await acme.alter(subscription, { items: [item('max', JANUARY)] });
  slow.release();
  expect(await slowSync).toMatchObject({ entitlementVersion: 2, isChanged: false, phases: [{ key: 'max' }] });
  expect(await eventsOf(acme)).toMatchObject([{ status: 'completed', retryCount: 0 }]);
});

test('an event that comes during a fetch is not taken as answered by it', async () => {
  const { core, stripe } = await startBilling({ withWorker: false });
  const acme = await payer({ core, stripe });
  const subscription = stripe.subscribe(acme.customerId, [item('basic', JANUARY)]);
  await post(core, updated(subscription));
  const slow = holdNext(stripe, '/v1/subscriptions');
  const syncing = acme.sync();
  await slow.asked;
  await post(core, updated(subscription));
  slow.release();
  await syncing;
  expect((await core.get('/billing/events')).items.map(({ status }) => status)).toEqual(['received', 'completed']);
  await core.clock.pass(90);
  expect((await core.fetchJson('GET', '/metrics')).text).toMatch(/billing_lag_seconds\{.*\} 90\n/);
});

test('the "deleted" of an old subscription leaves the new one', async () => {
  const acme = await payer(world);
  const old = await acme.subscribe([item('pro', JANUARY)]);
  old.status = 'canceled';
  await acme.subscribe([item('pro', [jan(10), feb(10)])]);
  await acme.expectNoChange(() => deliver(core, event('customer.subscription.deleted', old)));
  await acme.expectPhases(['pro', jan(10), feb(13)]);
});

test('a renewal that is hours late leaves no gap', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await core.clock.set('2030-02-01T09:00:00Z');
  expect((await acme.entitlements()).basePackage).toBe('pro');
  await acme.alter(subscription, { items: [item('pro', FEBRUARY)] });
  await acme.expectPhases(['pro', jan(10), mar(4)]);
  expect(await core.history(acme.id)).toMatchObject([
    { changeType: 'basic_updated', source: 'billing_sync' },
    { changeType: 'basic_activated', source: 'billing_sync' },
  ]);
});

test('a handler that fails after the event was recorded is tried again', async () => {
  const acme = await payer(world);
  const sent = updated(world.stripe.subscribe(acme.customerId, [item('pro', JANUARY)]));
  await core.sql(`alter table entitlement_history add constraint broken check (company_id <> '${acme.id}')`);
  await post(core, sent);
  await expect.poll(() => eventsOf(acme)).toMatchObject([{ status: 'failed', errorMessage: 'internal error' }]);
  await acme.expectPhases();
  // So that only sending it again can bring another try.
  const postpone = `update platform_core_queue._private_jobs set run_at = '2999-01-01' where locked_at is null returning id`;
  await expect.poll(() => core.sql(postpone)).toHaveLength(1);
  const [{ retryCount: retriesBefore }] = await eventsOf(acme);
  await core.sql('alter table entitlement_history drop constraint broken');
  await deliver(core, sent);
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  expect(await eventsOf(acme)).toMatchObject([
    { providerEventId: sent.id, status: 'completed', retryCount: retriesBefore + 1 },
  ]);
});

test('an event whose job cannot be queued is not recorded', async () => {
  const acme = await payer(world);
  const sent = updated(world.stripe.subscribe(acme.customerId, [item('pro', JANUARY)]));
  const jobs = 'alter table platform_core_queue._private_jobs';
  await core.sql(`${jobs} add constraint broken check (attempts > 0) not valid`);
  expect((await post(core, sent)).status).toBe(500);
  await core.sql(`${jobs} drop constraint broken`);
  await deliver(core, sent);
  await acme.expectPhases(['pro', jan(10), feb(4)]);
});

test('when Stripe fails or hangs, nothing is taken, no write waits, and it heals unaided', async () => {
  const { stripe } = world;
  const faults = [429, 500, new Promise(() => {})];
  const companies = await Promise.all(faults.map(() => payer(world)));
  const subscriptions = await Promise.all(companies.map((acme) => acme.subscribe([item('pro', JANUARY)])));
  stripe.intercept = ({ searchParams }) =>
    faults[companies.findIndex(({ customerId }) => customerId === searchParams.get('customer'))];
  for (const subscription of subscriptions)
    await post(core, updated(Object.assign(subscription, { status: 'unpaid' })));
  await expect.poll(() => eventsOf(companies[1])).toMatchObject([{ status: 'failed' }, {}]);
  await expect.poll(() => eventsOf(companies[2])).toMatchObject([{ status: 'processing' }, {}]);

  for (const acme of companies) {
    await acme.upsert({ addonKey: 'ai', status: 'active' });
    expect((await acme.entitlements()).basePackage).toBe('pro');
  }
  expect(await eventsOf(companies[2])).toMatchObject([{ status: 'processing' }, {}]);
  await core.expectFailure('POST', `${companies[0].path}/billing/sync`, {}, 503, /Stripe answered 429/);
  stripe.intercept = undefined;
  await eventsDone(core);
  for (const acme of companies) expect((await acme.entitlements()).basePackage).toBeNull();
});

test('syncs with an Idempotency-Key cannot use up the connections while Stripe hangs', async () => {
  const { stripe } = world;
  const companies = [await payer(world), await payer(world), await payer(world)];
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  stripe.intercept = () => released;
  const syncs = companies.map(({ id, path }) =>
    core.send('POST', `${path}/billing/sync`, {}, { 'idempotency-key': id }),
  );
  expect((await Promise.race(syncs)).error.message).toMatch(/limit of 2 syncs/);
  release();
  expect((await Promise.all(syncs)).map(({ status }) => status).sort()).toEqual([200, 200, 503]);
});

test('a job that a killed worker held is resumed', async () => {
  const { core, stripe } = await startBilling({ withWorker: false });
  const acme = await payer({ core, stripe });
  const doomed = await serveProcess({ ...SETTINGS, ...stripe.settings, DATABASE_URL: core.databaseUrl });
  const fetching = holdNext(stripe, '/v1/subscriptions');
  await post(core, updated(stripe.subscribe(acme.customerId, [item('basic', JANUARY)])));
  await fetching.asked;
  await doomed.kill('SIGKILL');
  await core.sql(`update platform_core_queue._private_jobs set locked_at = locked_at - interval '30 seconds'`);
  await startCore({ databaseUrl: core.databaseUrl, settings: stripe.settings });
  await eventsDone(core);
  await acme.expectPhases(['basic', jan(10), feb(4)]);
});

test('a bad or stale signature is 400, and reaches no database', async () => {
  const { core } = await startBilling({ withWorker: false });
  const body = JSON.stringify(updated({ customer: 'cus_1' }));
  const now = Math.floor(Date.now() / 1000);
  const refusals = [
    [body, '', /is required/],
    [body, 'nonsense', /does not match/],
    [body, sign(body, 'whsec_other'), /does not match/],
    [`${body} `, sign(body), /does not match/],
    [body, sign(body, undefined, now - 400), /within 300 seconds/],
    [body, sign(body, undefined, now + 400), /within 300 seconds/],
    [body, `t=${now},${sign(body, undefined, now - 400)}`, /within 300 seconds/],
    ...['{', '[]', '{"id": "\\u0000", "type": "x"}'].map((text) => [text, sign(text), /not a Stripe event/]),
  ];
  const statements = await countStatements(core, async () => {
    for (const [sent, signature, message] of refusals) {
      const { status, error } = await post(core, sent, signature);
      expect([status, error.message]).toEqual([400, expect.stringMatching(message)]);
    }
    expect((await post(core, ' '.repeat(600_000))).status).toBe(413);
  });
  expect(statements).toBe(0);
  expect((await post(core, body, sign(body, WEBHOOK_SECRETS[1]))).status).toBe(200);
});

test('callers without a key have places of their own', async () => {
  const headers = { 'stripe-signature': 'x', 'content-length': 9 };
  const slow = Array.from({ length: 100 }, () => request(`${core.url}/webhooks/stripe`, { method: 'POST', headers }));
  onTestFinished(() => slow.map((sender) => sender.destroy()));
  for (const sender of slow) sender.on('error', () => {}).write('{');
  await expect.poll(async () => (await post(core, '{}')).error.message).toMatch(/limit of 100 requests/);
  expect((await core.send('GET', '/catalog/modules')).status).toBe(200);
});

test('a repeat, and an event of no interest, are 200 and ask nothing of Stripe', async () => {
  const acme = await payer(world);
  const sent = updated(world.stripe.subscribe(acme.customerId, [item('pro', JANUARY)]));
  await deliver(core, sent);
  const asked = world.stripe.requests.length;
  const ignored = [
    event('charge.succeeded', { customer: acme.customerId }),
    event('checkout.session.completed', { customer: null }),
    { ...updated({ customer: acme.customerId }), account: 'acct_1' },
    { id: 'evt_thin', object: 'v2.core.event', type: 'v1.billing.meter.no_meter_found' },
  ];
  await deliver(core, sent, ...ignored);
  expect(world.stripe.requests).toHaveLength(asked);
  expect(await eventsOf(acme)).toHaveLength(1);
  const skipped = await core.get('/billing/events?status=skipped&limit=3');
  const rest = await core.get(`/billing/events?status=skipped&after=${skipped.endCursor}`);
  expect([...skipped.items, ...rest.items].map(({ providerEventId }) => providerEventId)).toEqual(
    ignored.map(({ id }) => id).reverse(),
  );
});

test('a difference is announced once, and counted while it is open', async () => {
  const receiver = await startReceiver();
  const { core, stripe } = await startBilling({ settings: webhookSettings(receiver) });
  const acme = await payer({ core, stripe });
  const subscription = await acme.subscribe([item('gold', JANUARY)]);
  const [difference] = (await core.get(`/billing/differences?companyId=${acme.id}&kind=unmapped_price`)).items;
  expect(difference).toMatchObject({ cause: expect.stringContaining('price_gold'), subscriptionId: subscription.id });
  await acme.sync();
  expect((await core.get('/billing/differences')).items).toEqual([difference]);
  const { text } = await core.fetchJson('GET', '/metrics');
  expect(text).toMatch(/billing_differences_open\{.*\} 1\n/);
  expect(text).toMatch(/billing_events_total\{outcome="received".*\} 1\n/);

  await acme.alter(subscription, { status: 'canceled' });
  expect(await acme.differences()).toEqual([]);
  await expect
    .poll(() => verified(receiver).filter(({ type }) => type === 'billing.difference_opened'))
    .toMatchObject([{ data: { id: difference.id, kind: 'unmapped_price', companyId: acme.id } }]);
});

test('no secret or personal data reaches a log, a table or an error', async () => {
  const acme = await payer(world);
  const sent = updated(world.stripe.subscribe(acme.customerId, [item('pro', JANUARY)], PERSON));
  world.stripe.intercept = () => 401;
  const refusal = await core.send('POST', `${acme.path}/billing/sync`);
  expect(refusal.error.message).toBe('Stripe answered 401; check STRIPE_SECRET_KEY');
  await post(core, sent);
  await expect.poll(() => eventsOf(acme)).toMatchObject([{ status: 'failed' }]);
  const badSignature = await post(core, sent, sign('other'));
  const dump = () => dumpOf(core.databaseUrl);
  const whileFailing = await dump();
  world.stripe.intercept = undefined;
  await deliver(core, sent);
  const everything = JSON.stringify([core.logs, refusal.text, badSignature.text, whileFailing, await dump()]);
  expect(everything).toContain(acme.customerId);
  for (const secret of [STRIPE_KEY, ...WEBHOOK_SECRETS, ...Object.values(PERSON)])
    expect(everything).not.toContain(secret);
});

test('with no Stripe setting, the routes say so', async () => {
  const plain = await startCore();
  expect((await post(plain, '{}')).error).toEqual({ code: 'not_found', message: expect.stringContaining('STRIPE_') });
  const path = `/companies/${await plain.company({ stripeCustomerId: 'cus_1' })}/billing/sync`;
  await plain.expectFailure('POST', path, {}, 409, 'billing sync is off; set STRIPE_SECRET_KEY');
});
