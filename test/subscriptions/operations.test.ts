import { expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { countStatements } from '../support/statements.ts';
import { apr, customer, feb, jan, mar, named, useStories } from '../support/stories.ts';

const core = useStories();

async function onPro(term) {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1), ...term });
  return acme;
}

test('an operation answers with the schedule, and a dry run with the same', async () => {
  const acme = await onPro({ quantity: 10, externalReference: 'sub_1' });
  const body = { packageKey: 'basic', at: 'period_end', paidUntil: null, quantity: 2 };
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
      },
    ],
    bookings: [{ id: expect.any(String), operation: 'change', at: feb(1), kind: 'package', key: 'basic' }],
  };
  await acme.expectNoChange(async () => {
    expect(await core.post(`${acme.path}/subscription/change?dryRun=true`, body)).toEqual({
      ...expected,
      entitlementVersion: 2,
      withdrawn: [],
    });
  });
  await acme.refuse('change', { ...body, expectedVersion: 1 }, 409, /version is now 2/);
  expect(await acme.change('basic', body)).toEqual({ ...expected, entitlementVersion: 3, withdrawn: [] });
  expect(await acme.schedule()).toEqual({ ...expected, entitlementVersion: 3 });
  await acme.expectNoChange(() => acme.change('basic', body));
  expect(await core.as('auth').get(`${acme.path}/subscription-summary`)).toMatchObject({
    bookings: expected.bookings,
    items: [{ quantity: 10, paidUntil: feb(1), soldPrice: { priceMinor: 199 }, externalReference: 'sub_1' }],
  });
});

test('an upgrade withdraws a booked downgrade, and keeps the quantity and the paid end', async () => {
  const acme = await onPro({ quantity: 10 });
  await acme.change('basic', { at: 'period_end', paidUntil: null });
  expect(named((await acme.change('max')).withdrawn)).toEqual(['change basic']);
  await acme.expectPhases(['max x10', jan(10), feb(1)]);
});

test('start needs an empty slot, change a term in force, and nothing is open by accident', async () => {
  const acme = await customer(core);
  await acme.refuse('change', { packageKey: 'pro' }, 409, /use start/);
  await acme.refuse('start', { packageKey: 'pro', at: 'period_end' }, 409, /no period_end/);
  await acme.start('pro', { at: jan(1) });
  await acme.expectPhases(['pro', jan(10), null]);
  await acme.refuse('start', { packageKey: 'max' }, 409, /use change/);
  await acme.refuse('change', { packageKey: 'max' }, 400, /^paidUntil .* open-ended/);
  await acme.refuse('cancel', { at: 'period_end' }, 409, /open-ended/);
  await acme.refuse('renew', { periods: 1 }, 409, /open-ended/);
  await acme.change('max', { paidUntil: feb(1) });
  await acme.refuse('change', { packageKey: 'pro', at: 'period_end' }, 400, /^paidUntil/);
  await acme.refuse('change', { quantity: 2, at: feb(2) }, 409, /not held/);
});

test.each([
  ['start', {}, 400, 'packageKey or addonKey is required'],
  ['start', { packageKey: 'pro', addonKey: 'ai' }, 400, 'packageKey cannot be sent with addonKey'],
  ['start', { addonKey: 'nope' }, 404, 'addon not found'],
  ['start', { addonKey: 'ai', periods: 1, paidUntil: null }, 400, 'periods cannot be sent with paidUntil'],
  ['start', { addonKey: 'venue', periods: 1 }, 400, /billingInterval/],
  ['start', { addonKey: 'venue', trial: true }, 400, /^trialDays is required/],
  ['start', { addonKey: 'ai', paidUntil: jan(9) }, 409, /already passed/],
  ['start', { addonKey: 'ai', at: mar(1), paidUntil: feb(1) }, 400, /^paidUntil must be after/],
  ['change', {}, 400, 'packageKey or quantity is required'],
  ['change', { paidUntil: mar(1) }, 400, /use renew/],
  ['renew', { paidUntil: '' }, 400, /^paidUntil is blank/],
  ['renew', {}, 400, /^paidUntil .* is required/],
  ['cancel', { addonKey: ' ' }, 400, 'addonKey is required'],
  ['cancel', { at: 'tomorrow' }, 400, 'at must be now, period_end or an ISO 8601 time'],
  ['pause', { resumesAt: jan(10) }, 400, /^resumesAt must be after/],
  ['pause', { resumesAt: mar(1) }, 409, /ends before resumesAt/],
  ['withdraw', { bookingId: UNKNOWN_ID }, 404, 'booking not found'],
  ['withdraw', { bookingId: null }, 400, 'bookingId cannot be null'],
])('%s with %j is refused, and says why', async (...refusal) => {
  await (await onPro()).refuse(...refusal);
});

