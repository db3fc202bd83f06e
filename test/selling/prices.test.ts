import { beforeEach, describe, expect, test } from 'vitest';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import * as overHttp from '../support/stories.ts';
import { feb, jan } from '../support/stories.ts';

const price = (priceMinor, currency, billingInterval) => ({ priceMinor, currency, billingInterval });
const listed = (region, ...rest) => ({ ...price(...rest), region });
const priceOf = ({ phases }) => phases.at(-1).price;

describe('choosing a price', () => {
  const ledger = useLedger();
  beforeEach(() => {
    ledger.patch('package', 'pro', {
      regionPricing: [{ region: 'ID', currency: 'IDR', priceMinor: 990_000 }],
      prices: [
        listed(null, 1990, 'USD', 'yearly'),
        listed(null, 180, 'EUR', 'monthly'),
        listed('ID', 9_900_000, 'IDR', 'yearly'),
      ],
    });
    ledger.patch('package', 'max', {
      regionPricing: [{ region: 'ID', currency: 'IDR', priceMinor: 2_500_000 }],
      prices: [listed(null, 4990, 'USD', 'yearly'), listed(null, 450, 'EUR', 'monthly')],
    });
  });

  test.each([
    [{}, price(199, 'USD', 'monthly')],
    [{ billingInterval: 'yearly' }, price(1990, 'USD', 'yearly')],
    [{ currency: 'eur' }, price(180, 'EUR', 'monthly')],
    [{ region: 'id' }, price(990_000, 'IDR', 'monthly')],
    [{ region: 'ID', billingInterval: 'yearly' }, price(9_900_000, 'IDR', 'yearly')],
    [{ region: 'ID', currency: 'USD' }, price(199, 'USD', 'monthly')],
    [{ region: 'FR' }, price(199, 'USD', 'monthly')],
    [{ price: price(150, 'CHF', 'quarterly') }, price(150, 'CHF', 'quarterly')],
  ])('a start with %j costs %j', (sent, expected) => {
    expect(priceOf(customer(ledger).start('pro', sent))).toEqual(expected);
  });

  test.each([
    [{ region: 'ID' }, {}, price(2_500_000, 'IDR', 'monthly'), 'ID'],
    [{ region: 'ID' }, { region: null }, price(499, 'USD', 'monthly'), null],
    [{ currency: 'EUR' }, {}, price(450, 'EUR', 'monthly'), null],
    [{ currency: 'EUR' }, { region: 'ID' }, price(2_500_000, 'IDR', 'monthly'), 'ID'],
    [{ billingInterval: 'yearly' }, {}, price(4990, 'USD', 'yearly'), null],
    [{ billingInterval: 'yearly' }, { periods: 1 }, price(499, 'USD', 'monthly'), null],
    // The interval is preferred before the currency, and Max has no yearly price in rupiah.
    [{ region: 'ID', billingInterval: 'yearly' }, {}, price(4990, 'USD', 'yearly'), 'ID'],
    [{ price: price(1000, 'USD', 'yearly') }, {}, price(4990, 'USD', 'yearly'), null],
  ])('after a start with %j, an upgrade with %j costs %j', (first, second, expected, region) => {
    const acme = customer(ledger);
    acme.start('pro', { ...first, periods: 1 });
    expect(acme.change('max', second).phases).toMatchObject([{ key: 'max', price: expected, region }]);
  });

  test('a price that the product lacks is refused with the list, and a product with no price sells with none', () => {
    const acme = customer(ledger);
    const sale = { packageKey: 'max', billingInterval: 'yearly', currency: 'EUR' };
    expect(acme.reasonFor('start', sale)).toBe('no_such_price');
    const list = '499 USD monthly, 2500000 IDR monthly in ID, 4990 USD yearly, 450 EUR monthly';
    acme.refuse('start', sale, 409, `package max has no yearly price in EUR without a region; its prices are ${list}`);
    expect(acme.reasonFor('start', { packageKey: 'max', currency: 'IDR' })).toBe('no_such_price');
    expect(
      acme.reasonFor('start', { packageKey: 'pro', price: price(1, 'USD', 'monthly'), source: 'self_service' }),
    ).toBe('not_self_service');
    expect(priceOf(acme.start('basic', { region: 'ID' }))).toBeNull();
  });

  test("periods count in the term's own interval", () => {
    const acme = customer(ledger);
    expect(acme.start('pro', { billingInterval: 'yearly', periods: 1 }).phases[0].paidUntil).toBe(
      '2031-01-10T00:00:00Z',
    );
    expect(acme.renew({ periods: 2 }).phases[0].paidUntil).toBe('2033-01-10T00:00:00Z');
    const { phases } = acme.change(undefined, { price: price(500, 'USD', 'quarterly'), at: 'period_end', periods: 1 });
    expect(phases[1]).toMatchObject({ key: 'pro', paidUntil: '2033-04-10T00:00:00Z' });
  });

  test('a change of price alone keeps the pins, and naming the package does not', () => {
    const acme = customer(ledger);
    acme.start('pro', { paidUntil: feb(1), quantity: 3 });
    ledger.patch('package', 'pro', { moduleKeys: ['basic'], applyTo: 'new_assignments' });
    expect(acme.change(undefined, { currency: 'EUR' }).phases).toMatchObject([
      { key: 'pro', quantity: 3, paidUntil: feb(1), price: price(180, 'EUR', 'monthly') },
    ]);
    expect(acme.entitlements().enabledModules).toEqual(['basic', 'finance']);
    acme.change('pro', { currency: 'USD' });
    expect(acme.entitlements().enabledModules).toEqual(['basic']);
  });

  test('a null region beside a quantity changes only the quantity', () => {
    const acme = customer(ledger);
    acme.start('pro', { region: 'ID', paidUntil: jan(31) });
    expect(acme.change(undefined, { quantity: 2, region: null }).phases).toMatchObject([{ quantity: 2, region: 'ID' }]);
    expect(acme.change(undefined, { region: null }).phases).toMatchObject([
      { region: null, price: { currency: 'USD' } },
    ]);
  });
});

