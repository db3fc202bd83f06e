import { expect, test } from 'vitest';
import { startCore } from '../support/core.ts';
import { countStatements } from '../support/statements.ts';
import { customer, feb, jan, useStories } from '../support/stories.ts';

const core = useStories();

const priced = (priceMinor, currency, billingInterval) => ({ priceMinor, currency, billingInterval });

async function revenueOf(key) {
  const { recurringRevenue, unpricedTerms } = (await core.get('/dashboard')).byPackage.find((row) => row.key === key);
  return { recurringRevenue, unpricedTerms };
}

test.each([
  // Rounding each of three terms first would give 99.99, 24.99, 249 and 2.499.
  [100, 'USD', 'quarterly', [1, 1, 1], 100],
  [100, 'EUR', 'yearly', [1, 1, 1], 25],
  [1000, 'JPY', 'yearly', [1, 1, 1], 250],
  [10, 'KWD', 'yearly', [1, 1, 1], 2.5],
  [1000, 'JPY', 'yearly', [2], 167],
  [1000, 'ISK', 'yearly', [1], 83],
  [10, 'KWD', 'yearly', [1], 0.833],
  [1000, 'IDR', 'yearly', [1], 83.33],
  [0.1, 'USD', 'monthly', [1, 2], 0.3],
  [1.005, 'USD', 'monthly', [1], 1.01],
  [0, 'USD', 'monthly', [1], 0],
  [999999.99, 'USD', 'monthly', [1000000], 999999990000],
])('%d %s %s, in quantities of %j, is %d a month', async (amount, currency, interval, quantities, monthly) => {
  const { key } = await core.create('package', priced(amount, currency, interval));
  for (const quantity of quantities) await (await customer(core)).start(key, { quantity });
  expect(await revenueOf(key)).toEqual({ recurringRevenue: [{ currency, monthly }], unpricedTerms: 0 });
});

test.each([
  ['no price', {}, {}, 1],
  ['no interval', priced(10, 'USD', null), {}, 1],
  ['a one-time price', priced(10, 'USD', 'one_time'), {}, 0],
  ['a trial', priced(10, 'USD', 'monthly'), { trial: true, trialDays: 7, periods: 1 }, 0],
  ['a trial with no price', {}, { trial: true, trialDays: 7 }, 0],
  ['a later start', priced(10, 'USD', 'monthly'), { at: feb(1) }, 0],
])('a term with %s adds no revenue', async (_, price, sale, unpricedTerms) => {
  const { key } = await core.create('package', price);
  await (await customer(core)).start(key, sale);
  expect(await revenueOf(key)).toEqual({ recurringRevenue: [], unpricedTerms });
});

test('an adopted price that has no currency is unpriced', async () => {
  const { key } = await core.create('package', priced(10, 'USD', 'monthly'));
  await (await customer(core)).start(key);
  await core.sql(`update company_terms set price = price || '{"currency": null}' where key = $1`, [key]);
  expect(await revenueOf(key)).toEqual({ recurringRevenue: [], unpricedTerms: 1 });
});

test('revenue follows the clock, and the price at which each term was sold', async () => {
  const { id, key } = await core.create('package', priced(10, 'USD', 'monthly'));
  const [lapsing, pausing, trying] = [await customer(core), await customer(core), await customer(core)];
  await lapsing.start(key, { paidUntil: jan(20) });
  await pausing.start(key, { quantity: 10 });
  await trying.start(key, { quantity: 100, trial: true, trialDays: 10, periods: 1 });
  await core.patch(`/catalog/packages/${id}`, { priceMinor: 99 });
  const monthly = async () => (await revenueOf(key)).recurringRevenue[0].monthly;
  expect(await monthly()).toBe(110);
  await pausing.pause();
  await core.clock.set(jan(20));
  expect(await monthly()).toBe(1000);
});

test('the total keeps currencies apart and is rounded once, in a constant number of statements', async () => {
  const own = await startCore();
  const statements = () => countStatements(own, () => own.get('/dashboard'));
  const whileEmpty = await statements();
  const yearly = priced(100, 'USD', 'yearly');
  await own.create('package', {
    key: 'twin',
    ...yearly,
    regionPricing: [{ region: 'JP', currency: 'JPY', priceMinor: 12000 }],
  });
  await own.create('addon', { key: 'twin', ...yearly });
  const [home, abroad] = [await customer(own), await customer(own)];
  await home.start('twin');
  await abroad.start('twin', { region: 'JP' });
  for (const addonKey of ['twin', 'ai', 'venue']) await home.start(undefined, { addonKey });

  const [yen, dollars] = [
    { currency: 'JPY', monthly: 1000 },
    { currency: 'USD', monthly: 8.33 },
  ];
  const fields = 'recurringRevenue { currency monthly } unpricedTerms';
  const { dashboard } = await own.query(
    `{ dashboard { ${fields} byPackage { key ${fields} } byAddon { key ${fields} } } }`,
  );
  expect(dashboard).toMatchObject({ recurringRevenue: [yen, { currency: 'USD', monthly: 16.67 }], unpricedTerms: 2 });
  expect(dashboard.byPackage).toContainEqual({ key: 'twin', recurringRevenue: [yen, dollars], unpricedTerms: 0 });
  expect(dashboard.byAddon).toContainEqual({ key: 'twin', recurringRevenue: [dollars], unpricedTerms: 0 });
  expect(await own.as('reader').get('/dashboard')).toMatchObject(dashboard);
  expect(await statements()).toBe(whileEmpty);
});
