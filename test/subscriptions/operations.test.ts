import { expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import { UNKNOWN_ID } from '../support/client.ts';
import { apr, feb, jan, mar, named } from '../support/stories.ts';

const ledger = useLedger();

function onPro(term) {
  const acme = customer(ledger);
  acme.start('pro', { paidUntil: feb(1), ...term });
  return acme;
}

test('an upgrade withdraws a booked downgrade, and keeps the quantity and the paid end', () => {
  const acme = onPro({ quantity: 10 });
  acme.change('basic', { at: 'period_end', paidUntil: null });
  expect(named(acme.change('max').withdrawn)).toEqual(['change basic']);
  expect(acme.phases()).toEqual([['max x10', jan(10), feb(1)]]);
});

test('start needs an empty slot, change a term in force, and nothing is open by accident', () => {
  const acme = customer(ledger);
  acme.refuse('change', { packageKey: 'pro' }, 409, /use start/);
  acme.refuse('start', { packageKey: 'pro', at: 'period_end' }, 409, /no period_end/);
  acme.start('pro', { at: jan(1) });
  expect(acme.phases()).toEqual([['pro', jan(10), null]]);
  acme.refuse('start', { packageKey: 'max' }, 409, /use change/);
  acme.refuse('change', { packageKey: 'max' }, 400, /^paidUntil .* open-ended/);
  acme.refuse('cancel', { at: 'period_end' }, 409, /open-ended/);
  acme.refuse('renew', { periods: 1 }, 409, /open-ended/);
  acme.change('max', { paidUntil: feb(1) });
  acme.refuse('change', { packageKey: 'pro', at: 'period_end' }, 400, /^paidUntil/);
  acme.refuse('change', { quantity: 2, at: feb(2) }, 409, /not held/);
});

test.each([
  ['start', {}, 400, 'packageKey or addonKey is required'],
  ['start', { addonKey: 'nope' }, 404, 'addon not found'],
  ['start', { addonKey: 'venue', periods: 1 }, 400, /billingInterval/],
  ['start', { addonKey: 'venue', trial: true }, 400, /^trialDays is required/],
  ['start', { addonKey: 'ai', paidUntil: jan(9) }, 409, /already passed/],
  ['start', { addonKey: 'ai', at: mar(1), paidUntil: feb(1) }, 400, /^paidUntil must be after/],
  ['change', {}, 400, 'packageKey or quantity is required'],
  ['change', { paidUntil: mar(1) }, 400, /use renew/],
  ['renew', {}, 400, /^paidUntil .* is required/],
  ['pause', { resumesAt: jan(10) }, 400, /^resumesAt must be after/],
  ['pause', { resumesAt: mar(1) }, 409, /ends before resumesAt/],
  ['withdraw', { bookingId: UNKNOWN_ID }, 404, 'booking not found'],
])('%s with %j is refused, and says why', (...refusal) => {
  onPro().refuse(...refusal);
});

test('a quantity holds from its date, through renewals, and withdraws only later quantities', () => {
  const acme = onPro({ quantity: 10 });
  acme.change(undefined, { quantity: 2, at: 'period_end' });
  acme.renew({ periods: 2 });
  acme.change('basic', { at: mar(1) });
  expect(acme.phases()).toEqual([
    ['pro x10', jan(10), feb(1)],
    ['pro x2', feb(1), mar(1)],
    ['basic x2', mar(1), apr(1)],
  ]);
  expect(named(acme.change(undefined, { quantity: 5, at: jan(20) }).withdrawn)).toEqual(['change pro']);
  expect(acme.phases()).toEqual([
    ['pro x10', jan(10), jan(20)],
    ['pro x5', jan(20), mar(1)],
    ['basic x5', mar(1), apr(1)],
  ]);
});

test('periods do not drift, and a sent end sets the day', () => {
  const acme = customer(ledger);
  acme.start('pro', { at: jan(31), periods: 1 });
  const paidUntil = (body) => acme.renew(body).phases[0].paidUntil;
  expect(acme.phases()).toEqual([['pro', jan(31), feb(28)]]);
  expect([paidUntil({ periods: 1 }), paidUntil({ paidUntil: apr(30) }), paidUntil({ periods: 1 })]).toEqual([
    mar(31),
    apr(30),
    '2030-05-30T00:00:00Z',
  ]);
});

test('a renewal withdraws what falls before its end, and the same end withdraws nothing', () => {
  const acme = onPro();
  acme.change('basic', { at: 'period_end', paidUntil: mar(1) });
  acme.refuse('renew', { periods: 1 }, 409, /basic and pro; send the packageKey/);
  acme.expectNoChange(() => acme.renew({ packageKey: 'pro', paidUntil: feb(1) }));
  acme.refuse('renew', { packageKey: 'pro', paidUntil: jan(20) }, 409, /already paid/);
  acme.renew({ packageKey: 'basic', paidUntil: apr(1) });
  expect(acme.phases()).toEqual([
    ['pro', jan(10), feb(1)],
    ['basic', feb(1), apr(1)],
  ]);
  expect(named(acme.renew({ packageKey: 'pro', periods: 1 }).withdrawn)).toEqual(['change basic']);
  expect(acme.phases()).toEqual([['pro', jan(10), mar(1)]]);
});

test('a cancellation never extends a term, and can be undone', () => {
  const acme = customer(ledger);
  const ai = { addonKey: 'ai' };
  acme.expectNoChange(() => acme.cancel(ai));
  acme.start(undefined, { ...ai, paidUntil: feb(1) });
  acme.expectNoChange(() => acme.cancel({ ...ai, at: mar(1) }));
  acme.cancel({ ...ai, at: jan(20) });
  expect(acme.entitlements().addons).toMatchObject([{ endsAt: jan(20) }]);
  expect(named(acme.withdraw(ai).withdrawn)).toEqual(['cancel ai']);
  expect(acme.entitlements().addons).toMatchObject([{ endsAt: feb(1) }]);
});

test('cancelling the base ends the add-ons that require one, those sold later too', () => {
  const [before, after] = [
    ledger.create('addon', { key: 'a', requiresBasePackage: true }),
    ledger.create('addon', { key: 'b', requiresBasePackage: true }),
  ];
  const acme = onPro();
  for (const addonKey of [before.key, 'venue']) acme.start(undefined, { addonKey });
  acme.cancel({ at: 'period_end' });
  acme.start(undefined, { addonKey: after.key });
  const ends = () => acme.phases().map(([, , end]) => end);
  expect(ends()).toEqual([feb(1), feb(1), feb(1), null]);
  acme.withdraw();
  expect(ends()).toEqual([feb(1), null, null, null]);
  acme.cancel();
  expect(acme.phases()).toEqual([['venue', jan(10), null]]);
});

test('a paused term keeps its end, stays paused when renewed, and expires there', () => {
  const acme = onPro();
  acme.pause({ at: jan(15), resumesAt: jan(20) });
  acme.pause({ at: jan(25) });
  acme.renew({ periods: 1 });
  expect(acme.phases()).toEqual([
    ['pro', jan(10), jan(15)],
    ['pro paused', jan(15), jan(20)],
    ['pro', jan(20), jan(25)],
    ['pro paused', jan(25), mar(1)],
  ]);
  acme.refuse('change', { quantity: 2, at: jan(26) }, 409, /resume it first/);
  ledger.now = mar(1);
  expect(acme.version()).toBe(5 + 4);
  acme.refuse('resume', {}, 409, /not held/);
});

test('a booking that finds nothing to do is no bump', () => {
  const acme = onPro();
  acme.pause({ at: jan(20) });
  expect(acme.pause()).toMatchObject({ withdrawn: [], bookings: [{ at: jan(20) }], entitlementVersion: 4 });
  ledger.now = jan(20);
  expect(acme.schedule()).toMatchObject({ bookings: [], entitlementVersion: 4 });
});

test.each([
  ['resume', {}, jan(10)],
  ['resume', { at: jan(15) }, jan(15)],
  ['pause', { resumesAt: jan(15) }, jan(15)],
])('%s with %j withdraws the later resume of that pause, and no other', (operation, body, resumesAt) => {
  const acme = onPro();
  acme.pause({ resumesAt: jan(20) });
  acme.pause({ at: jan(25), resumesAt: jan(28) });
  expect(acme[operation](body).withdrawn).toMatchObject([{ operation: 'resume', at: jan(20) }]);
  expect(acme.phases().slice(-3)).toEqual([
    ['pro', resumesAt, jan(25)],
    ['pro paused', jan(25), jan(28)],
    ['pro', jan(28), feb(1)],
  ]);
});

test('a resume that a sooner one would overrule is refused', () => {
  const acme = onPro();
  acme.pause({ resumesAt: jan(15) });
  acme.expectNoChange(() => acme.pause({ resumesAt: jan(15) }));
  acme.refuse('pause', { resumesAt: jan(20) }, 409, /booked to resume sooner/);
  acme.refuse('resume', { at: jan(20) }, 409, /booked to resume sooner/);
});

test('withdrawing a booking withdraws those that rest on it, and no others', () => {
  const { key: addonKey } = ledger.create('addon', { key: 'extra', requiresBasePackage: true });
  const acme = onPro();
  acme.change(undefined, { quantity: 3, at: jan(20) });
  const { bookings } = acme.change('basic', { at: 'period_end', paidUntil: null });
  acme.pause({ at: mar(1), resumesAt: mar(5) });
  acme.start(undefined, { addonKey, at: feb(10) });
  const { withdrawn } = acme.withdraw({ bookingId: bookings[1].id });
  expect(named(withdrawn)).toEqual(['change basic', `start ${addonKey}`, 'pause basic', 'resume basic']);
  expect(acme.phases()).toEqual([
    ['pro', jan(10), jan(20)],
    ['pro x3', jan(20), feb(1)],
  ]);
});

test('package rules hold at the instant of the move', () => {
  const strict = ledger.create('package', {
    key: 'strict',
    allowedAddons: [],
    upgradeTargets: ['max'],
    visibility: 'admin_only',
  });
  const acme = onPro();
  acme.start(undefined, { addonKey: 'venue' });
  const move = { packageKey: strict.key, at: 'period_end', paidUntil: mar(1) };
  acme.refuse('change', { ...move, source: 'self_service' }, 409, /^visibility/);
  acme.refuse('change', move, 409, /dropIncompatibleAddons/);
  acme.change(strict.key, { ...move, dropIncompatibleAddons: true });
  expect(acme.phases().at(-1)).toEqual(['venue', jan(10), feb(1)]);
  acme.refuse('change', { packageKey: 'basic', at: feb(10) }, 409, /^upgradeTargets/);
  acme.withdraw();
  expect(acme.phases().at(-1)).toEqual(['venue', jan(10), null]);
});

test('a slot takes a hundred bookings', () => {
  const acme = onPro({ paidUntil: null });
  const book = (count) => ({ quantity: count + 1, at: `${2030 + count}-01-01T00:00:00Z` });
  for (let count = 1; count <= 100; count++) acme.change(undefined, book(count));
  acme.refuse('change', book(101), 400, /limit of 100 bookings/);
});