describe('over HTTP', () => {
  const core = overHttp.useStories();

  test('a price list is stored, can be sent back, and repeats no price', async () => {
    const own = {
      ...price(10, 'USD', 'monthly'),
      regionPricing: [{ region: 'Europe', currency: 'EUR', priceMinor: 9 }],
    };
    const { id, key } = await core.create('addon', { ...own, prices: [price(100, 'usd', 'YEARLY')] });
    const path = `/catalog/addons/${id}`;
    const stored = await core.get(path);
    expect(stored.prices).toEqual([listed(null, 100, 'USD', 'yearly')]);
    expect(await core.patch(path, stored)).toEqual(stored);

    const repeats = (body, index) =>
      core.expectFailure('PATCH', path, body, 400, new RegExp(`^prices\\[${index}] repeats`));
    await repeats({ prices: [price(11, 'USD', 'monthly')] }, 0);
    await repeats({ prices: [listed('EUROPE', 8, 'EUR', 'monthly')] }, 0);
    await repeats({ prices: [price(1, 'GBP', 'yearly'), price(2, 'GBP', 'yearly')] }, 1);
    await repeats({ billingInterval: 'yearly' }, 0);

    const acme = await overHttp.customer(core);
    await acme.start(undefined, { addonKey: key, region: 'Europe' });
    expect((await core.get(`${acme.path}/subscription-summary`)).items).toMatchObject([
      { region: 'Europe', soldPrice: { currency: 'EUR' } },
    ]);
    expect((await core.get(`/terms?companyId=${acme.id}`)).items).toMatchObject([{ region: 'Europe' }]);
  });

  test.each(['billingInterval', 'currency'])('a negotiated price cannot be sent with %s', async (field) => {
    const agreed = price(1, 'USD', 'monthly');
    const sale = { packageKey: 'pro', price: agreed, [field]: agreed[field] };
    await (await overHttp.customer(core)).refuse('start', sale, 400, `price cannot be sent with ${field}`);
  });
});
