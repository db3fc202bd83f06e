import { expect, test } from 'vitest';
import { customer, feb, jan, mar, useStories } from './support/stories.ts';

const core = useStories();

/** A company with ten of a monthly quota, since 10 January. */
async function metered() {
  const { key: resourceKey, id: resourceId } = await core.create('resource', { type: 'quota', resetPeriod: 'monthly' });
  const plan = await core.create('package', { rules: [{ resourceKey, value: 10 }] });
  const acme = await customer(core);
  await acme.start(plan.key, { paidUntil: mar(1) });
  const meter = core.as('meter');
  return {
    ...acme,
    plan,
    resourceKey,
    resourceId,
    use: (quantity, idempotencyKey) => meter.post(`${acme.path}/usage`, { resourceKey, quantity, idempotencyKey }),
    refund: (idempotencyKey) => meter.post(`${acme.path}/usage/refunds`, { idempotencyKey }),
    topUp: (value, fields) =>
      core.post(`${acme.path}/grants`, { reason: 'other', rules: [{ resourceKey, value, oneTime: true }], ...fields }),
    allowance: async () =>
      (await core.get(`${acme.path}/allowances`)).allowances.find((each) => each.resourceKey === resourceKey),
  };
}

test('resetQuotas begins a new period when the operation takes effect, and only then', async () => {
  const acme = await metered();
  await acme.use(7);
  await core.clock.set(jan(15));
  await acme.renew({ paidUntil: mar(2) });
  await acme.change(acme.plan.key, { at: jan(20), resetQuotas: true });
  expect(await acme.allowance()).toMatchObject({ used: 7, periodStart: jan(10) });
  await core.clock.set(jan(25));
  expect(await acme.use(1)).toMatchObject({ used: 1 });
  expect(await acme.allowance()).toMatchObject({ periodStart: jan(20), periodEnd: feb(20) });
  await acme.renew({ paidUntil: mar(3), resetQuotas: true });
  expect(await acme.allowance()).toMatchObject({ used: 0, periodStart: jan(25) });
});

test("a reset at a period's first instant is a new period too, and an add-on resets only what it gives", async () => {
  const acme = await metered();
  await acme.use(7, 'before');
  await acme.start(undefined, { addonKey: 'venue', resetQuotas: true });
  expect((await acme.allowance()).used).toBe(7);
  await acme.renew({ paidUntil: mar(2), resetQuotas: true });
  expect(await acme.use(3)).toMatchObject({ used: 3 });
  expect(await acme.refund('before')).toMatchObject({ used: 3 });
});

test('a reset is in the history even if it changes nothing else, and is for the term that is renewed', async () => {
  const acme = await metered();
  await acme.topUp(1);
  await acme.change(undefined, { quantity: 1, resetQuotas: true });
  await acme.change(undefined, { quantity: 1, resetQuotas: true, at: jan(11) });
  await core.clock.set(jan(12));
  expect((await core.history(acme.id)).slice(0, 3)).toMatchObject([
    { entitlementVersion: 5, createdAt: jan(11), payload: { resetQuotas: true, carriedOut: [{ at: jan(11) }] } },
    { entitlementVersion: 5 },
    { entitlementVersion: 4, payload: { resetQuotas: true } },
  ]);
  await acme.change('max', { trial: true });
  await acme.renew({ packageKey: acme.plan.key, paidUntil: mar(2), resetQuotas: true });
  expect((await acme.allowance()).periodStart).toBe(jan(12));
});

test("a top-up is drawn on after the period's own amount, and its remainder lasts until the grant ends", async () => {
  const acme = await metered();
  await acme.topUp(5, { endsAt: feb(20) });
  expect(await acme.use(12)).toEqual({ allowed: true, reason: null, used: 12, remaining: 3 });
  expect(await acme.use(4)).toEqual({ allowed: false, reason: 'limit_reached', used: 12, remaining: 3 });
  expect((await acme.allowance()).limit).toBe(15);
  await core.clock.set(feb(10));
  expect(await acme.allowance()).toMatchObject({ limit: 13, used: 0, remaining: 13 });
  expect(await acme.use(4)).toMatchObject({ remaining: 9 });
  await core.clock.set(feb(20));
  expect(await acme.allowance()).toMatchObject({ limit: 10, used: 4, remaining: 6 });
});

test('the top-up that ends first is drawn on first', async () => {
  const acme = await metered();
  await acme.topUp(5);
  await acme.topUp(5, { endsAt: jan(20) });
  await acme.use(16);
  await core.clock.set(jan(20));
  expect(await acme.allowance()).toMatchObject({ used: 16, remaining: 4 });
});

test('only a grant tops up, only a quota, and only by an amount', async () => {
  const acme = await metered();
  const seats = await core.create('resource', { type: 'limit' });
  const rules = (resourceKey, value) => [{ resourceKey, value, oneTime: true }];
  const refuse = (...rule) => core.send('POST', `${acme.path}/grants`, { reason: 'other', rules: rules(...rule) });
  expect((await refuse(seats.key, 1)).error.message).toMatch(/^rules\[0\].oneTime is only for a quota/);
  expect((await refuse(acme.resourceKey, -1)).error.message).toMatch(/cannot be unlimited/);
  await core.expectFailure(
    'PUT',
    `/catalog/packages/${acme.plan.id}/rules`,
    { rules: rules(acme.resourceKey, 1) },
    400,
    'rules[0].oneTime is only for a grant',
  );
  expect((await acme.topUp(1)).rules).toMatchObject([{ oneTime: true }]);
  await core.expectFailure('PATCH', `/catalog/resources/${acme.resourceId}`, { type: 'limit' }, 409, /tops it up/);
});

test('a refund gives back what the usage took, once, as an event of its own', async () => {
  const acme = await metered();
  await acme.topUp(5);
  await acme.use(8);
  await acme.use(6, 'job');
  const answers = await Promise.all([1, 2, 3].map(() => acme.refund('job')));
  await acme.use(1);
  expect([...answers, await acme.refund('job')]).toEqual(Array(4).fill({ refunded: 6, used: 8, remaining: 7 }));
  expect(await acme.use(6, 'job')).toEqual({ allowed: true, reason: null, used: 14, remaining: 1 });
  expect((await core.get(`${acme.path}/usage`)).items).toMatchObject([
    { quantity: 1 },
    { quantity: -6, refundOf: 'job' },
    { quantity: 6 },
    { quantity: 8 },
  ]);
  await core.clock.set(feb(10));
  expect((await acme.allowance()).remaining).toBe(15);
});

test('a refund never adds to a later period, and a refusal has nothing to give back', async () => {
  const acme = await metered();
  await acme.use(6, 'january');
  await acme.use(60, 'refused');
  expect(await acme.refund('refused')).toEqual({ refunded: 0, used: 6, remaining: 4 });
  await core.clock.set(feb(10));
  await acme.use(7);
  expect(await acme.refund('january')).toEqual({ refunded: 6, used: 7, remaining: 3 });
  await expect(acme.refund('never')).rejects.toThrow(/not_found: usage not found/);
});
