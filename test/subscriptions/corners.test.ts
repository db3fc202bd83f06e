import { expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import { feb, jan, mar } from '../support/stories.ts';

const ledger = useLedger(jan(1));
const status = 'active';

test('renewing a term that its row does not show is in the history', () => {
  const acme = customer(ledger);
  acme.start('pro', { paidUntil: jan(10) });
  acme.start('pro', { at: jan(10), paidUntil: jan(20) });
  const { entitlementVersion } = acme.renew({ paidUntil: mar(1) });

  const [latest] = acme.history();
  expect(latest).toMatchObject({
    entitlementVersion,
    payload: { otherTerms: [{ startsAt: jan(10), paidUntil: mar(1) }] },
  });
});

test('an upsert sets the quantity of a booked move that was to keep the old one', () => {
  const acme = customer(ledger);
  acme.start('pro', { quantity: 3, paidUntil: mar(1) });
  acme.change('basic', { at: jan(10) });
  acme.upsert({ packageKey: 'basic', quantity: 10, status });

  expect(acme.schedule().phases).toMatchObject([{ quantity: 3 }, { key: 'basic', quantity: 10 }]);
});

test('a resumesAt after the end is refused for a term that an upsert paused, too', () => {
  const acme = customer(ledger);
  acme.upsert({ endsAt: jan(10), status });
  acme.upsert({ status: 'paused' });

  acme.refuse('pause', { resumesAt: jan(20) }, 409, /before resumesAt/);
});

test('repeating a dated cancellation that has a quantity writes nothing', () => {
  const acme = customer(ledger);
  acme.upsert({ addonKey: 'ai', status });
  const cancellation = { status: 'cancelled', startsAt: jan(10), quantity: 3 };
  acme.upsert({ addonKey: 'ai', ...cancellation });
  const first = acme.schedule();
  acme.upsert({ addonKey: 'ai', ...cancellation });

  expect(acme.schedule()).toEqual(first);
  expect(first.bookings).toMatchObject([{ operation: 'cancel' }]);
});

test('a paid term that is paused when a booked trial begins comes back after it', () => {
  const acme = customer(ledger);
  acme.start('basic', { paidUntil: mar(1) });
  acme.change('pro', { at: jan(10), trial: true, trialDays: 5 });
  acme.pause({ at: jan(5) });
  ledger.now = jan(12);

  acme.resume({ at: jan(15) });
  expect(acme.cancel({ at: 'period_end' }).phases).toMatchObject([
    { key: 'pro', status: 'trial', endsAt: jan(15) },
    { key: 'basic', status: 'active', startsAt: jan(15), endsAt: mar(1) },
  ]);
});

test('a trial that outlasts the term it covered is the one that is renewed late', () => {
  const acme = customer(ledger);
  acme.start(undefined, { addonKey: 'ai', paidUntil: jan(10) });
  acme.change(undefined, { addonKey: 'ai', at: jan(8), trial: true, trialDays: 20 });
  ledger.now = feb(20);

  expect(acme.renew({ addonKey: 'ai', paidUntil: mar(1) }).phases).toMatchObject([{ status: 'active' }]);
});

test('an upsert books a term to follow a trial that is booked for the end of the present one', () => {
  const acme = customer(ledger);
  acme.start('basic', { paidUntil: jan(10) });
  acme.change('pro', { at: 'period_end', trial: true, trialDays: 5 });
  acme.upsert({ packageKey: 'basic', startsAt: jan(15), endsAt: mar(1), status });

  expect(acme.schedule().phases).toMatchObject([{ key: 'basic' }, { key: 'pro' }, { key: 'basic', startsAt: jan(15) }]);
});

test('a booked trial that covers nothing can be bought to any end', () => {
  const acme = customer(ledger);
  acme.start('basic', { paidUntil: mar(1) });
  acme.upsert({ packageKey: 'pro', status: 'trial', startsAt: jan(10), endsAt: jan(15) });

  const { phases } = acme.renew({ packageKey: 'pro', paidUntil: jan(25) });
  expect(phases.at(-1)).toMatchObject({ key: 'pro', status: 'active', endsAt: jan(25) });
});

test('an upsert makes a trial of a term whose trial ended while it was paused', () => {
  const acme = customer(ledger);
  acme.start(undefined, { addonKey: 'ai', trial: true, trialDays: 5, paidUntil: mar(1) });
  acme.pause({ addonKey: 'ai' });
  ledger.now = jan(10);

  expect(acme.upsert({ addonKey: 'ai', status: 'trial' })).toMatchObject({ status: 'trial' });
});

test('repeating an upsert that ended a term leaves the booked term of that product', () => {
  const acme = customer(ledger);
  acme.upsert({ addonKey: 'ai', status });
  acme.change(undefined, { addonKey: 'ai', at: jan(20), paidUntil: mar(1) });
  ledger.now = jan(10);
  const window = { startsAt: jan(1), endsAt: jan(9) };
  acme.upsert({ addonKey: 'ai', status, ...window });
  const first = acme.schedule();
  acme.upsert({ addonKey: 'ai', status, ...window });

  expect(acme.schedule()).toEqual(first);
  expect(first.phases).toMatchObject([{ startsAt: jan(20), endsAt: mar(1) }]);
});

test('a pause that names no package and is sent twice leaves the booked package alone', () => {
  const acme = customer(ledger);
  acme.start('pro', { at: jan(20) });
  acme.upsert({ packageKey: 'basic', status: 'active' });
  for (const _ of ['once', 'again']) acme.upsert({ status: 'paused', endsAt: mar(1) });
  expect(acme.schedule().phases).toMatchObject([
    { key: 'basic', status: 'paused' },
    { key: 'pro', status: 'active', startsAt: jan(20) },
  ]);
});

test('a new window that ends with the grace of the term before it is paid to that end', () => {
  const acme = customer(ledger);
  ledger.patch('package', 'pro', { graceDays: 5 });
  acme.start('pro', { paidUntil: jan(20) });
  acme.cancel();
  acme.upsert({ packageKey: 'pro', startsAt: jan(20), endsAt: jan(25), status });

  expect(acme.schedule().phases).toMatchObject([{ startsAt: jan(20), paidUntil: jan(25) }]);
});

test.each([
  ['upsert', { status: 'active', endsAt: feb(20) }],
  ['renew', { paidUntil: feb(20) }],
])('a term that the billing sync expired before its start keeps that start in a late %s', (name, body) => {
  const mapping = { provider: 'stripe', providerProductId: 'paid', providerPriceId: null };
  const billingProducts = [{ ...mapping, entityType: 'package', entityKey: 'paid', isActive: true }];
  ledger.create('package', { key: 'paid', billingProducts });
  const acme = customer(ledger);
  acme.upsert({ packageKey: 'paid', status: 'paused', startsAt: jan(20), externalReference: 'sub_1' });
  ledger.now = jan(10);
  const items = [{ priceId: 'price_paid', productId: 'paid', quantity: 1, periodEnd: jan(1) }];
  acme.sync([{ id: 'sub_1', createdAt: jan(1), state: 'active', cancelsAt: null, items }]);
  expect(acme.rows().paid.status).toBe('expired');

  acme[name]({ packageKey: 'paid', ...body });
  expect(acme.phases()).toEqual([['paid', jan(20), feb(20)]]);
  expect(acme.entitlements().basePackage).toBeNull();
});

test('repeating a dated cancellation that sends the end of the grace pays for no more time', () => {
  ledger.patch('package', 'pro', { graceDays: 5 });
  const acme = customer(ledger);
  acme.start('pro', { paidUntil: jan(10) });
  const cancellation = { status: 'cancelled', startsAt: jan(10), endsAt: jan(15) };
  acme.upsert(cancellation);
  const first = acme.schedule();
  acme.upsert(cancellation);

  expect(acme.schedule()).toEqual(first);
  expect(first.phases).toMatchObject([{ paidUntil: jan(10), endsAt: jan(10) }]);
});

test('a trial that ran out as its slot was cancelled cannot be renewed late', () => {
  const acme = customer(ledger);
  acme.start('basic', { paidUntil: feb(1) });
  acme.change('pro', { at: jan(5), trial: true, trialDays: 5 });
  acme.cancel({ at: jan(10) });
  ledger.now = jan(11);

  acme.refuse('renew', { packageKey: 'pro', paidUntil: mar(1) }, 409, /cancelled/);
});

test('a cancellation that will find its slot empty is listed under the last package', () => {
  const acme = customer(ledger);
  acme.start('max');
  acme.change('basic', { at: jan(2), paidUntil: jan(20) });
  ledger.now = jan(2);
  acme.upsert({ packageKey: 'basic', status: 'paused', startsAt: jan(10) });
  acme.cancel({ at: feb(1) });

  expect(acme.resume({ at: jan(15) }).bookings.at(-1)).toMatchObject({ operation: 'cancel', key: 'basic' });
});
