import { expect, test } from 'vitest';
import { deliver, FEBRUARY, JANUARY, payer, useBilling } from '../support/billing.ts';
import { uniqueKey } from '../support/client.ts';
import { event, item, seconds } from '../support/fake-stripe.ts';
import { apr, feb, jan, mar, named } from '../support/stories.ts';

const world = useBilling();
const { core } = world;

const sell = (entityType, entityKey, ids) => core.post('/catalog/billing-products', { entityType, entityKey, ...ids });

test('every item is a slot, with its quantity and price, in one bump', async () => {
  const acme = await payer(world);
  const yen = { currency: 'jpy', unit_amount: 500, recurring: { interval: 'year', interval_count: 1 } };
  const fraction = { currency: 'kwd', unit_amount: null, unit_amount_decimal: '12.5' };
  const { id } = await acme.subscribe([
    item('pro', JANUARY, { quantity: 5 }),
    item('ai', JANUARY, { quantity: undefined, price: fraction }),
    item('finance', [jan(1), apr(1)], { price: yen }),
  ]);
  await acme.expectPhases(['pro x5', jan(10), feb(4)], ['ai', jan(10), feb(4)], ['finance', jan(10), apr(4)]);
  expect(await acme.schedule()).toMatchObject({
    entitlementVersion: 2,
    phases: [
      { paidUntil: feb(1), price: { priceMinor: 199, currency: 'USD', billingInterval: 'monthly' } },
      { price: { priceMinor: 0.0125, currency: 'KWD' } },
      { price: { priceMinor: 500, currency: 'JPY', billingInterval: 'yearly' } },
    ],
  });
  const { company } = await core.query(`{ company(id: "${acme.id}") { addons { source externalReference } } }`);
  expect(company.addons[0]).toEqual({ source: 'billing_sync', externalReference: id });
  await acme.expectNoChange(acme.sync);
});

test('the period is found in its old place, and lists are read to their last page', async () => {
  const { stripe } = world;
  const acme = await payer(world);
  const bare = { current_period_start: undefined, current_period_end: undefined };
  const period = { current_period_start: seconds(jan(1)), current_period_end: seconds(feb(1)) };
  stripe.pageSize = 1;
  const subscription = stripe.subscribe(
    acme.customerId,
    [item('pro', JANUARY, bare), item('ai', JANUARY, bare)],
    period,
  );
  await acme.subscribe([item('max', JANUARY)], { status: 'incomplete_expired' });
  await acme.expectPhases(['pro', jan(10), feb(4)], ['ai', jan(10), feb(4)]);

  await acme.expectNoChange(() => acme.alter(subscription, bare));
  expect(await acme.differences()).toEqual(['unknown_status']);
});

test('a trial has the grace, and becomes active as the same term', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)], {
    status: 'trialing',
    trial_end: seconds(jan(20)),
  });
  await acme.expectPhases(['pro trial', jan(10), jan(23)]);
  await core.clock.set(jan(21));
  await acme.alter(subscription, { status: 'active', items: [item('pro', [jan(20), feb(20)])] });
  await acme.expectPhases(['pro', jan(21), feb(23)]);
  expect((await core.history(acme.id)).map(({ changeType }) => changeType)).toEqual([
    'basic_updated',
    'basic_activated',
  ]);
});

test('a cancellation ends it exactly then, and can be undone', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)], { cancel_at: seconds(jan(25)) });
  await acme.expectPhases(['pro', jan(10), jan(25)]);
  await acme.expectNoChange(acme.sync);
  await acme.alter(subscription, { cancel_at: null });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await acme.alter(subscription, { cancel_at: seconds(feb(15)) });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await acme.alter(subscription, { cancel_at: null, cancel_at_period_end: true });
  expect(named((await acme.schedule()).bookings)).toEqual(['cancel pro']);
  await core.clock.set(feb(1));
  await acme.expectNoChange(acme.sync);
  await acme.expectPhases();
});

test('the grace of past_due does not start again in the next period, and a payment brings the term back', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await core.clock.set(feb(1));
  await acme.alter(subscription, { items: [item('pro', FEBRUARY)] });
  await acme.alter(subscription, { status: 'past_due' });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await core.clock.set(mar(1));
  await acme.alter(subscription, { items: [item('pro', [mar(1), apr(1)])] });
  await acme.expectPhases();
  await core.clock.set(mar(2));
  await acme.alter(subscription, { status: 'active' });
  await acme.expectPhases(['pro', mar(2), apr(4)]);
  await core.clock.set(apr(1));
  await acme.alter(subscription, { status: 'past_due', items: [item('pro', [apr(1), apr(30)])] });
  await acme.expectPhases(['pro', mar(2), apr(4)]);
});

test("a product's longer grace counts, and a holder keeps its pins through renewals and a late payment", async () => {
  const { id, key } = await core.create('package', {
    key: uniqueKey().replace('-', ''),
    graceDays: 7,
    moduleKeys: ['ai'],
  });
  await sell('package', key, { providerProductId: `prod_${key}` });
  const acme = await payer(world);
  const subscription = await acme.subscribe([item(key, JANUARY)]);
  await acme.expectPhases([key, jan(10), feb(8)]);
  await core.put(`/catalog/packages/${id}/modules`, { moduleKeys: ['basic'], applyTo: 'new_assignments' });
  await acme.alter(subscription, { items: [item(key, FEBRUARY)] });
  await core.clock.set(feb(10));
  await acme.alter(subscription, { status: 'past_due' });
  await acme.expectPhases();
  await acme.alter(subscription, { status: 'active' });
  expect((await acme.entitlements()).enabledModules).toEqual(['ai']);
});

