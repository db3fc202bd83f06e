import { describe, expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import * as overHttp from '../support/stories.ts';
import { apr, feb, jan, mar, named } from '../support/stories.ts';

describe('in memory', () => {
  const ledger = useLedger();

  /** Pro until February, then Max with five seats, fewer from March. The cancellation displaces both bookings. */
  function leaving(before = () => {}) {
    const acme = customer(ledger);
    acme.start('pro', { paidUntil: feb(1) });
    acme.change('max', { at: 'period_end', paidUntil: apr(1), quantity: 5, reason: 'Grows' });
    acme.change(undefined, { at: mar(1), quantity: 3 });
    before(acme);
    const { phases, bookings } = acme.schedule();
    acme.cancel({ at: 'period_end' });
    return [acme, { phases, bookings }];
  }

  test('the schedule is as it was, with the same bookings, even after time and a repeat of the cancellation', () => {
    const [acme, earlier] = leaving();
    acme.expectNoChange(() => acme.cancel({ at: 'period_end' }));
    ledger.now = jan(20);
    acme.start(undefined, { addonKey: 'venue', paidUntil: jan(25) });
    ledger.now = jan(26);
    const undone = acme.withdraw({ restore: true });
    expect(undone).toMatchObject({
      ...earlier,
      restored: earlier.bookings,
      effects: { at: feb(1), modulesGained: ['ai', 'basic'] },
    });
    expect(named(undone.withdrawn)).toEqual(['cancel pro']);
    ledger.now = feb(1);
    expect(acme.entitlements().basePackage).toBe('max');
  });

  test('a plain withdrawal restores nothing', () => {
    expect(leaving()[0].withdraw()).toMatchObject({ bookings: [], restored: [] });
  });

  test("the booking of an add-on that needed the base comes back too, unless the add-on's slot was changed", () => {
    ledger.patch('addon', 'venue', { requiresBasePackage: true });
    const book = (acme) => acme.start(undefined, { addonKey: 'venue', at: mar(1) });
    const [acme, earlier] = leaving(book);
    expect(acme.withdraw({ restore: true })).toMatchObject(earlier);
    const [other] = leaving(book);
    other.start(undefined, { addonKey: 'venue' });
    expect(other.reasonFor('withdraw', { restore: true })).toBe('not_restorable');
  });

  test.each([
    ['the quantity was changed', (acme) => acme.change(undefined, { quantity: 2 })],
    ['a pause was booked', (acme) => acme.pause({ at: jan(20) })],
    ['a later term was booked', (acme) => acme.start('basic', { at: mar(1) })],
    ['the package is no longer sold', () => ledger.patch('package', 'max', { isActive: false })],
    ['the move is no longer allowed', () => ledger.patch('package', 'pro', { upgradeTargets: ['basic'] })],
    [
      'an add-on that the package forbids was bought',
      (acme) => {
        ledger.patch('package', 'max', { allowedAddons: [] });
        acme.start(undefined, { addonKey: 'venue' });
      },
    ],
    [
      'an add-on that the package forbids was booked',
      (acme) => {
        ledger.patch('package', 'max', { allowedAddons: [] });
        acme.start(undefined, { addonKey: 'venue', at: mar(1) });
      },
    ],
  ])('it is refused if %s', (_, change) => {
    const [acme] = leaving();
    change(acme);
    expect(acme.reasonFor('withdraw', { restore: true })).toBe('not_restorable');
  });

  test('consent to drop an add-on does not reach one that was bought after the cancellation', () => {
    ledger.patch('package', 'max', { allowedAddons: [] });
    const acme = customer(ledger);
    acme.start('pro', { paidUntil: feb(1) });
    acme.start(undefined, { addonKey: 'venue' });
    acme.change('max', { at: 'period_end', paidUntil: null, dropIncompatibleAddons: true });
    acme.cancel({ at: 'period_end' });
    acme.cancel({ addonKey: 'venue' });
    acme.start(undefined, { addonKey: 'venue', paidUntil: apr(1) });
    expect(acme.reasonFor('withdraw', { restore: true })).toBe('not_restorable');
  });

  test('it is only for a cancellation', () => {
    const acme = customer(ledger);
    acme.start('pro');
    const [{ id: bookingId }] = acme.pause({ at: feb(1) }).bookings;
    acme.refuse('withdraw', { bookingId, restore: true }, 400, /only for a cancellation/);
    acme.refuse('withdraw', { restore: true }, 409, /has no booked cancellation/);
  });
});

describe('in the database', () => {
  const core = overHttp.useStories();

  test.each([
    ['all', 'new_assignments', ['basic', 'market']],
    ['new_assignments', 'all', ['venue']],
  ])(
    'after an edit for %s, a cancellation and an edit for %s, the term gives what it would have',
    async (first, second, modules) => {
      const { id, key } = await core.create('package', { moduleKeys: ['basic'] });
      const edit = (moduleKeys, applyTo) => core.patch(`/catalog/packages/${id}`, { moduleKeys, applyTo });
      const acme = await overHttp.customer(core);
      await acme.start('pro', { paidUntil: feb(1) });
      await acme.change(key, { at: 'period_end', paidUntil: null });
      await edit(['basic', 'market'], first);
      await acme.cancel({ at: 'period_end' });
      await edit(['venue'], second);
      await acme.withdraw({ restore: true });
      expect((await core.get(`${acme.path}/entitlements?at=${feb(1)}`)).enabledModules).toEqual(modules);
    },
  );

  test.each(['max', 'pro'])('a booked term of %s is the same term again', async (key) => {
    const acme = await overHttp.customer(core);
    const terms = async () => (await core.get(`/terms?companyId=${acme.id}`)).items;
    await acme.start('pro', { paidUntil: feb(1) });
    const { bookings, phases } = await acme.change(key, { at: 'period_end', periods: 12, region: 'SG' });
    const earlier = await terms();
    const [{ id: bookingId }] = (await acme.cancel({ at: 'period_end' })).bookings;
    expect(await terms()).toMatchObject([{ isLeaving: true }, { endReason: 'withdrawn' }]);
    expect(await acme.withdraw({ bookingId, restore: true })).toMatchObject({
      phases,
      restored: bookings,
      entitlementVersion: 5,
    });
    expect([await terms(), await acme.schedule()]).toMatchObject([earlier, { phases, bookings }]);
  });
});
