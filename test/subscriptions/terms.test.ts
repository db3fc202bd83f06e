import { expect, test } from 'vitest';
import { apr, customer, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();
const monthly = { priceMinor: 10, currency: 'USD', billingInterval: 'monthly' };

async function tryingMax() {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('max', { trial: true });
  return acme;
}

test('a trial is active afterwards only if something was bought', async () => {
  const [bare, bought] = [await customer(core), await customer(core)];
  await bare.start('max', { trial: true });
  await bare.expectPhases(['max trial', jan(10), jan(17)]);
  await bare.refuse('change', { packageKey: 'pro' }, 400, /is a trial/);
  await bought.start('max', { trial: true, trialDays: 5, periods: 1 });
  await bought.expectPhases(['max trial', jan(10), jan(15)], ['max', jan(15), feb(15)]);
  await bare.renew({ periods: 1 });
  await bare.expectPhases(['max trial', jan(10), jan(17)], ['max', jan(17), feb(17)]);
  await core.clock.set(jan(17));
  expect(await core.get(`${bare.path}/subscription-summary`)).toMatchObject({
    status: 'active',
    entitlementVersion: 4,
  });
});

test('a trial taken by change gives way to the term that it covered', async () => {
  const acme = await tryingMax();
  await acme.renew({ packageKey: 'pro', periods: 1 });
  await acme.cancel({ at: 'period_end' });
  await acme.expectPhases(['max trial', jan(10), jan(17)], ['pro', jan(17), mar(1)]);
  const { modules } = await core.get(`${acme.path}/entitlements/explain?moduleKey=finance`);
  expect(modules).toMatchObject([{ reason: 'scheduled', startsAt: jan(17) }]);
  await core.clock.set(jan(17));
  expect(await acme.entitlements()).toMatchObject({ basePackage: 'pro', entitlementVersion: 6 });
});

test('the tried package cannot be bought to an earlier end than the covered one', async () => {
  const acme = await tryingMax();
  for (const operation of ['renew', 'change']) {
    await acme.refuse(operation, { packageKey: 'max', paidUntil: jan(25) }, 409, /pro is paid until/);
  }
  await acme.refuse('change', { packageKey: 'pro', paidUntil: jan(25) }, 409, /pro is paid until/);
  await acme.renew({ packageKey: 'max', paidUntil: feb(1) });
  await acme.expectPhases(['max trial', jan(10), jan(17)], ['max', jan(17), feb(1)]);
});

test('a product is tried once, and a trial that was withdrawn does not count', async () => {
  const acme = await customer(core);
  const trial = { addonKey: 'ai', trial: true };
  await acme.start(undefined, { ...trial, at: feb(1) });
  await acme.withdraw({ addonKey: 'ai' });
  await acme.start(undefined, trial);
  await acme.change(undefined, { addonKey: 'ai', periods: 1 });
  await acme.cancel({ addonKey: 'ai' });
  await acme.refuse('start', trial, 409, /allowRepeatTrial/);
  await acme.start(undefined, { ...trial, allowRepeatTrial: true });
  await acme.expectPhases(['ai trial', jan(10), jan(24)]);
});

test('grace is fixed when a term is sold or renewed, and a trial or a cancellation has none', async () => {
  const addon = await core.create('addon', { ...monthly, graceDays: 3, trialDays: 5 });
  const sale = { addonKey: addon.key, paidUntil: feb(1) };
  const [acme, cancelled, trying] = [await customer(core), await customer(core), await customer(core)];
  for (const company of [acme, cancelled]) await company.start(undefined, sale);
  await cancelled.cancel({ addonKey: addon.key, at: 'period_end' });
  await trying.start(undefined, { addonKey: addon.key, trial: true });
  await core.patch(`/catalog/addons/${addon.id}`, { graceDays: 1 });
  const endOf = async (company) => (await company.entitlements()).addons[0].endsAt;
  expect([await endOf(acme), await endOf(cancelled), await endOf(trying)]).toEqual([feb(4), feb(1), jan(15)]);

  await core.clock.set(feb(3));
  expect(await acme.version()).toBe(2);
  await acme.renew({ addonKey: addon.key, periods: 1 });
  await acme.expectPhases([addon.key, jan(10), mar(2)]);
});

test('a late renewal brings a term back with its price and pins, for 30 days and not after a cancellation', async () => {
  const plan = await core.create('package', { ...monthly, moduleKeys: ['ai'] });
  const [acme, tooLate, cancelled] = [await customer(core), await customer(core), await customer(core)];
  for (const company of [acme, tooLate, cancelled]) await company.start(plan.key, { paidUntil: feb(1) });
  await cancelled.cancel({ at: 'period_end' });
  const withdrawnFromSale = { moduleKeys: [], applyTo: 'new_assignments', priceMinor: 20, isActive: false };
  await core.patch(`/catalog/packages/${plan.id}`, withdrawnFromSale);

  await core.clock.set(mar(2));
  await cancelled.refuse('renew', { periods: 2 }, 409, /is cancelled/);
  await acme.refuse('renew', { periods: 1 }, 409, /already passed/);
  expect((await acme.renew({ periods: 2 })).phases).toMatchObject([
    { startsAt: mar(2), endsAt: apr(1), price: monthly },
  ]);
  expect((await acme.entitlements()).enabledModules).toEqual(['ai']);
  await core.clock.set(mar(3));
  await tooLate.refuse('renew', { periods: 2 }, 409, /more than 30 days/);
});

test("a term keeps its region's price, and a new term inherits nothing", async () => {
  const regionPricing = [{ region: 'Europe', currency: 'EUR', priceMinor: 9.5 }];
  const plan = await core.create('package', { ...monthly, regionPricing, moduleKeys: ['ai'] });
  const acme = await customer(core);
  await acme.start(plan.key, { region: 'EUROPE', periods: 1, quantity: 4, externalReference: 'sub_1' });
  await core.patch(`/catalog/packages/${plan.id}`, {
    priceMinor: 20,
    regionPricing: [],
    moduleKeys: [],
    applyTo: 'new_assignments',
  });
  expect((await acme.renew({ periods: 1 })).phases[0].price).toEqual({ ...monthly, currency: 'EUR', priceMinor: 9.5 });
  await acme.cancel();
  await acme.start(plan.key, { region: 'Europe' });
  const { items } = await core.get(`${acme.path}/subscription-summary`);
  expect(items).toMatchObject([{ quantity: 1, endsAt: null, externalReference: null, soldPrice: { priceMinor: 20 } }]);
  expect((await acme.entitlements()).enabledModules).toEqual([]);
});

test("a product's second term is pinned like its first, and keeps a module from being deleted", async () => {
  const module = await core.create('module');
  const plan = await core.create('package', { moduleKeys: [module.key] });
  const acme = await customer(core);
  await acme.start(plan.key, { paidUntil: feb(1) });
  await acme.change(plan.key, { at: 'period_end', paidUntil: null });
  await core.patch(`/catalog/packages/${plan.id}`, { moduleKeys: [], applyTo: 'new_assignments' });
  await core.sql('update company_subscriptions set pinned_module_keys = null where company_id = $1', [acme.id]);
  await core.expectFailure('DELETE', `/catalog/modules/${module.id}`, undefined, 409, /earlier mapping/);
  await core.clock.set(feb(1));
  expect(await acme.entitlements()).toMatchObject({ enabledModules: [module.key], entitlementVersion: 4 });
});
