import { describe, expect, test } from 'vitest';
import { customer, dec, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();

const termsOf = ({ id }) =>
  core.sql(
    `select key, state, end_reason, to_char(ended_at, 'MM-DD') as ended from company_terms
     where company_id = $1 order by starts_at, key`,
    [id],
  );
const editByHand = ({ id }, changes) =>
  core.sql(`update company_subscriptions set ${changes} where company_id = $1`, [id]);
const repair = ({ path }) => core.post(`${path}/entitlements/repair`);

test('every term is kept, with when and why it ended', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await core.clock.set(jan(15));
  await acme.change('max');
  await core.clock.set(feb(5));
  await acme.start('pro', { paidUntil: dec(1) });
  await core.clock.set(mar(1));
  await acme.cancel();
  expect(await termsOf(acme)).toEqual([
    { key: 'pro', state: 'ended', end_reason: 'replaced', ended: '01-15' },
    { key: 'max', state: 'ended', end_reason: 'expired', ended: '02-01' },
    { key: 'pro', state: 'ended', end_reason: 'cancelled', ended: '03-01' },
  ]);
});

test('every booking is kept, with what became of it', async () => {
  const acme = await customer(core);
  await acme.start('pro');
  await acme.cancel({ at: jan(20) });
  await acme.withdraw();
  await acme.pause({ at: jan(21), resumesAt: jan(25) });
  await core.clock.set(jan(22));
  await acme.entitlements();
  expect(
    await core.sql('select action, state from company_bookings where company_id = $1 order by at', [acme.id]),
  ).toEqual([
    { action: 'cancel', state: 'withdrawn' },
    { action: 'pause', state: 'carried_out' },
    { action: 'resume', state: 'pending' },
  ]);
});

test('the labels that hand a term to the billing sync, or back, change its owner', async () => {
  const acme = await customer(core);
  const ownership = () => core.sql('select owner, subscription_id from company_terms where company_id = $1', [acme.id]);
  await acme.start('pro', { source: 'billing_sync', externalReference: 'sub_1' });
  expect(await ownership()).toEqual([{ owner: 'provider', subscription_id: 'sub_1' }]);
  await acme.upsert({ source: 'admin', externalReference: null });
  expect(await ownership()).toEqual([{ owner: 'staff', subscription_id: null }]);
});

test("a product's specified row shows its term in force, and then its next", async () => {
  const acme = await customer(core);
  const rows = () =>
    core.sql('select id, status, quantity from company_subscriptions where company_id = $1', [acme.id]);
  await acme.start('pro', { paidUntil: feb(1), quantity: 3 });
  await acme.start('pro', { at: mar(1), quantity: 7 });
  const [first] = await rows();
  expect(first).toMatchObject({ status: 'active', quantity: 3 });
  await core.clock.set(feb(1));
  await acme.entitlements();
  expect(await rows()).toEqual([{ id: first.id, status: 'active', quantity: 7 }]);
});

test('the database refuses two terms in force in one slot', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('max', { at: 'period_end', paidUntil: null });
  const force = `update company_terms set state = 'in_force', in_force_since = core_now() where company_id = $1`;
  await expect(core.sql(force, [acme.id])).rejects.toThrow(/one_term_in_force_in_a_slot/);
});

describe('an edit by hand', () => {
  test('is not lost if the old end comes before the repair', async () => {
    const acme = await customer(core);
    await acme.start('pro', { paidUntil: feb(1) });
    await editByHand(acme, `ends_at = '${dec(1)}'`);
    await core.clock.set(mar(1));
    expect(await acme.entitlements()).toMatchObject({ basePackage: 'pro' });
    await acme.expectPhases(['pro', jan(10), dec(1)]);
  });

  test('is in the history of its repair, and ends the term then', async () => {
    const acme = await customer(core);
    await acme.start('pro');
    await core.clock.set(jan(12));
    await editByHand(acme, `status = 'cancelled'`);
    await acme.refuse('resume', {}, 409, /not held/);
    expect(await repair(acme)).toMatchObject({ hasBasic: false, entitlementVersion: 3 });
    expect((await core.history(acme.id)).slice(0, 2)).toMatchObject([
      { changeType: 'entitlement_repaired' },
      { changeType: 'basic_deactivated', newStatus: 'cancelled' },
    ]);
    expect(await termsOf(acme)).toEqual([{ key: 'pro', state: 'ended', end_reason: 'cancelled', ended: '01-12' }]);
  });

  test('is repaired even if it was made with triggers off', async () => {
    const acme = await customer(core);
    await acme.start('pro');
    await core.sql(`begin; set local session_replication_role = replica;
      update company_subscriptions set quantity = 9 where company_id = '${acme.id}'; commit`);
    await repair(acme);
    await acme.expectPhases(['pro x9', jan(10), null]);
  });

  test('that switches an ended row on again is a new sale, with no price and no trial', async () => {
    const acme = await customer(core);
    await acme.start('max', { trial: true, paidUntil: mar(1) });
    await acme.cancel();
    await editByHand(acme, `status = 'active', starts_at = '${jan(20)}', ends_at = '${feb(1)}'`);
    await repair(acme);
    expect(await acme.schedule()).toMatchObject({
      phases: [{ key: 'max', status: 'active', startsAt: jan(20), endsAt: feb(1), price: null }],
      bookings: [{ operation: 'start', at: jan(20) }],
    });
    expect(await termsOf(acme)).toMatchObject([{ state: 'ended' }, { state: 'booked' }]);
  });

  test("to a product's key reaches its terms", async () => {
    const { key } = await core.create('addon');
    const acme = await customer(core);
    await acme.upsert({ addonKey: key, status: 'active', endsAt: feb(1) });
    await core.sql(`update addons set key = 'renamed' where key = $1`, [key]);
    await core.clock.set(feb(1));
    expect(await core.history(acme.id)).toMatchObject([{ entityKey: 'renamed', newStatus: 'expired' }, {}]);
  });

  test('that deletes a row ends all its terms, and the product can be sold again', async () => {
    const acme = await customer(core);
    await acme.start('pro', { paidUntil: feb(1) });
    await acme.start('pro', { at: mar(1) });
    await core.sql('delete from company_subscriptions where company_id = $1', [acme.id]);
    expect(await repair(acme)).toMatchObject({ hasBasic: false });
    expect(await acme.schedule()).toMatchObject({ phases: [], bookings: [] });
    await acme.start('pro');
    await acme.expectPhases(['pro', jan(10), null]);
  });
});
