import { describe, expect, test } from 'vitest';
import { apr, customer, dec, feb, jan, mar, named, useStories } from '../support/stories.ts';

const core = useStories();
const status = 'active';

async function onPro(term = {}) {
  const acme = await customer(core);
  await acme.upsert({ packageKey: 'pro', status, startsAt: jan(1), endsAt: feb(1), ...term });
  return acme;
}

async function withBasicBooked(term) {
  const acme = await onPro(term);
  await acme.upsert({ packageKey: 'basic', status, startsAt: feb(1) });
  return acme;
}

test('an upgrade cancels a booked move', async () => {
  const acme = await withBasicBooked();
  await acme.upsert({ packageKey: 'max', status });
  await acme.expectPhases(['max', null, null]);
  await core.clock.set(feb(1));
  expect((await acme.entitlements()).basePackage).toBe('max');
});

test('an extension cancels a booked move', async () => {
  const acme = await withBasicBooked();
  await acme.upsert({ packageKey: 'pro', endsAt: dec(1) });
  await acme.expectPhases(['pro', jan(1), dec(1)]);
});

test.each([
  ['a new reference', {}, { externalReference: 'in_1' }],
  ['an upgrade that ends by then', {}, { packageKey: 'max', status, endsAt: feb(1) }],
  ['an end that is sooner than it was', { endsAt: null }, { endsAt: dec(1) }],
  ['a pause', {}, { status: 'paused' }],
  ['a cancellation of the other package by name', {}, { packageKey: 'pro', status: 'cancelled' }],
])('a booked move survives %s', async (_, term, upsert) => {
  const acme = await withBasicBooked(term);
  await acme.upsert(upsert);
  expect((await acme.phases()).at(-1)).toEqual(['basic', feb(1), null]);
});

test('a second move for one instant replaces the first', async () => {
  const acme = await withBasicBooked();
  await acme.upsert({ packageKey: 'max', status, startsAt: feb(1) });
  await acme.expectPhases(['pro', jan(1), feb(1)], ['max', feb(1), null]);
  const { company } = await core.query(`{ company(id: "${acme.id}") { subscriptions { key status } } }`);
  expect(company.subscriptions.flatMap(Object.values)).toEqual([
    'basic',
    'CANCELLED',
    'max',
    'ACTIVE',
    'pro',
    'ACTIVE',
  ]);
});

