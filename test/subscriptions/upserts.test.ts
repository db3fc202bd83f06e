import { describe, expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import { apr, dec, feb, jan, mar, named } from '../support/stories.ts';

const ledger = useLedger();
const status = 'active';

function onPro(term = {}) {
  const acme = customer(ledger);
  acme.upsert({ packageKey: 'pro', status, startsAt: jan(1), endsAt: feb(1), ...term });
  return acme;
}

function withBasicBooked(term) {
  const acme = onPro(term);
  acme.upsert({ packageKey: 'basic', status, startsAt: feb(1) });
  return acme;
}

test('an upgrade cancels a booked move', () => {
  const acme = withBasicBooked();
  acme.upsert({ packageKey: 'max', status });
  expect(acme.phases()).toEqual([['max', null, null]]);
  ledger.now = feb(1);
  expect(acme.entitlements().basePackage).toBe('max');
});

test('an extension cancels a booked move', () => {
  const acme = withBasicBooked();
  acme.upsert({ packageKey: 'pro', endsAt: dec(1) });
  expect(acme.phases()).toEqual([['pro', jan(1), dec(1)]]);
});

test.each([
  ['a new reference', {}, { externalReference: 'in_1' }],
  ['an upgrade that ends by then', {}, { packageKey: 'max', status, endsAt: feb(1) }],
  ['an end that is sooner than it was', { endsAt: null }, { endsAt: dec(1) }],
  ['a pause', {}, { status: 'paused' }],
  ['a cancellation of the other package by name', {}, { packageKey: 'pro', status: 'cancelled' }],
])('a booked move survives %s', (_, term, upsert) => {
  const acme = withBasicBooked(term);
  acme.upsert(upsert);
  expect(acme.phases().at(-1)).toEqual(['basic', feb(1), null]);
});

test('a second move for one instant replaces the first', () => {
  const acme = withBasicBooked();
  acme.upsert({ packageKey: 'max', status, startsAt: feb(1) });
  expect(acme.phases()).toEqual([
    ['pro', jan(1), feb(1)],
    ['max', feb(1), null],
  ]);
  expect(acme.rows()).toMatchObject({ basic: { status: 'cancelled' }, max: { status }, pro: { status } });
});

describe.each([
  ['a package', 'pro', { packageKey: 'pro' }],
  ['an add-on', 'ai', { addonKey: 'ai' }],
])('%s', (_, key, product) => {
  function holding(term) {
    const acme = customer(ledger);
    const upsert = (body) => acme.upsert({ ...product, ...body });
    upsert({ status, startsAt: jan(1), endsAt: feb(1), ...term });
    return { ...acme, upsert };
  }

  test("gets next month's quantity next month", () => {
    const acme = holding({ quantity: 10 });
    const renew = () => acme.upsert({ quantity: 2, startsAt: feb(1), endsAt: mar(1) });
    renew();
    expect(acme.phases()).toEqual([
      [`${key} x10`, jan(1), feb(1)],
      [`${key} x2`, feb(1), mar(1)],
    ]);
    acme.expectNoChange(renew);
    ledger.now = feb(1);
    expect(acme.version()).toBe(4);
  });

  test.each(['paused', 'cancelled'])('is in force until the date from which it is %s', (later) => {
    const acme = holding();
    acme.upsert({ status: later, startsAt: jan(20) });
    expect(acme.phases()[0]).toEqual([key, jan(1), jan(20)]);
    acme.upsert({ status });
    expect(acme.phases()).toEqual([[key, jan(1), feb(1)]]);

    acme.upsert({ status: later, startsAt: jan(20) });
    ledger.now = jan(20);
    expect(acme.entitlements()).toMatchObject({ enabledModules: [], updatedAt: jan(20) });
    expect(acme.history()[0].newStatus).toBe(later);
    acme.upsert({ status });
    expect(acme.phases()).toEqual([[key, jan(20), feb(1)]]);
  });

  test('stays a trial until its paid start', () => {
    const acme = holding({ status: 'trial' });
    acme.upsert({ status, startsAt: feb(1), endsAt: mar(1) });
    expect(acme.phases()).toEqual([
      [`${key} trial`, jan(1), feb(1)],
      [key, feb(1), mar(1)],
    ]);
  });

  test('that ended last year starts a new, open term from a new start', () => {
    const acme = holding({ startsAt: '2029-01-01T00:00:00Z', endsAt: '2029-06-01T00:00:00Z' });
    acme.upsert({ status, startsAt: jan(10) });
    expect(acme.phases()).toEqual([[key, jan(10), null]]);
  });

  test('is renewed early while paused', () => {
    const acme = holding();
    acme.upsert({ status: 'paused' });
    acme.upsert({ startsAt: feb(1), endsAt: mar(1) });
    acme.upsert({ status });
    expect(acme.phases()).toEqual([[key, jan(10), mar(1)]]);
  });

  test('is renewed early while booked, once', () => {
    const acme = holding({ startsAt: feb(1), endsAt: mar(1) });
    for (const _ of ['once', 'again']) acme.upsert({ status, startsAt: mar(1), endsAt: apr(1) });
    expect(acme.phases()).toEqual([[key, feb(1), apr(1)]]);
  });

  test('is renewed across a gap of a second, and no more', () => {
    const acme = holding({ endsAt: '2030-01-31T23:59:59Z' });
    acme.refuse('upsert', { ...product, startsAt: '2030-02-01T00:00:00.001Z', endsAt: mar(1) }, 409, /gap/);
    acme.upsert({ startsAt: feb(1), endsAt: mar(1) });
    expect(acme.phases()).toEqual([[key, jan(1), mar(1)]]);
  });

  test.each([{}, { status }])('is renewed late by a later end, with %o', (sent) => {
    const acme = holding();
    ledger.now = '2030-02-01T00:00:01Z';
    acme.upsert({ ...sent, endsAt: mar(1) });
    expect(acme.phases()).toEqual([[key, '2030-02-01T00:00:01Z', mar(1)]]);
  });

  test('stays expired if the later end comes after 30 days', () => {
    const acme = holding();
    ledger.now = mar(3);
    acme.upsert({ endsAt: apr(1) });
    expect(acme.phases()).toEqual([]);
  });

  test('that an upsert paused does not expire', () => {
    const acme = holding({ status: 'paused' });
    ledger.now = mar(1);
    expect(acme.version()).toBe(2);
    expect(acme.phases()).toEqual([[`${key} paused`, jan(1), null]]);
  });
});

test('a trial after a cancellation lasts its days', () => {
  const acme = customer(ledger);
  for (const each of ['active', 'cancelled', 'trial'])
    acme.upsert({ addonKey: 'ai', status: each, ...(each === 'active' && { quantity: 3 }) });
  expect(acme.phases()).toEqual([['ai trial x3', jan(10), jan(24)]]);
});

test('an undated activation with no key resumes the paused package, not the booked one', () => {
  const acme = withBasicBooked();
  acme.upsert({ status: 'paused' });
  expect(acme.upsert({ status }).basePackage).toBe('pro');
  expect(named(acme.schedule().bookings)).toEqual(['change basic']);
});

test('a paused package waits beside the one in force until another arrives', () => {
  const acme = onPro({ endsAt: null });
  acme.upsert({ packageKey: 'max', status: 'paused' });
  acme.upsert({ packageKey: 'pro', externalReference: 'in_1' });
  acme.repair();
  expect(acme.rows().max.status).toBe('paused');
  acme.upsert({ packageKey: 'basic', status });
  expect(acme.rows().max.status).toBe('inactive');
});

test("an upsert's end is exact, and what was booked for a term does not befall its replacement", () => {
  const { key } = ledger.create('package', { key: 'plan', graceDays: 3 });
  const acme = customer(ledger);
  acme.start(key, { paidUntil: feb(1) });
  acme.upsert({ endsAt: mar(1) });
  expect(acme.phases()).toEqual([[key, jan(10), mar(1)]]);
  acme.pause({ at: jan(20) });
  acme.upsert({ packageKey: 'pro', status, startsAt: jan(15) });
  expect(acme.phases()).toEqual([
    [key, jan(10), jan(15)],
    ['pro', jan(15), null],
  ]);
});

test('with no key, a package that was only ever paused does not displace the one that expired', () => {
  const acme = onPro();
  acme.upsert({ packageKey: 'max', status: 'paused' });
  ledger.now = feb(2);
  expect(acme.upsert({ status, endsAt: mar(1) }).basePackage).toBe('pro');
});

test('a paused package ends no add-on, and a paused add-on past its end stands in no way', () => {
  const { key: packageKey } = ledger.create('package', { key: 'plan', allowedAddons: [] });
  const acme = customer(ledger);
  acme.upsert({ addonKey: 'ai', status, endsAt: jan(20) });
  acme.upsert({ packageKey, status: 'paused', dropIncompatibleAddons: true });
  expect(acme.entitlements().enabledModules).toEqual(['ai']);
  acme.upsert({ packageKey, status: 'cancelled' });
  acme.upsert({ addonKey: 'ai', status: 'paused' });
  ledger.now = jan(20);
  expect(acme.upsert({ packageKey, status }).basePackage).toBe(packageKey);
});

test('a paused term can be cancelled from a date after its end', () => {
  const acme = onPro({ status: 'paused' });
  acme.upsert({ status: 'cancelled', startsAt: mar(1) });
  expect(acme.phases()).toEqual([['pro paused', jan(1), feb(1)]]);
});

test('a cancelled booking that is switched on as a trial keeps its start', () => {
  const acme = customer(ledger);
  for (const body of [{ status, startsAt: feb(1) }, { status: 'cancelled' }, { status: 'trial' }])
    acme.upsert({ addonKey: 'ai', ...body });
  expect(acme.phases()).toEqual([['ai trial', feb(1), feb(15)]]);
});

test('clearing the end of an expired term does not bring it back', () => {
  const acme = onPro();
  ledger.now = feb(2);
  acme.upsert({ endsAt: null });
  expect(acme.phases()).toEqual([]);
});
