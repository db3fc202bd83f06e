// fixtures/2fcac96.sql is a dump, made on PostgreSQL 15 with the options that c27e5a6.test.ts names, of a database that
// the release 2fcac96 wrote through its API, following the fake Stripe. Its clock stood at 1, 5, 9 and 10 January 2030,
// and each company is named for the state that it was left in. On 5 January `pro` became dearer, and `classic` changed
// its grace, modules and seats for new buyers only. On the 9th `extras` changed twice, while the backlog was stalled.
// The test's clock was taken out before the dump. fixtures/2fcac96.json is what that release went on to answer from the
// same database, by clock, company and path, without the ids of new history entries. Neither is ever regenerated.

import { afterAll, describe, expect, test } from 'vitest';
import { backlogDrained } from '../support/backlog.ts';
import { deliver, eventsDone, FEBRUARY, JANUARY, updated } from '../support/billing.ts';
import { startCore, useCore } from '../support/core.ts';
import { FAILED, startSmtp, verified, webhookSettings } from '../support/deliveries.ts';
import { item, startStripe } from '../support/fake-stripe.ts';
import { startReceiver } from '../support/receiver.ts';
import { keptRelease, makeJobsDue, redirectWebhooks } from '../support/releases.ts';
import { runSql } from '../support/sql.ts';
import { feb, jan, mar, named } from '../support/stories.ts';

const { recorded, dumpedAt, idOf, pathOf, restore, expectRecordedAnswers } = keptRelease('2fcac96');
const QUEUE = 'platform_core_queue';
const atDump = recorded[dumpedAt];

test.each([
  ['at once', dumpedAt],
  ['after everything booked has fallen due', mar(15)],
])('every company answers as it did, when the database is opened %s', async (_, openedAt) => {
  const { databaseUrl, clock } = await restore(openedAt);
  await expectRecordedAnswers(await startCore({ databaseUrl }), clock);
});

describe('what that release left waiting', () => {
  /** Starts Core with somewhere to deliver. `kept` is each company's delivery, as it was before Core could touch it. */
  async function resumeDeliveries(respond) {
    const { databaseUrl } = await restore();
    const [receiver, smtp] = [await startReceiver(respond), await startSmtp()];
    const rows = await runSql(
      databaseUrl,
      `select payload::jsonb from ${QUEUE}._private_jobs union all select payload::jsonb from failed_deliveries`,
    );
    const kept = (name) => rows.find(({ payload }) => payload.event?.data.companyId === idOf(name)).payload;
    await redirectWebhooks(databaseUrl, QUEUE, receiver);
    await makeJobsDue(databaseUrl, QUEUE);
    const core = await startCore({ databaseUrl, settings: { ...webhookSettings(receiver), ...smtp.settings } });
    return { core, receiver, smtp, kept };
  }

  test('every delivery goes out under its own id, and a failed one when it is retried', async () => {
    const { core, receiver, smtp, kept } = await resumeDeliveries();
    expect((await core.query(FAILED)).failedDeliveries.nodes).toMatchObject([
      { eventId: kept('webhookFailed').eventId, attempts: 1, lastError: expect.stringContaining('410') },
    ]);
    await core.query('mutation { retryAllDeliveries }');

    const received = () =>
      verified(receiver).map((event, index) => ({ eventId: receiver.requests[index].headers['webhook-id'], event }));
    const webhooks = ['webhookFresh', 'webhookRetrying', 'webhookPostponed', 'webhookLocked', 'webhookFailed']
      .map(kept)
      .map(({ eventId, event }) => ({ eventId, event }));
    await expect.poll(received).toEqual(expect.arrayContaining(webhooks));
    await expect
      .poll(() => smtp.mails)
      .toMatchObject([
        { recipients: ['billing@example.com'], messageId: expect.stringContaining(kept('emailQueued').eventId) },
      ]);
  });

  test('the attempts that a delivery has had still count', async () => {
    const { core, kept } = await resumeDeliveries((response) => response.writeHead(410).end());
    const failures = Object.entries({ webhookFresh: 1, webhookRetrying: 2, webhookPostponed: 2 }).map(
      ([name, attempts]) => expect.objectContaining({ eventId: kept(name).eventId, attempts }),
    );
    await expect
      .poll(async () => (await core.query(FAILED)).failedDeliveries.nodes)
      .toEqual(expect.arrayContaining(failures));
  });

  test('the backlog drains to the recorded versions, though nobody reads its companies', async () => {
    const { core, receiver } = await resumeDeliveries();
    await backlogDrained(core);
    const holders = ['backlogFollowed', 'backlogHalfFollowed', 'backlogBehind'];
    const bumpsOf = (name) =>
      verified(receiver)
        .filter(({ data }) => data.companyId === idOf(name))
        .map(({ data }) => data.entitlementVersion)
        .sort();
    // All three bought the same, so they end at the same version.
    const last = atDump.backlogFollowed.entitlements.entitlementVersion;
    await expect.poll(() => holders.map(bumpsOf)).toEqual([[], [last], [last - 1, last]]);
    for (const name of holders) {
      expect(await core.entitlements(idOf(name))).toEqual(atDump[name].entitlements);
    }
  });
});

