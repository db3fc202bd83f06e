import { beforeEach, expect, test } from 'vitest';
import { useCore } from '../support/core.ts';

const core = useCore({ withClock: true, withWorker: false });
const jan = (day) => `2030-01-${String(day).padStart(2, '0')}T00:00:00Z`;
const MARCH = '2030-03-01T00:00:00Z';

let id = '';
let pro = '';
const operate = (operation, body) => core.post(`/companies/${id}/subscription/${operation}`, body);
const schedule = () => core.get(`/companies/${id}/schedule`);

beforeEach(async () => {
  await core.clock.set(jan(1));
  id = await core.company();
  pro = (await core.create('package')).key;
});

test('renewing a term that its row does not show is in the history', async () => {
  await operate('start', { packageKey: pro, paidUntil: jan(10) });
  await operate('start', { packageKey: pro, at: jan(10), paidUntil: jan(20) });
  const { entitlementVersion } = await operate('renew', { paidUntil: MARCH });

  const [latest] = await core.history(id);
  expect(latest).toMatchObject({
    entitlementVersion,
    payload: { otherTerms: [{ startsAt: jan(10), paidUntil: MARCH }] },
  });
});

test('an upsert sets the quantity of a booked move that was to keep the old one', async () => {
  await operate('start', { packageKey: pro, quantity: 3, paidUntil: MARCH });
  await operate('change', { packageKey: 'basic', at: jan(10) });
  await core.basic(id, { packageKey: 'basic', quantity: 10 });

  expect((await schedule()).phases).toMatchObject([{ quantity: 3 }, { key: 'basic', quantity: 10 }]);
});

test('a resumesAt after the end is refused for a term that an upsert paused, too', async () => {
  await core.basic(id, { endsAt: jan(10) });
  await core.basic(id, { status: 'paused' });

  await core.expectFailure(
    'POST',
    `/companies/${id}/subscription/pause`,
    { resumesAt: jan(20) },
    409,
    /before resumesAt/,
  );
});

test('repeating a dated cancellation that has a quantity writes nothing', async () => {
  await core.addon(id, 'ai');
  const cancellation = { status: 'cancelled', startsAt: jan(10), quantity: 3 };
  await core.addon(id, 'ai', cancellation);
  const first = await schedule();
  await core.addon(id, 'ai', cancellation);

  expect(await schedule()).toEqual(first);
  expect(first.bookings).toMatchObject([{ operation: 'cancel' }]);
});

test('a paid term that is paused when a booked trial begins comes back after it', async () => {
  await operate('start', { packageKey: 'basic', paidUntil: MARCH });
  await operate('change', { packageKey: pro, at: jan(10), trial: true, trialDays: 5 });
  await operate('pause', { at: jan(5) });
  await core.clock.set(jan(12));

  await operate('resume', { at: jan(15) });
  expect((await operate('cancel', { at: 'period_end' })).phases).toMatchObject([
    { key: pro, status: 'trial', endsAt: jan(15) },
    { key: 'basic', status: 'active', startsAt: jan(15), endsAt: MARCH },
  ]);
});

test('a trial that outlasts the term it covered is the one that is renewed late', async () => {
  await operate('start', { addonKey: 'ai', paidUntil: jan(10) });
  await operate('change', { addonKey: 'ai', at: jan(8), trial: true, trialDays: 20 });
  await core.clock.set('2030-02-20T00:00:00Z');

  expect((await operate('renew', { addonKey: 'ai', paidUntil: MARCH })).phases).toMatchObject([{ status: 'active' }]);
});

test('an upsert books a term to follow a trial that is booked for the end of the present one', async () => {
  await operate('start', { packageKey: 'basic', paidUntil: jan(10) });
  await operate('change', { packageKey: pro, at: 'period_end', trial: true, trialDays: 5 });
  await core.basic(id, { packageKey: 'basic', startsAt: jan(15), endsAt: MARCH });

  expect((await schedule()).phases).toMatchObject([
    { key: 'basic' },
    { key: pro },
    { key: 'basic', startsAt: jan(15) },
  ]);
});

test('a booked trial that covers nothing can be bought to any end', async () => {
  await operate('start', { packageKey: 'basic', paidUntil: MARCH });
  await core.basic(id, { packageKey: pro, status: 'trial', startsAt: jan(10), endsAt: jan(15) });

  const { phases } = await operate('renew', { packageKey: pro, paidUntil: jan(25) });
  expect(phases.at(-1)).toMatchObject({ key: pro, status: 'active', endsAt: jan(25) });
});

test('an upsert makes a trial of a term whose trial ended while it was paused', async () => {
  await operate('start', { addonKey: 'ai', trial: true, trialDays: 5, paidUntil: MARCH });
  await operate('pause', { addonKey: 'ai' });
  await core.clock.set(jan(10));

  expect(await core.addon(id, 'ai', { status: 'trial' })).toMatchObject({ status: 'trial' });
});

test('repeating an upsert that ended a term leaves the booked term of that product', async () => {
  await core.addon(id, 'ai');
  await operate('change', { addonKey: 'ai', at: jan(20), paidUntil: MARCH });
  await core.clock.set(jan(10));
  const window = { startsAt: jan(1), endsAt: jan(9) };
  await core.addon(id, 'ai', window);
  const first = await schedule();
  await core.addon(id, 'ai', window);

  expect(await schedule()).toEqual(first);
  expect(first.phases).toMatchObject([{ startsAt: jan(20), endsAt: MARCH }]);
});

test('a pause that names no package and is sent twice leaves the booked package alone', async () => {
  await operate('start', { packageKey: pro, at: jan(20) });
  await core.post(`/companies/${id}/basic`, { packageKey: 'basic', status: 'active' });
  for (const _ of ['once', 'again']) await core.post(`/companies/${id}/basic`, { status: 'paused', endsAt: MARCH });
  expect((await schedule()).phases).toMatchObject([
    { key: 'basic', status: 'paused' },
    { key: pro, status: 'active', startsAt: jan(20) },
  ]);
});

test('a new window that ends with the grace of the term before it is paid to that end', async () => {
  pro = (await core.create('package', { graceDays: 5 })).key;
  await operate('start', { packageKey: pro, paidUntil: jan(20) });
  await operate('cancel', {});
  await core.basic(id, { packageKey: pro, startsAt: jan(20), endsAt: jan(25) });

  expect((await schedule()).phases).toMatchObject([{ startsAt: jan(20), paidUntil: jan(25) }]);
});