test('a quantity holds from its date, through renewals, and withdraws only later quantities', async () => {
  const acme = await onPro({ quantity: 10 });
  await acme.change(undefined, { quantity: 2, at: 'period_end' });
  await acme.renew({ periods: 2 });
  await acme.change('basic', { at: mar(1) });
  await acme.expectPhases(['pro x10', jan(10), feb(1)], ['pro x2', feb(1), mar(1)], ['basic x2', mar(1), apr(1)]);
  expect(named((await acme.change(undefined, { quantity: 5, at: jan(20) })).withdrawn)).toEqual(['change pro']);
  await acme.expectPhases(['pro x10', jan(10), jan(20)], ['pro x5', jan(20), mar(1)], ['basic x5', mar(1), apr(1)]);
});

test('periods do not drift, and a sent end sets the day', async () => {
  const acme = await customer(core);
  await acme.start('pro', { at: jan(31), periods: 1 });
  const paidUntil = async (body) => (await acme.renew(body)).phases[0].paidUntil;
  await acme.expectPhases(['pro', jan(31), feb(28)]);
  expect([
    await paidUntil({ periods: 1 }),
    await paidUntil({ paidUntil: apr(30) }),
    await paidUntil({ periods: 1 }),
  ]).toEqual([mar(31), apr(30), '2030-05-30T00:00:00Z']);
});

test('a renewal withdraws what falls before its end, and the same end withdraws nothing', async () => {
  const acme = await onPro();
  await acme.change('basic', { at: 'period_end', paidUntil: mar(1) });
  await acme.refuse('renew', { periods: 1 }, 409, /basic and pro; send the packageKey/);
  await acme.expectNoChange(() => acme.renew({ packageKey: 'pro', paidUntil: feb(1) }));
  await acme.refuse('renew', { packageKey: 'pro', paidUntil: jan(20) }, 409, /already paid/);
  await acme.renew({ packageKey: 'basic', paidUntil: apr(1) });
  await acme.expectPhases(['pro', jan(10), feb(1)], ['basic', feb(1), apr(1)]);
  expect(named((await acme.renew({ packageKey: 'pro', periods: 1 })).withdrawn)).toEqual(['change basic']);
  await acme.expectPhases(['pro', jan(10), mar(1)]);
});

test('a cancellation never extends a term, and can be undone', async () => {
  const acme = await customer(core);
  const ai = { addonKey: 'ai' };
  await acme.expectNoChange(() => acme.cancel(ai));
  await acme.start(undefined, { ...ai, paidUntil: feb(1) });
  await acme.expectNoChange(() => acme.cancel({ ...ai, at: mar(1) }));
  await acme.cancel({ ...ai, at: jan(20) });
  expect((await acme.entitlements()).addons).toMatchObject([{ endsAt: jan(20) }]);
  expect(named((await acme.withdraw(ai)).withdrawn)).toEqual(['cancel ai']);
  expect((await acme.entitlements()).addons).toMatchObject([{ endsAt: feb(1) }]);
});

test('cancelling the base ends the add-ons that require one, those sold later too', async () => {
  const [before, after] = [
    await core.create('addon', { key: 'a', requiresBasePackage: true }),
    await core.create('addon', { key: 'b', requiresBasePackage: true }),
  ];
  const acme = await onPro();
  for (const addonKey of [before.key, 'venue']) await acme.start(undefined, { addonKey });
  await acme.cancel({ at: 'period_end' });
  await acme.start(undefined, { addonKey: after.key });
  const ends = async () => (await acme.phases()).map(([, , end]) => end);
  expect(await ends()).toEqual([feb(1), feb(1), feb(1), null]);
  await acme.withdraw();
  expect(await ends()).toEqual([feb(1), null, null, null]);
  await acme.cancel();
  await acme.expectPhases(['venue', jan(10), null]);
});

