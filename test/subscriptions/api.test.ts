import { expect, test } from 'vitest';
import { countStatements } from '../support/statements.ts';
import { apr, customer, feb, jan, mar, useStories } from '../support/stories.ts';

// The rules are tested in memory, in the files beside this one. These tests need the routes or the database.

const core = useStories();
const status = 'active';

async function onPro(term) {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1), ...term });
  return acme;
}

test('an operation answers with the schedule, and a dry run with the same', async () => {
  const acme = await onPro({ quantity: 10, externalReference: 'sub_1' });
  const body = { packageKey: 'basic', at: 'period_end', paidUntil: null, quantity: 2 };
  const booked = {
    ...{ id: expect.any(String), operation: 'change', at: feb(1), kind: 'package', key: 'basic' },
    ...{ quantity: 2, paidUntil: null, endsAt: null, price: null },
  };
  const expected = {
    companyId: acme.id,
    phases: [
      {
        kind: 'package',
        key: 'pro',
        status: 'active',
        quantity: 10,
        startsAt: jan(10),
        endsAt: feb(1),
        paidUntil: feb(1),
        price: { priceMinor: 199, currency: 'USD', billingInterval: 'monthly' },
        region: null,
      },
      {
        kind: 'package',
        key: 'basic',
        status: 'active',
        quantity: 2,
        startsAt: feb(1),
        endsAt: null,
        paidUntil: null,
        price: null,
        region: null,
      },
    ],
    bookings: [{ ...booked, author: 'internal', reason: null }],
  };
  const effects = { at: feb(1), modulesGained: [], modulesLost: ['finance'], limitsChanged: [], warnings: [] };
  const outcome = { ...expected, withdrawn: [], restored: [], effects };
  await acme.expectNoChange(async () => {
    expect(await core.post(`${acme.path}/subscription/change?dryRun=true`, body)).toEqual({
      ...outcome,
      entitlementVersion: 2,
    });
  });
  await acme.refuse('change', { ...body, expectedVersion: 1 }, 409, /version is now 2/);
  expect(await acme.change('basic', body)).toEqual({ ...outcome, entitlementVersion: 3 });
  expect(await acme.schedule()).toEqual({ ...expected, entitlementVersion: 3 });
  await acme.expectNoChange(() => acme.change('basic', body));
  expect(await core.as('auth').get(`${acme.path}/subscription-summary`)).toMatchObject({
    bookings: [booked],
    items: [{ quantity: 10, paidUntil: feb(1), soldPrice: { priceMinor: 199 }, externalReference: 'sub_1' }],
  });
});

test.each([
  ['start', { packageKey: 'pro', addonKey: 'ai' }, 400, 'packageKey cannot be sent with addonKey'],
  ['start', { addonKey: 'ai', periods: 1, paidUntil: null }, 400, 'periods cannot be sent with paidUntil'],
  ['renew', { paidUntil: '' }, 400, /^paidUntil is blank/],
  ['cancel', { addonKey: ' ' }, 400, 'addonKey is required'],
  ['cancel', { at: 'tomorrow' }, 400, 'at must be now, period_end or an ISO 8601 time'],
  ['withdraw', { bookingId: null }, 400, 'bookingId cannot be null'],
  ['start', { addonKey: 'nope' }, 404, 'addon not found'],
])('%s with %j is refused, and says why', async (...refusal) => {
  await (await onPro()).refuse(...refusal);
});

