import { expect, test } from 'vitest';
import { deliver, differencesOf, FEBRUARY, JANUARY, payer, updated, useBilling } from '../support/billing.ts';
import { event, item, seconds } from '../support/fake-stripe.ts';
import { customer, dec, feb, jan, mar } from '../support/stories.ts';

const world = useBilling();
const { core } = world;

const signUp = () => customer(core, { createdSource: 'self_serve' });
const companyOf = async ({ path }) => (await core.get(path)).company;

function checkOut({ id }, { id: subscription, customer }) {
  return event(
    'checkout.session.completed',
    world.stripe.checkout({ client_reference_id: id, customer, subscription }),
  );
}

test('a checkout whose payment is pending links the company, and gives nothing yet', async () => {
  const { stripe } = world;
  const acme = await signUp();
  const subscription = stripe.subscribe(stripe.customer(), [item('pro', JANUARY)], { status: 'incomplete' });
  await deliver(core, checkOut(acme, subscription));
  await acme.expectPhases();
  expect(await companyOf(acme)).toMatchObject({ status: 'pending_payment', stripeCustomerId: subscription.customer });

  subscription.status = 'active';
  await deliver(core, event('invoice.paid', { customer: subscription.customer }));
  expect(await companyOf(acme)).toMatchObject({ status: 'active', isActive: true });
  expect(await acme.entitlements()).toMatchObject({ basePackage: 'pro', entitlementVersion: 2 });
});

test("the subscription's event may come before the checkout's", async () => {
  const { stripe } = world;
  const acme = await signUp();
  const subscription = stripe.subscribe(stripe.customer(), [item('pro', JANUARY)]);
  await deliver(core, updated(subscription));
  expect(await differencesOf(core, subscription.customer)).toEqual(['unknown_customer']);
  await deliver(core, checkOut(acme, subscription));
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  expect(await differencesOf(core, subscription.customer)).toEqual([]);
});

test('a company is never relinked, and no status changes but pending payment', async () => {
  const { stripe } = world;
  const acme = await payer(world, { status: 'suspended' });
  const stranger = stripe.subscribe(stripe.customer(), [item('max', JANUARY)], { metadata: { companyId: acme.id } });
  await deliver(core, checkOut(acme, stranger));
  await acme.subscribe([item('pro', JANUARY)], { metadata: { companyId: 'not an id' } });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  expect(await companyOf(acme)).toMatchObject({ status: 'suspended', stripeCustomerId: acme.customerId });
  expect((await core.get(`/billing/differences?companyId=${acme.id}`)).items).toMatchObject([
    { kind: 'unknown_customer', cause: expect.stringContaining('has another customer') },
  ]);
});

test('of two customers that name one company at once, one gets it', async () => {
  const { stripe } = world;
  const acme = await signUp();
  const metadata = { companyId: acme.id };
  const rivals = ['pro', 'max'].map((key) => stripe.subscribe(stripe.customer(), [item(key, JANUARY)], { metadata }));
  await Promise.all(rivals.map((subscription) => deliver(core, updated(subscription))));
  const { stripeCustomerId } = await companyOf(acme);
  await acme.expectPhases([stripeCustomerId === rivals[0].customer ? 'pro' : 'max', jan(10), feb(4)]);
  expect(await acme.version()).toBe(2);
});

test('companies that share a customer each get what names them', async () => {
  const acme = await payer(world);
  const sister = await signUp();
  await acme.subscribe([item('pro', JANUARY)]);
  await acme.subscribe([item('max', JANUARY)], { metadata: { companyId: sister.id.toUpperCase() } });
  const unnamed = await acme.subscribe([item('ai', JANUARY)]);
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await sister.expectPhases(['max', jan(10), feb(4)]);
  expect(await acme.differences()).toEqual(['ambiguous_company']);
  await acme.alter(unnamed, { metadata: { companyId: acme.id } });
  await acme.expectPhases(['pro', jan(10), feb(4)], ['ai', jan(10), feb(4)]);
});