test('a paused term keeps its end, stays paused when renewed, and expires there', async () => {
  const acme = await onPro();
  await acme.pause({ at: jan(15), resumesAt: jan(20) });
  await acme.pause({ at: jan(25) });
  await acme.renew({ periods: 1 });
  await acme.expectPhases(
    ['pro', jan(10), jan(15)],
    ['pro paused', jan(15), jan(20)],
    ['pro', jan(20), jan(25)],
    ['pro paused', jan(25), mar(1)],
  );
  await acme.refuse('change', { quantity: 2, at: jan(26) }, 409, /resume it first/);
  await core.clock.set(mar(1));
  expect(await acme.version()).toBe(5 + 4);
  await acme.refuse('resume', {}, 409, /not held/);
});

test('a booking that finds nothing to do is no bump', async () => {
  const acme = await onPro();
  await acme.pause({ resumesAt: jan(20) });
  expect(await acme.resume()).toMatchObject({ withdrawn: [], entitlementVersion: 4 });
  await core.clock.set(jan(20));
  expect(await acme.schedule()).toMatchObject({ bookings: [], entitlementVersion: 4 });
});

test('a resume that a sooner one would overrule is refused', async () => {
  const acme = await onPro();
  await acme.pause({ resumesAt: jan(15) });
  await acme.expectNoChange(() => acme.pause({ resumesAt: jan(15) }));
  await acme.refuse('pause', { resumesAt: jan(20) }, 409, /booked to resume sooner/);
  await acme.refuse('resume', { at: jan(20) }, 409, /booked to resume sooner/);
});

test('withdrawing a booking withdraws those that rest on it, and no others', async () => {
  const { key: addonKey } = await core.create('addon', { requiresBasePackage: true });
  const acme = await onPro();
  await acme.change(undefined, { quantity: 3, at: jan(20) });
  const { bookings } = await acme.change('basic', { at: 'period_end', paidUntil: null });
  await acme.pause({ at: mar(1), resumesAt: mar(5) });
  await acme.start(undefined, { addonKey, at: feb(10) });
  const { withdrawn } = await acme.withdraw({ bookingId: bookings[1].id });
  expect(named(withdrawn)).toEqual(['change basic', `start ${addonKey}`, 'pause basic', 'resume basic']);
  await acme.expectPhases(['pro', jan(10), jan(20)], ['pro x3', jan(20), feb(1)]);
});

test('package rules hold at the instant of the move', async () => {
  const strict = await core.create('package', { allowedAddons: [], upgradeTargets: ['max'], visibility: 'admin_only' });
  const acme = await onPro();
  await acme.start(undefined, { addonKey: 'venue' });
  const move = { packageKey: strict.key, at: 'period_end', paidUntil: mar(1) };
  await acme.refuse('change', { ...move, source: 'self_service' }, 409, /^visibility/);
  await acme.refuse('change', move, 409, /dropIncompatibleAddons/);
  await acme.change(strict.key, { ...move, dropIncompatibleAddons: true });
  expect((await acme.phases()).at(-1)).toEqual(['venue', jan(10), feb(1)]);
  await acme.refuse('change', { packageKey: 'basic', at: feb(10) }, 409, /^upgradeTargets/);
  await acme.withdraw();
  expect((await acme.phases()).at(-1)).toEqual(['venue', jan(10), null]);
});

test('history says what was booked, withdrawn and carried out, and by whom', async () => {
  const acme = await onPro();
  const as = (actor, operation, body) =>
    core.post(`${acme.path}/subscription/${operation}`, body, { 'x-actor-id': actor });
  const {
    bookings: [cancel],
  } = await as('sales', 'cancel', { at: 'period_end' });
  const {
    bookings: [pause],
  } = await as('support', 'pause', { at: jan(20), reason: 'Closed' });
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

test('a slot takes a hundred bookings', async () => {
  const acme = await onPro({ paidUntil: null });
  const book = (count) => ({ quantity: count + 1, at: core.clock.in(count) });
  for (let count = 1; count <= 100; count++) await acme.change(undefined, book(count));
  await acme.refuse('change', book(101), 400, /limit of 100 bookings/);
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
  expect([await statements(1), await statements(10)]).toEqual([4, 4]);
});