describe('on what that release wrote', () => {
  let stripe: Awaited<ReturnType<typeof startStripe>>;
  /** Puts a company's subscription into this Stripe, under the ids that it had in that release's. */
  const atStripe = (name, items, fields) =>
    stripe.subscribe(stripe.customer(`cus_${name}`), items, { id: `sub_${name}`, ...fields });

  const core = useCore(async () => {
    const { databaseUrl } = await restore();
    await makeJobsDue(databaseUrl, QUEUE);
    stripe = await startStripe();
    // The queued event is about these four seats, so Stripe must have them before the worker starts.
    atStripe('stripeQueued', [item('pro', JANUARY, { quantity: 4 })]);
    return { databaseUrl, settings: stripe.settings };
  });
  afterAll(() => stripe?.stop());

  const operate = (name, operation, body = {}) => core.post(pathOf(name, `subscription/${operation}`), body);
  const schedule = (name) => core.get(pathOf(name, 'schedule'));
  const ownedOn = (name, at) => core.get(pathOf(name, `entitlements?at=${at}`));
  const use = (name, quantity, idempotencyKey) =>
    core.post(pathOf(name, 'usage'), { resourceKey: 'reports', quantity, idempotencyKey });
  const refund = (name, idempotencyKey) => core.post(pathOf(name, 'usage/refunds'), { idempotencyKey });

  test.each([
    ['moveBooked', [{ key: 'pro', quantity: 10, endsAt: feb(1) }]],
    ['quantityBooked', [{ key: 'pro', quantity: 8, endsAt: feb(1) }]],
    ['upserted', [{ key: 'pro', endsAt: null }]],
    [
      'cancelBooked',
      [
        { key: 'pro', endsAt: feb(1) },
        { key: 'support', endsAt: null },
      ],
    ],
  ])('the booking of %s is withdrawn by its old id, and gives back what it had cut short', async (name, phases) => {
    const { bookings, entitlementVersion } = atDump[name].schedule;
    expect(await operate(name, 'withdraw', { bookingId: bookings[0].id })).toMatchObject({
      entitlementVersion: entitlementVersion + 1,
      phases,
      bookings: [],
      withdrawn: bookings,
    });
  });

  test('a booked resume is withdrawn with its pause', async () => {
    const [pause] = atDump.pauseBooked.schedule.bookings;
    const { phases, withdrawn } = await operate('pauseBooked', 'withdraw', { bookingId: pause.id });
    expect(phases).toMatchObject([{ status: 'active', endsAt: feb(1) }]);
    expect(named(withdrawn)).toEqual(['pause pro', 'resume pro']);
  });

  test('a paused term resumes before its booked day', async () => {
    expect((await operate('paused', 'resume')).phases).toMatchObject([{ status: 'active', endsAt: feb(1) }]);
  });

  test('one further term is withdrawn, and the others stay as they were sold', async () => {
    const { phases, bookings } = atDump.furtherTerms.schedule;
    expect(await operate('furtherTerms', 'withdraw', { addonKey: 'ai', bookingId: bookings[0].id })).toMatchObject({
      phases: [phases[0], phases[2]],
      bookings: [bookings[1]],
    });
  });

  test('a move drops its add-ons after other changes too, and spares them once withdrawn', async () => {
    await operate('dropsAddons', 'change', { addonKey: 'ai', quantity: 2 });
    expect(await ownedOn('dropsAddons', feb(1))).toMatchObject({ basePackage: 'lite', addons: [{ key: 'ai' }] });
    await operate('dropsAddons', 'withdraw');
    expect((await ownedOn('dropsAddons', feb(1))).addons).toMatchObject([{ key: 'ai' }, { key: 'market' }]);
  });

  test.each([
    ['trialRunning', { addonKey: 'ai' }],
    ['trialConverted', { packageKey: 'max' }],
    ['trialExpired', { packageKey: 'max' }],
  ])('%s has had its trial', async (name, product) => {
    await operate(name, 'cancel', { addonKey: product.addonKey });
    const trial = { ...product, trial: true };
    await core.expectFailure('POST', pathOf(name, 'subscription/start'), trial, 409, /already had a trial/);
  });

  test('a trial that is ended early gives way to the paid term that it covered', async () => {
    await core.basic(idOf('trialCovering'), { packageKey: 'max', status: 'cancelled' });
    expect((await schedule('trialCovering')).phases).toMatchObject([
      { key: 'pro', status: 'active', startsAt: dumpedAt, paidUntil: feb(1), price: { priceMinor: 199 } },
    ]);
  });

  test('a term in grace is renewed from its paid end, with the grace of today', async () => {
    expect((await operate('inGrace', 'renew', { periods: 1 })).phases).toMatchObject([
      { startsAt: jan(1), paidUntil: feb(8), endsAt: feb(9) },
    ]);
  });

  test('an expired term is renewed late, at its old price', async () => {
    expect((await operate('expired', 'renew', { periods: 1 })).phases).toMatchObject([
      { key: 'pro', startsAt: dumpedAt, paidUntil: feb(4), price: { priceMinor: 199 } },
    ]);
  });

  test('a renewal keeps the regional price and the day of the month, and a new term costs more in the same region', async () => {
    expect((await operate('soldPrice', 'renew', { periods: 1 })).phases).toMatchObject([
      { paidUntil: mar(31), price: { priceMinor: 149.5, currency: 'GBP' } },
    ]);
    expect((await operate('soldPrice', 'change', { packageKey: 'pro' })).phases).toMatchObject([
      { price: { priceMinor: 189, currency: 'GBP' } },
    ]);
    expect((await operate('soldPrice', 'change', { region: null })).phases).toMatchObject([
      { region: null, price: { priceMinor: 249, currency: 'USD' } },
    ]);
  });

  test('a pinned holder keeps its modules and seats when renewed, until it is migrated', async () => {
    const given = async () => ({
      modules: (await core.entitlements(idOf('pinned'))).enabledModules,
      seats: (await core.get(pathOf('pinned', 'allowances'))).allowances[0].limit,
    });
    await operate('pinned', 'renew', { periods: 1 });
    expect(await given()).toEqual({ modules: ['basic', 'touring'], seats: 10 });
    const classic = (await core.get('/catalog/packages')).packages.find(({ key }) => key === 'classic');
    await core.post(`/catalog/packages/${classic.id}/migrate-holders`, { companyId: idOf('pinned') });
    expect(await given()).toEqual({ modules: ['basic', 'venue'], seats: 4 });
  });

  test('a grant is revoked', async () => {
    const { id } = atDump.grants.grants.grants.find(({ isInForce }) => isInForce);
    await core.post(pathOf('grants', `grants/${id}/revoke`), {});
    expect((await core.entitlements(idOf('grants'))).enabledModules).toEqual([]);
  });

  test('top-ups go on being spent and refunded', async () => {
    // The month gives 100 and the top-ups 250. Of those, job-1 took 90 and job-2 took 40.
    expect(await use('topUps', 221, 'job-3')).toEqual({
      allowed: false,
      reason: 'limit_reached',
      used: 130,
      remaining: 220,
    });
    expect(await use('topUps', 200, 'job-4')).toEqual({ allowed: true, reason: null, used: 330, remaining: 20 });
    expect(await refund('topUps', 'job-2')).toMatchObject({ used: 290, remaining: 60 });
    expect(await refund('topUps', 'job-4')).toMatchObject({ used: 90, remaining: 260 });
  });

  test('usage from before a quota was reset is refunded to its own period', async () => {
    await refund('quotaReset', 'job-1');
    expect(await use('quotaReset', 1, 'job-3')).toEqual({ allowed: true, reason: null, used: 11, remaining: 89 });
  });

  test('usage, a refusal and a refund each count once when repeated', async () => {
    expect(await use('refunded', 30, 'job-1')).toEqual({ allowed: true, reason: null, used: 30, remaining: 70 });
    expect(await use('refunded', 500, 'job-3')).toEqual({
      allowed: false,
      reason: 'limit_reached',
      used: 50,
      remaining: 50,
    });
    expect(await refund('refunded', 'job-2')).toMatchObject({ used: 30, remaining: 70 });
    expect(await use('refunded', 1, 'job-4')).toEqual({ allowed: true, reason: null, used: 31, remaining: 69 });
  });

  test('the Stripe event that was queued is followed', async () => {
    await eventsDone(core);
    expect((await schedule('stripeQueued')).phases).toMatchObject([{ key: 'pro', quantity: 4 }]);
  });

  test('an event that brings no news changes nothing, and a renewal lengthens the synced terms', async () => {
    const itemsFor = (period) => [item('pro', period, { quantity: 3 }), item('ai', period)];
    const subscription = atStripe('stripeActive', itemsFor(JANUARY));
    await deliver(core, updated(subscription));
    expect(await schedule('stripeActive')).toMatchObject(atDump.stripeActive.schedule);
    await deliver(core, updated(Object.assign(subscription, { items: itemsFor(FEBRUARY) })));
    expect((await schedule('stripeActive')).phases).toMatchObject([
      { key: 'pro', quantity: 3, startsAt: jan(1), paidUntil: mar(1), endsAt: mar(4) },
      { key: 'ai', startsAt: jan(1), paidUntil: mar(1), endsAt: mar(4) },
    ]);
  });

  test('a second unpaid period gives no more grace, and a payment does', async () => {
    const subscription = atStripe('stripePastDue', [item('pro', [feb(9), mar(9)])], { status: 'past_due' });
    await deliver(core, updated(subscription));
    expect(await schedule('stripePastDue')).toMatchObject(atDump.stripePastDue.schedule);
    await deliver(core, updated(Object.assign(subscription, { status: 'active' })));
    expect((await schedule('stripePastDue')).phases).toMatchObject([{ paidUntil: mar(9), endsAt: mar(12) }]);
  });

  test('a synced trial becomes a paid term', async () => {
    await deliver(core, updated(atStripe('stripeTrialing', [item('max', [jan(10), feb(10)])])));
    expect((await schedule('stripeTrialing')).phases).toMatchObject([{ status: 'active', endsAt: feb(13) }]);
  });

  test('a cancellation that is undone at Stripe is withdrawn', async () => {
    await deliver(core, updated(atStripe('stripeCancelling', [item('pro', JANUARY)])));
    expect(await schedule('stripeCancelling')).toMatchObject({ phases: [{ endsAt: feb(4) }], bookings: [] });
  });

  test('a slot that staff hold stays theirs, until a forced sync ends the difference', async () => {
    atStripe('stripeDifference', [item('max', JANUARY)]);
    const sync = (body) => core.post(pathOf('stripeDifference', 'billing/sync'), body);
    expect(await sync({})).toMatchObject({ isChanged: false, differences: [{ kind: 'slot_held' }] });
    expect(await sync({ force: true })).toMatchObject({ phases: [{ key: 'max' }], differences: [] });
  });

  test('an erased company refuses a sale, and one under a legal hold is not erased', async () => {
    await core.expectFailure('POST', pathOf('erased', 'basic'), { status: 'active' }, 409, /erased/);
    await core.expectFailure('POST', pathOf('legalHold', 'erase'), { reason: 'Ticket 89' }, 409, /legal hold/);
  });

  test('an Idempotency-Key is replayed', async () => {
    const key = { 'idempotency-key': 'order-1' };
    const { headers, data } = await core.send('POST', pathOf('webhookFresh', 'basic'), { status: 'active' }, key);
    expect([headers.get('idempotent-replayed'), data?.entitlementVersion]).toEqual(['true', 2]);
  });
});