test('a slot that staff hold is theirs until it is handed over', async () => {
  const acme = await payer(world);
  await acme.start('max', { paidUntil: dec(1), source: 'billing_sync', externalReference: 'invoice-17' });
  await acme.change('basic', { at: 'period_end', paidUntil: null });
  await acme.start(undefined, { addonKey: 'finance' });
  await acme.expectNoChange(() => acme.subscribe([item('pro', JANUARY)]));
  expect(await acme.differences()).toEqual(['slot_held']);

  const version = await acme.version();
  const handedOver = { isChanged: true, phases: [{ key: 'pro' }, { key: 'finance' }], bookings: [], differences: [] };
  await acme.expectNoChange(async () => {
    expect(await acme.sync('?dryRun=true&force=true')).toMatchObject({ ...handedOver, entitlementVersion: version });
  });
  expect(await acme.differences()).toEqual(['slot_held']);
  expect(await acme.sync('', { force: true })).toMatchObject({ ...handedOver, entitlementVersion: version + 1 });
  expect(await acme.differences()).toEqual([]);
});

test("what is paid for follows on when staff's term ends", async () => {
  const acme = await payer(world);
  await acme.start('max', { paidUntil: jan(20) });
  await acme.subscribe([item('pro', JANUARY)]);
  await core.clock.set(jan(20));
  await expect.poll(acme.phases).toEqual([['pro', jan(20), feb(4)]]);
});

test('a subscription that names a company of another customer stays with its own, and says so', async () => {
  const [acme, other] = [await payer(world), await payer(world)];
  await acme.subscribe([item('pro', JANUARY)], { metadata: { companyId: other.id } });
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await other.expectPhases();
  expect(await acme.differences()).toEqual(['ambiguous_company']);
});

test("staff's trial gives way to a purchase, unless it covers a term that staff sold", async () => {
  const [acme, other] = [await payer(world), await payer(world)];
  await acme.start('max', { trial: true });
  await acme.subscribe([item('pro', JANUARY)]);
  await acme.expectPhases(['pro', jan(10), feb(4)]);

  await other.start('basic', { paidUntil: dec(1) });
  await other.change('max', { trial: true });
  await other.expectNoChange(() => other.subscribe([item('pro', JANUARY)]));
  expect(await other.differences()).toEqual(['slot_held']);
});

test('a trial that staff give on top of a synced term runs its days', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await core.clock.set(jan(30));
  await acme.change('max', { trial: true });
  await acme.expectNoChange(acme.sync);
  await acme.alter(subscription, { items: [item('pro', FEBRUARY)] });
  await acme.expectPhases(['max trial', jan(30), feb(6)], ['pro', feb(6), mar(4)]);
  await acme.alter(subscription, { cancel_at: seconds(feb(2)) });
  await acme.expectPhases(['max trial', jan(30), feb(6)]);
  await acme.expectNoChange(acme.sync);
  await acme.alter(subscription, { status: 'canceled' });
  await acme.expectPhases(['max trial', jan(30), feb(6)]);
});

test('a later term that staff have sold outlives the subscription', async () => {
  const acme = await payer(world);
  const subscription = await acme.subscribe([item('pro', JANUARY)]);
  await acme.change('max', { at: 'period_end', paidUntil: dec(1) });
  await acme.alter(subscription, { cancel_at: seconds(feb(1)) });
  await acme.expectPhases(['pro', jan(10), feb(1)], ['max', feb(1), dec(1)]);
  await acme.alter(subscription, { status: 'canceled' });
  await acme.expectPhases(['max', feb(1), dec(1)]);
});

test('an older row with the reference is taken over, and a gift after the end is left', async () => {
  const acme = await payer(world);
  const subscription = world.stripe.subscribe(acme.customerId, [item('pro', JANUARY)]);
  const sale = { packageKey: 'pro', status: 'active', source: 'admin' };
  await acme.upsert({ ...sale, startsAt: jan(1), externalReference: subscription.id });
  await acme.sync();
  await acme.expectPhases(['pro', jan(1), feb(4)]);
  await acme.alter(subscription, { status: 'canceled' });
  await acme.upsert({ ...sale, endsAt: dec(1) });
  await acme.expectNoChange(acme.sync);
  expect((await acme.entitlements()).basePackage).toBe('pro');
});

test("staff's changes to a synced term are undone by the next sync", async () => {
  const acme = await payer(world);
  await acme.subscribe([item('pro', JANUARY)]);
  await acme.change(undefined, { quantity: 9 });
  await acme.cancel({ at: jan(20) });
  await acme.sync();
  await acme.expectPhases(['pro', jan(10), feb(4)]);
  await core.expectFailure('POST', `${(await signUp()).path}/billing/sync`, {}, 409, /has no stripeCustomerId/);
});