test('a package can be left and come back, and keeps its one row', async () => {
  const acme = await onPro({ endsAt: null });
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

describe.each([
  ['a package', 'pro', { packageKey: 'pro' }],
  ['an add-on', 'ai', { addonKey: 'ai' }],
])('%s', (_, key, product) => {
  async function holding(term) {
    const acme = await customer(core);
    const upsert = (body) => acme.upsert({ ...product, ...body });
    await upsert({ status, startsAt: jan(1), endsAt: feb(1), ...term });
    return { ...acme, upsert };
  }

  test("gets next month's quantity next month", async () => {
    const acme = await holding({ quantity: 10 });
    const renew = () => acme.upsert({ quantity: 2, startsAt: feb(1), endsAt: mar(1) });
    await renew();
    await acme.expectPhases([`${key} x10`, jan(1), feb(1)], [`${key} x2`, feb(1), mar(1)]);
    await acme.expectNoChange(renew);
    await core.clock.set(feb(1));
    expect(await acme.version()).toBe(4);
  });

  test.each(['paused', 'cancelled'])('is in force until the date from which it is %s', async (later) => {
    const acme = await holding();
    await acme.upsert({ status: later, startsAt: jan(20) });
    expect((await acme.phases())[0]).toEqual([key, jan(1), jan(20)]);
    await acme.upsert({ status });
    await acme.expectPhases([key, jan(1), feb(1)]);

    await acme.upsert({ status: later, startsAt: jan(20) });
    await core.clock.set(jan(20));
    expect(await acme.entitlements()).toMatchObject({ enabledModules: [], updatedAt: jan(20) });
    expect((await core.history(acme.id))[0].newStatus).toBe(later);
    await acme.upsert({ status });
    await acme.expectPhases([key, jan(20), feb(1)]);
  });

  test('stays a trial until its paid start', async () => {
    const acme = await holding({ status: 'trial' });
    await acme.upsert({ status, startsAt: feb(1), endsAt: mar(1) });
    await acme.expectPhases([`${key} trial`, jan(1), feb(1)], [key, feb(1), mar(1)]);
  });

  test('that ended last year starts a new, open term from a new start', async () => {
    const acme = await holding({ startsAt: '2029-01-01', endsAt: '2029-06-01' });
    await acme.upsert({ status, startsAt: jan(10) });
    await acme.expectPhases([key, jan(10), null]);
  });

  test('is renewed early while paused', async () => {
    const acme = await holding();
    await acme.upsert({ status: 'paused' });
    await acme.upsert({ startsAt: feb(1), endsAt: mar(1) });
    await acme.upsert({ status });
    await acme.expectPhases([key, jan(10), mar(1)]);
  });

  test('is renewed early while booked, once', async () => {
    const acme = await holding({ startsAt: feb(1), endsAt: mar(1) });
    for (const _ of ['once', 'again']) await acme.upsert({ status, startsAt: mar(1), endsAt: apr(1) });
    await acme.expectPhases([key, feb(1), apr(1)]);
  });

  test('is renewed across a gap of a second, and no more', async () => {
    const acme = await holding({ endsAt: '2030-01-31T23:59:59Z' });
    await expect(acme.upsert({ startsAt: '2030-02-01T00:00:00.001Z', endsAt: mar(1) })).rejects.toThrow(
      /conflict: .*gap/,
    );
    await acme.upsert({ startsAt: feb(1), endsAt: mar(1) });
    await acme.expectPhases([key, jan(1), mar(1)]);
  });

  test.each([{}, { status }])('is renewed late by a later end, with %o', async (sent) => {
    const acme = await holding();
    await core.clock.set('2030-02-01T00:00:01Z');
    await acme.upsert({ ...sent, endsAt: mar(1) });
    await acme.expectPhases([key, '2030-02-01T00:00:01Z', mar(1)]);
  });

  test('stays expired if the later end comes after 30 days', async () => {
    const acme = await holding();
    await core.clock.set(mar(3));
    await acme.upsert({ endsAt: apr(1) });
    await acme.expectPhases();
  });

  test('that an upsert paused does not expire', async () => {
    const acme = await holding({ status: 'paused' });
    await core.clock.set(mar(1));
    expect(await acme.version()).toBe(2);
    await acme.expectPhases([`${key} paused`, jan(1), null]);
  });
});

test('a trial after a cancellation lasts its days', async () => {
  const acme = await customer(core);
  for (const each of ['active', 'cancelled', 'trial'])
    await acme.upsert({ addonKey: 'ai', status: each, ...(each === 'active' && { quantity: 3 }) });
  await acme.expectPhases(['ai trial x3', jan(10), jan(24)]);
});

test('an undated activation with no key resumes the paused package, not the booked one', async () => {
  const acme = await withBasicBooked();
  await acme.upsert({ status: 'paused' });
  expect((await acme.upsert({ status })).basePackage).toBe('pro');
  expect(named((await acme.schedule()).bookings)).toEqual(['change basic']);
});

test('a paused package waits beside the one in force until another arrives', async () => {
  const acme = await onPro({ endsAt: null });
  const statusOfMax = async () =>
    (await core.query(`{ company(id: "${acme.id}") { subscriptions { key status } } }`)).company.subscriptions.find(
      ({ key }) => key === 'max',
    ).status;
  await acme.upsert({ packageKey: 'max', status: 'paused' });
  await acme.upsert({ packageKey: 'pro', externalReference: 'in_1' });
  await core.post(`${acme.path}/entitlements/repair`);
  expect(await statusOfMax()).toBe('PAUSED');
  await acme.upsert({ packageKey: 'basic', status });
  expect(await statusOfMax()).toBe('INACTIVE');
});

test("an upsert's end is exact, and what was booked for a term does not befall its replacement", async () => {
  const { key } = await core.create('package', { graceDays: 3 });
  const acme = await customer(core);
  await acme.start(key, { paidUntil: feb(1) });
  await acme.upsert({ endsAt: mar(1) });
  await acme.expectPhases([key, jan(10), mar(1)]);
  await acme.pause({ at: jan(20) });
  await acme.upsert({ packageKey: 'pro', status, startsAt: jan(15) });
  await acme.expectPhases([key, jan(10), jan(15)], ['pro', jan(15), null]);
});

test('with no key, a package that was only ever paused does not displace the one that expired', async () => {
  const acme = await onPro();
  await acme.upsert({ packageKey: 'max', status: 'paused' });
  await core.clock.set(feb(2));
  expect((await acme.upsert({ status, endsAt: mar(1) })).basePackage).toBe('pro');
});

test('a paused package ends no add-on, and a paused add-on past its end stands in no way', async () => {
  const { key: packageKey } = await core.create('package', { allowedAddons: [] });
  const acme = await customer(core);
  await acme.upsert({ addonKey: 'ai', status, endsAt: jan(20) });
  await acme.upsert({ packageKey, status: 'paused', dropIncompatibleAddons: true });
  expect((await acme.entitlements()).enabledModules).toEqual(['ai']);
  await acme.upsert({ packageKey, status: 'cancelled' });
  await acme.upsert({ addonKey: 'ai', status: 'paused' });
  await core.clock.set(jan(20));
  expect((await acme.upsert({ packageKey, status })).basePackage).toBe(packageKey);
});

test('a paused term can be cancelled from a date after its end', async () => {
  const acme = await onPro({ status: 'paused' });
  await acme.upsert({ status: 'cancelled', startsAt: mar(1) });
  await acme.expectPhases(['pro paused', jan(1), feb(1)]);
});

test('a cancelled booking that is switched on as a trial keeps its start', async () => {
  const acme = await customer(core);
  for (const body of [{ status, startsAt: feb(1) }, { status: 'cancelled' }, { status: 'trial' }])
    await acme.upsert({ addonKey: 'ai', ...body });
  await acme.expectPhases(['ai trial', feb(1), feb(15)]);
});

test('clearing the end of an expired term does not bring it back', async () => {
  const acme = await onPro();
  await core.clock.set(feb(2));
  await acme.upsert({ endsAt: null });
  await acme.expectPhases();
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