test('history says what was booked, withdrawn and carried out, and by whom', async () => {
  const acme = await onPro();
  const as = (actor, operation, body) =>
    core.post(`${acme.path}/subscription/${operation}`, body, { 'x-actor-id': actor });
  const firstBooking = ({ bookings: [{ id, operation, at, kind, key }] }) => ({ id, operation, at, kind, key });
  const cancel = firstBooking(await as('sales', 'cancel', { at: 'period_end' }));
  const pause = firstBooking(await as('support', 'pause', { at: jan(20), reason: 'Closed' }));
  await as('billing', 'withdraw', { bookingId: cancel.id });
  await core.clock.set(jan(25));
  expect((await core.history(acme.id)).slice(0, 4).reverse()).toMatchObject([
    { changedBy: 'sales', entitlementVersion: 3, payload: { operation: 'cancel', booked: [cancel] } },
    { changedBy: 'support', entitlementVersion: 4, payload: { booked: [pause] } },
    { changedBy: 'billing', entitlementVersion: 5, payload: { withdrawn: [cancel] } },
    {
      changeType: 'basic_deactivated',
      changedBy: 'support',
      source: 'system',
      reason: 'Closed',
      createdAt: jan(20),
      payload: { carriedOut: [pause] },
    },
  ]);
});

test('a page of schedules takes as many statements as one', async () => {
  const displayName = crypto.randomUUID();
  for (let count = 0; count < 10; count++) {
    const acme = await onPro();
    await acme.change('max', { at: 'period_end', periods: 1 });
    await core.patch(acme.path, { displayName });
  }
  const fields =
    'schedule { phases { product { name } } bookings { key } } subscriptionSummary { bookings { id } items { quantity } }';
  const statements = (first) =>
    countStatements(core, () =>
      core.query(`{ companies(first: ${first}, search: "${displayName}") { nodes { ${fields} } } }`),
    );
  expect([await statements(1), await statements(10)]).toEqual([3, 3]);
});

test('a package can be left and come back, and keeps its one row', async () => {
  const acme = await customer(core);
  await acme.upsert({ packageKey: 'pro', status, startsAt: jan(1), endsAt: null });
  await acme.upsert({ packageKey: 'basic', status, startsAt: feb(1), endsAt: mar(1) });
  const comeBack = () => acme.upsert({ packageKey: 'pro', status, startsAt: mar(1), endsAt: apr(1) });
  await comeBack();
  await acme.expectPhases(['pro', jan(1), feb(1)], ['basic', feb(1), mar(1)], ['pro', mar(1), apr(1)]);
  await acme.expectNoChange(comeBack);
  const { items } = await core.get(`/ending-terms?from=${apr(1)}&to=${apr(2)}`);
  expect(items).toContainEqual(expect.objectContaining({ companyId: acme.id, key: 'pro', startsAt: mar(1) }));

  const rows = async () =>
    (await core.query(`{ company(id: "${acme.id}") { subscriptions { id startsAt } } }`)).company.subscriptions;
  const [, { id }] = await rows();
  await core.clock.set(feb(1));
  expect((await rows())[1]).toEqual({ id, startsAt: mar(1) });
  await core.clock.set(mar(1));
  expect((await acme.entitlements()).basePackage).toBe('pro');
});

test('a repair takes up edits by hand to terms that operations made', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('basic', { at: 'period_end', paidUntil: null });
  await core.sql(
    `update company_subscriptions set starts_at = coalesce(nullif(starts_at, $2), $3), ends_at = ends_at + interval '28 days'
     where company_id = $1`,
    [acme.id, feb(1), mar(1)],
  );
  await core.post(`${acme.path}/entitlements/repair`);
  expect(await acme.schedule()).toMatchObject({
    phases: [
      { key: 'pro', paidUntil: mar(1), endsAt: mar(1), price: { priceMinor: 199 } },
      { key: 'basic', startsAt: mar(1) },
    ],
    bookings: [{ at: mar(1) }],
  });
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

test('a term that a trial covers is explained as scheduled, and a bought trial is summarised as active', async () => {
  const [acme, bought] = [await onPro(), await customer(core)];
  await acme.change('max', { trial: true });
  const { modules } = await core.get(`${acme.path}/entitlements/explain?moduleKey=finance`);
  expect(modules).toMatchObject([{ reason: 'scheduled', startsAt: jan(17) }]);
  await bought.start('max', { trial: true });
  await bought.renew({ periods: 1 });
  await core.clock.set(jan(17));
  expect(await core.get(`${bought.path}/subscription-summary`)).toMatchObject({
    status: 'active',
    entitlementVersion: 4,
  });
});