test('an unmapped fee does not lengthen the grace, and a paid subscription beats a newer one in arrears', async () => {
  const acme = await payer(world);
  const overdue = await acme.subscribe([item('pro', JANUARY), item('fee', JANUARY)]);
  await acme.alter(overdue, { status: 'past_due' });
  await acme.expectPhases();

  await acme.subscribe([item('basic', JANUARY, { quantity: 50 }), item('basic-metered', JANUARY, { quantity: null })]);
  await acme.subscribe([item('max', [jan(10), feb(10)])], { status: 'past_due' });
  await acme.expectPhases(['basic x50', jan(10), feb(4)]);
});

test('a fee that was there all along does not keep a removed item, but a new unmapped price does', async () => {
  const acme = await payer(world);
  const [pro, ai, fee, gold] = ['pro', 'ai', 'fee', 'gold'].map((name) => item(name, JANUARY));
  const subscription = await acme.subscribe([pro, ai, fee]);
  await acme.alter(subscription, { items: [pro, fee] });
  await acme.alter(subscription, { items: [gold, fee] });
  await acme.sync();
  await acme.expectPhases(['pro', jan(10), feb(4)]);
});

test('paused is paused, and pause_collection is nothing', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await acme.expectNoChange(() => acme.alter(subscription, { pause_collection: { behavior: 'void' } }));
  await core.clock.set(jan(12));
  await acme.alter(subscription, { status: 'paused' });
  await core.clock.set(feb(10));
  await acme.expectPhases(['pro paused', jan(12), null]);
  await acme.expectNoChange(acme.sync);
  await acme.alter(subscription, { status: 'active', items: [item('pro', FEBRUARY)] });
  await acme.expectPhases(['pro', feb(10), mar(4)]);
});

test('a removed item, a subscription that is no longer listed and a deleted customer each end what they gave', async () => {
  const { stripe } = world;
  const acme = await payer(world);
  const first = await acme.subscribe([item('pro', JANUARY), item('ai', JANUARY)]);
  const second = await acme.subscribe([item('finance', JANUARY)]);
  await acme.alter(first, { items: [item('max', JANUARY, { quantity: 2 })] });
  await acme.expectPhases(['max x2', jan(10), feb(4)], ['finance', jan(10), feb(4)]);
  stripe.subscriptions.splice(stripe.subscriptions.indexOf(second), 1);
  await acme.sync();
  await acme.expectPhases(['max x2', jan(10), feb(4)]);
  await deliver(core, event('customer.deleted', stripe.deleteCustomer(acme.customerId)));
  await acme.expectPhases();
});

test('of two live subscriptions for a slot the newer counts, until it ends', async () => {
  const acme = await payer(world);
  await acme.subscribe([item('max', JANUARY)]);
  const newer = await acme.subscribe([item('pro', JANUARY)]);
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  expect(await acme.differences()).toEqual(['duplicate_subscription']);
  await acme.alter(newer, { status: 'paused' });
  await acme.expectPhases(['max', jan(10), feb(4)]);
  await acme.alter(newer, { status: 'canceled' });
  expect(await acme.differences()).toEqual([]);
});

test('an unmapped price, an unknown status and a missing customer neither give nor take', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await acme.expectNoChange(() => acme.alter(subscription, { items: [item('gold', FEBRUARY)] }));
  expect(await acme.differences()).toEqual(['unmapped_price']);
  await acme.expectNoChange(() => acme.alter(subscription, { status: 'frozen', items: [item('max', FEBRUARY)] }));
  expect(await acme.differences()).toEqual(['unknown_status']);
  await core.patch(acme.path, { stripeCustomerId: 'cus_typo/../x' });
  expect(await acme.sync()).toMatchObject({ isChanged: false, differences: [{ kind: 'missing_customer' }] });
});

test('a price beats a product, and what is paid for is given against the rules', async () => {
  const { key } = await core.create('package', { allowedAddons: [], requiresBasePackage: true, isActive: false });
  await sell('package', key, { providerProductId: 'prod_pro', providerPriceId: 'price_pro-special' });
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro-special', JANUARY), item('ai', JANUARY)]);
  await acme.expectPhases([key, jan(10), feb(4)], ['ai', jan(10), feb(4)]);
  await acme.alter(subscription, { items: [item('pro-yearly', JANUARY)] });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
});

test('billing products are checked, and go with their product', async () => {
  const { id, key } = await core.create('addon');
  const path = '/catalog/billing-products';
  const mapping = { entityType: 'addon', entityKey: key };
  await core.expectFailure('POST', path, mapping, 400, 'providerProductId or providerPriceId is required');
  const taken = { ...mapping, providerProductId: 'prod_pro' };
  await core.expectFailure('POST', path, taken, 409, 'the stripe product prod_pro already sells package pro');
  await core.expectFailure('POST', path, { ...taken, provider: 'paddle' }, 400, 'provider must be stripe');
  await core.expectFailure('POST', path, { ...taken, entityKey: 'none' }, 404, 'addon not found');

  const created = await core.post(path, { ...taken, provider: 'Stripe', providerPriceId: 'price_1' });
  await core.expectFailure('PATCH', `${path}/${created.id}`, { providerPriceId: null }, 409, /already sells/);
  expect(await core.patch(`${path}/${created.id}`, { ...created, providerPriceId: 'price_2' })).toEqual({
    ...taken,
    id: created.id,
    revision: 2,
    provider: 'stripe',
    providerPriceId: 'price_2',
  });
  await core.delete(`/catalog/addons/${id}`);
  expect(await core.sql('select from billing_products where id = $1', [created.id])).toEqual([]);
});
