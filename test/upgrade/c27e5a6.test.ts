// fixtures/c27e5a6.sql is `pg_dump --no-owner --no-privileges --no-comments --rows-per-insert=1000` of a database that
// the release c27e5a6 wrote through its API, less comments and psql commands. Its clock stood at 1, 5 and 10 January
// 2030, and each company is named for the state that it was left in. fixtures/c27e5a6.json is what that release went
// on to answer, by clock, company and path, without the ids of new history entries. Neither is ever regenerated.

import { describe, expect, test } from 'vitest';
import { startCore, useCore } from '../support/core.ts';
import { FAILED, queueDrained, verified, webhookSettings } from '../support/deliveries.ts';
import { startReceiver } from '../support/receiver.ts';
import { keptRelease, makeJobsDue, redirectWebhooks } from '../support/releases.ts';

const { recorded, dumpedAt, idOf, pathOf, restore, expectRecordedAnswers } = keptRelease('c27e5a6');
const QUEUE = 'graphile_worker';
const FEBRUARY = '2030-02-01T00:00:00Z';

// That release explained a module by a term that was withdrawn before it began. These are the right answers.
const explained = (name, moduleKey) =>
  recorded[dumpedAt][name]['entitlements/explain'].modules.find(({ key }) => key === moduleKey);
explained('cancelledWithMove', 'basic').cause.key = 'pro';
Object.assign(explained('trialNeverBegun', 'ai'), { reason: 'never_bought', cause: null, endedAt: null });

test('every company answers as it did, now and as time passes', async () => {
  const { databaseUrl, clock } = await restore();
  await expectRecordedAnswers(await startCore({ databaseUrl }), clock);
});

test('deliveries that were queued or had failed still go out', async () => {
  const { databaseUrl } = await restore();
  const receiver = await startReceiver();
  await redirectWebhooks(databaseUrl, QUEUE, receiver);
  await makeJobsDue(databaseUrl, QUEUE);
  const core = await startCore({ databaseUrl, settings: webhookSettings(receiver) });
  expect((await core.query(FAILED)).failedDeliveries.nodes).toMatchObject([{ attempts: 14 }]);
  await core.query('mutation { retryAllDeliveries }');
  const kept = ['queuedDelivery', 'failedDelivery'].map((name) => ({ companyId: idOf(name), entitlementVersion: 2 }));
  await expect.poll(() => verified(receiver).map(({ data }) => data)).toEqual(expect.arrayContaining(kept));
  await queueDrained(databaseUrl);
});

describe('on what that release wrote', () => {
  const core = useCore(async () => ({ databaseUrl: (await restore()).databaseUrl }));
  const operate = (name, operation, body = {}) => core.post(pathOf(name, `subscription/${operation}`), body);
  const schedule = (name) => core.get(pathOf(name, 'schedule'));
  const inFebruary = (name) => core.get(pathOf(name, `entitlements?at=${FEBRUARY}`));

  test('a scheduled package is a booking, and can be withdrawn', async () => {
    const { bookings } = await schedule('move');
    expect(bookings).toMatchObject([{ operation: 'change', key: 'basic', at: FEBRUARY }]);
    expect(await operate('move', 'withdraw', { bookingId: bookings[0].id })).toMatchObject({
      phases: [{ key: 'pro', endsAt: null }],
      bookings: [],
      withdrawn: bookings,
    });
  });

  test('a move drops its add-ons after other changes too, and spares them once withdrawn', async () => {
    await operate('dropsAddons', 'change', { addonKey: 'ai', quantity: 2 });
    expect(await inFebruary('dropsAddons')).toMatchObject({ basePackage: 'lite', addons: [{ key: 'ai' }] });
    await operate('dropsAddons', 'withdraw');
    expect(await inFebruary('dropsAddons')).toMatchObject({ addons: [{ key: 'ai' }, { key: 'market' }] });
  });

  test.each([
    ['sameInstant', 'max'],
    ['sameInstantSameWrite', 'basic'],
  ])('%s keeps its winner once the schedule is stored', async (name, basePackage) => {
    const { addons } = await inFebruary(name);
    await operate(name, 'change', { quantity: 2 });
    expect(await inFebruary(name)).toMatchObject({ basePackage, addons });
  });

  test('a term has no price, even when renewed, and the next has one', async () => {
    expect((await operate('inForce', 'renew', { periods: 1 })).phases).toMatchObject([
      { key: 'pro', paidUntil: '2030-03-01T00:00:00Z', price: null },
    ]);
    expect((await operate('inForce', 'change', { packageKey: 'max' })).phases).toMatchObject([
      { key: 'max', price: { priceMinor: 499 } },
    ]);
  });

  test('an expired term is renewed late, and a pinned one keeps its pins', async () => {
    expect((await operate('expired', 'renew', { periods: 1 })).phases).toMatchObject([
      { key: 'pro', startsAt: dumpedAt, paidUntil: '2030-02-04T00:00:00Z' },
    ]);
    await operate('pinned', 'renew', { periods: 1 });
    expect((await inFebruary('pinned')).enabledModules).toEqual(['basic', 'touring']);
  });

  test.each(['trial', 'trialConverted', 'trialExpired', 'trialInBetween'])('%s has had its trial', async (name) => {
    await operate(name, 'cancel', { addonKey: 'ai' });
    const trial = { addonKey: 'ai', trial: true };
    await core.expectFailure('POST', pathOf(name, 'subscription/start'), trial, 409, /already had a trial/);
  });

  test('a trial that never began does not count', async () => {
    const { phases } = await operate('trialNeverBegun', 'start', { addonKey: 'ai', trial: true });
    expect(phases).toMatchObject([{ status: 'trial' }]);
  });

  test('what was paused resumes as what it was', async () => {
    expect((await operate('paused', 'resume')).phases).toMatchObject([{ status: 'active', endsAt: FEBRUARY }]);
    expect((await operate('trialPaused', 'resume', { addonKey: 'ai' })).phases).toMatchObject([{ status: 'trial' }]);
  });

  test('usage keys are repeated and refunded', async () => {
    const use = (quantity, idempotencyKey) =>
      core.post(pathOf('usage', 'usage'), { resourceKey: 'reports', quantity, idempotencyKey });
    expect(await use(30, 'job-1')).toEqual({ allowed: true, reason: null, used: 30, remaining: 70 });
    expect(await use(500, 'job-2')).toEqual({ allowed: false, reason: 'limit_reached', used: 30, remaining: 70 });
    await core.post(pathOf('usage', 'usage/refunds'), { idempotencyKey: 'job-1' });
    expect(await use(1, 'job-3')).toEqual({ allowed: true, reason: null, used: 1, remaining: 99 });
  });

  test('an Idempotency-Key is replayed', async () => {
    const key = { 'idempotency-key': 'order-1' };
    const { headers, data } = await core.send('POST', pathOf('queuedDelivery', 'basic'), { status: 'active' }, key);
    expect([headers.get('idempotent-replayed'), data?.entitlementVersion]).toEqual(['true', 2]);
  });
});
