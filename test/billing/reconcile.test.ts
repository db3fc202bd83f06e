import { expect, test } from 'vitest';
import { differencesOf, FEBRUARY, holdNext, JANUARY, payer, startBilling } from '../support/billing.ts';
import { startCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';
import { item } from '../support/fake-stripe.ts';
import { inLanes } from '../support/lanes.ts';
import { customer, feb, jan, mar } from '../support/stories.ts';

async function subscribers(world, count) {
  const companies = await inLanes(count, () => payer(world));
  return companies.map((acme) =>
    Object.assign(acme, { subscription: world.stripe.subscribe(acme.customerId, [item('basic', JANUARY)]) }),
  );
}

const inForce = async (core) =>
  (await core.query('{ companies(packageKey: "basic") { totalCount } }')).companies.totalCount;

test('it heals lost events from the lists alone, within the rate limit and through a 429', async () => {
  const world = await startBilling();
  const { core, stripe, reconcile } = world;
  await subscribers(world, 120);
  const unlinked = await customer(core, { createdSource: 'self_serve' });
  const { id, customer: customerId } = stripe.subscribe(stripe.customer(), [item('basic', JANUARY)]);
  stripe.checkout({ customer: customerId, subscription: id, client_reference_id: unlinked.id });
  stripe.subscribe(stripe.customer(), [item('basic', JANUARY)]);

  const preview = await reconcile('--dry-run');
  expect(preview.stdout).toContain(
    `${unlinked.id}: linked to ${customerId}, basic none to active, company activated\n`,
  );
  expect(preview.stdout).toContain('Customers: 122. Companies that would change: 121. Differences: 1.');
  expect([await inForce(core), (await core.get('/billing/differences')).total]).toEqual([0, 0]);

  Object.assign(stripe, {
    pageSize: 3,
    requests: [],
    intercept: () => (stripe.requests.length === 35 ? 429 : undefined),
  });
  expect(await reconcile()).toMatchObject({ code: 0, stderr: expect.stringContaining('subscriptions read') });
  expect([await inForce(core), (await core.get('/billing/differences')).total]).toEqual([121, 1]);
  // 41 pages, one of them twice, then the first again, and the checkouts.
  expect(stripe.requests.map(({ method }) => method)).toEqual(Array(44).fill('GET'));
  expect(stripe.requests[31].at - stripe.requests[6].at).toBeGreaterThan(1000);
  expect(await core.sql('select from billing_listings')).toEqual([]);
});

test('with the key of another account it ends nothing until it is forced', async () => {
  const world = await startBilling();
  const { core, stripe, reconcile } = world;
  const [kept] = await subscribers(world, 12);
  await reconcile();
  stripe.subscriptions = [Object.assign(kept.subscription, { items: [item('basic', FEBRUARY)] })];
  expect(await reconcile()).toMatchObject({ code: 1, stderr: expect.stringMatching(/11 of the 12 .* --force/) });
  expect(await inForce(core)).toBe(12);
  await kept.expectPhases(['basic', jan(10), mar(4)]);
  expect((await reconcile('--force')).code).toBe(0);
  expect(await inForce(core)).toBe(1);
});

test('it takes nothing from a company whose customer does not exist, and a refused run forgets no arrears', async () => {
  const world = await startBilling();
  const { core, stripe, reconcile } = world;
  const [mistyped, overdue] = await subscribers(world, 13);
  await overdue.alter(overdue.subscription, { status: 'past_due' });
  await mistyped.sync();
  await core.patch(mistyped.path, { stripeCustomerId: 'cus_typo' });
  await mistyped.expectNoChange(reconcile);
  expect(await differencesOf(core, 'cus_typo')).toEqual(['missing_customer']);

  const listed = stripe.subscriptions.splice(0);
  expect((await reconcile()).code).toBe(1);
  stripe.subscriptions = listed;
  await overdue.alter(overdue.subscription, { items: [item('basic', [jan(10), feb(10)])] });
  await overdue.expectPhases();
});

test('a list that cannot be read in full changes nothing', async () => {
  const world = await startBilling();
  const { core, stripe, reconcile } = world;
  await subscribers(world, 3);
  Object.assign(stripe, {
    pageSize: 2,
    intercept: (url) => (url.searchParams.has('starting_after') ? 403 : undefined),
  });
  expect(await reconcile()).toMatchObject({ code: 1, stderr: expect.stringContaining('Stripe answered 403') });
  expect(await inForce(core)).toBe(0);
});

test('what changes while it reads is not undone by its older pages', async () => {
  const world = await startBilling();
  const { stripe, reconcile } = world;
  const [cancelling, returning] = await subscribers(world, 2);
  await returning.sync();
  returning.subscription.status = 'canceled';
  const listing = holdNext(stripe, '/v1/subscriptions');
  const run = reconcile();
  await listing.asked;
  stripe.subscribe(returning.customerId, [item('basic', [jan(10), feb(10)])]);
  const checkouts = holdNext(stripe, '/v1/checkout');
  listing.release();
  await checkouts.asked;
  await cancelling.alter(cancelling.subscription, { status: 'canceled' });
  checkouts.release();
  expect((await run).code).toBe(0);
  await cancelling.expectPhases();
  await returning.expectPhases(['basic', jan(10), feb(13)]);
});

test('the worker runs it once a day, and it asks again after a customer that was missing', async () => {
  const world = await startBilling();
  const { core, stripe } = world;
  const [acme] = await subscribers(world, 1);
  const early = await payer(world, { stripeCustomerId: 'cus_later' });
  expect((await early.sync()).differences).toMatchObject([{ kind: 'missing_customer' }]);
  stripe.customer('cus_later');
  await core.clock.pass(DAY);
  const replicas = await Promise.all(
    [1, 2].map(() => startCore({ databaseUrl: core.databaseUrl, settings: stripe.settings })),
  );
  const runs = () => [core, ...replicas].flatMap(({ logs }) => logs.filter(({ msg }) => msg === 'reconciled'));
  await expect.poll(runs).toMatchObject([{ customers: 2, changedCompanies: 1, differences: 0 }]);
  await acme.expectPhases(['basic', jan(11), feb(4)]);
  expect(
    stripe.requests.filter(({ url }) => url.pathname === '/v1/checkout/sessions' && !url.searchParams.has('customer')),
  ).toHaveLength(1);
  expect(await core.sql('select due_at from billing_reconciliations')).toEqual([{ due_at: new Date(jan(12)) }]);
});
