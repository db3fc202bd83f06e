import { expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import { apr, feb, jan, mar } from '../support/stories.ts';

const ledger = useLedger();
const monthly = { priceMinor: 10, currency: 'USD', billingInterval: 'monthly' };

function tryingMax() {
  const acme = customer(ledger);
  acme.start('pro', { paidUntil: feb(1) });
  acme.change('max', { trial: true });
  return acme;
}

test('a trial is active afterwards only if something was bought', () => {
  const [bare, bought] = [customer(ledger), customer(ledger)];
  bare.start('max', { trial: true });
  expect(bare.phases()).toEqual([['max trial', jan(10), jan(17)]]);
  bare.refuse('change', { packageKey: 'pro' }, 400, /is a trial/);
  bought.start('max', { trial: true, trialDays: 5, periods: 1 });
  expect(bought.phases()).toEqual([
    ['max trial', jan(10), jan(15)],
    ['max', jan(15), feb(15)],
  ]);
  bare.renew({ periods: 1 });
  expect(bare.phases()).toEqual([
    ['max trial', jan(10), jan(17)],
    ['max', jan(17), feb(17)],
  ]);
  ledger.now = jan(17);
  expect(bare.schedule()).toMatchObject({ phases: [{ status: 'active' }], entitlementVersion: 4 });
});

test('a trial taken by change gives way to the term that it covered', () => {
  const acme = tryingMax();
  acme.renew({ packageKey: 'pro', periods: 1 });
  acme.cancel({ at: 'period_end' });
  expect(acme.phases()).toEqual([
    ['max trial', jan(10), jan(17)],
    ['pro', jan(17), mar(1)],
  ]);
  ledger.now = jan(17);
  expect(acme.entitlements()).toMatchObject({ basePackage: 'pro', entitlementVersion: 6 });
});

test('the tried package cannot be bought to an earlier end than the covered one', () => {
  const acme = tryingMax();
  for (const operation of ['renew', 'change']) {
    acme.refuse(operation, { packageKey: 'max', paidUntil: jan(25) }, 409, /pro is paid until/);
  }
  acme.refuse('change', { packageKey: 'pro', paidUntil: jan(25) }, 409, /pro is paid until/);
  acme.renew({ packageKey: 'max', paidUntil: feb(1) });
  expect(acme.phases()).toEqual([
    ['max trial', jan(10), jan(17)],
    ['max', jan(17), feb(1)],
  ]);
});

test('a product is tried once, and a trial that was withdrawn does not count', () => {
  const acme = customer(ledger);
  const trial = { addonKey: 'ai', trial: true };
  acme.start(undefined, { ...trial, at: feb(1) });
  acme.withdraw({ addonKey: 'ai' });
  acme.start(undefined, trial);
  acme.change(undefined, { addonKey: 'ai', periods: 1 });
  acme.cancel({ addonKey: 'ai' });
  acme.refuse('start', trial, 409, /allowRepeatTrial/);
  acme.start(undefined, { ...trial, allowRepeatTrial: true });
  expect(acme.phases()).toEqual([['ai trial', jan(10), jan(24)]]);
});

test('grace is fixed when a term is sold or renewed, and a trial or a cancellation has none', () => {
  const addon = ledger.create('addon', { key: 'extra', ...monthly, graceDays: 3, trialDays: 5 });
  const sale = { addonKey: addon.key, paidUntil: feb(1) };
  const [acme, cancelled, trying] = [customer(ledger), customer(ledger), customer(ledger)];
  for (const company of [acme, cancelled]) company.start(undefined, sale);
  cancelled.cancel({ addonKey: addon.key, at: 'period_end' });
  trying.start(undefined, { addonKey: addon.key, trial: true });
  ledger.patch('addon', addon.key, { graceDays: 1 });
  const endOf = (company) => company.entitlements().addons[0].endsAt;
  expect([endOf(acme), endOf(cancelled), endOf(trying)]).toEqual([feb(4), feb(1), jan(15)]);

  ledger.now = feb(3);
  expect(acme.version()).toBe(2);
  acme.renew({ addonKey: addon.key, periods: 1 });
  expect(acme.phases()).toEqual([[addon.key, jan(10), mar(2)]]);
});

test('a late renewal brings a term back with its price and pins, for 30 days and not after a cancellation', () => {
  const plan = ledger.create('package', { key: 'plan', ...monthly, moduleKeys: ['ai'] });
  const [acme, tooLate, cancelled] = [customer(ledger), customer(ledger), customer(ledger)];
  for (const company of [acme, tooLate, cancelled]) company.start(plan.key, { paidUntil: feb(1) });
  cancelled.cancel({ at: 'period_end' });
  const withdrawnFromSale = { moduleKeys: [], applyTo: 'new_assignments', priceMinor: 20, isActive: false };
  ledger.patch('package', plan.key, withdrawnFromSale);

  ledger.now = mar(2);
  cancelled.refuse('renew', { periods: 2 }, 409, /is cancelled/);
  acme.refuse('renew', { periods: 1 }, 409, /already passed/);
  expect(acme.renew({ periods: 2 }).phases).toMatchObject([{ startsAt: mar(2), endsAt: apr(1), price: monthly }]);
  expect(acme.entitlements().enabledModules).toEqual(['ai']);
  ledger.now = mar(3);
  tooLate.refuse('renew', { periods: 2 }, 409, /more than 30 days/);
});

test("a term keeps its region's price, and a new term inherits nothing", () => {
  const regionPricing = [{ region: 'Europe', currency: 'EUR', priceMinor: 9.5 }];
  const plan = ledger.create('package', { key: 'plan', ...monthly, regionPricing, moduleKeys: ['ai'] });
  const acme = customer(ledger);
  acme.start(plan.key, { region: 'EUROPE', periods: 1, quantity: 4, externalReference: 'sub_1' });
  ledger.patch('package', plan.key, {
    priceMinor: 20,
    regionPricing: [],
    moduleKeys: [],
    applyTo: 'new_assignments',
  });
  expect(acme.renew({ periods: 1 }).phases[0].price).toEqual({ ...monthly, currency: 'EUR', priceMinor: 9.5 });
  acme.cancel();
  acme.start(plan.key, { region: 'Europe' });
  expect(acme.rows().plan).toMatchObject({
    quantity: 1,
    endsAt: null,
    externalReference: null,
    price: { priceMinor: 20 },
  });
  expect(acme.entitlements().enabledModules).toEqual([]);
});
