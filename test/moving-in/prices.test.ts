import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { command, importCsv } from '../support/commands.ts';
import { startCore } from '../support/core.ts';
import { customer, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();
const YEARLY = { priceMinor: 1299, currency: 'EUR', billingInterval: 'yearly' };

async function send({ id }, row) {
  return (await core.post('/company-imports', { rows: [{ id, ...row }] })).rows[0].outcome;
}

async function pricesOf({ id }, client = core) {
  const { phases } = await client.get(`/companies/${id}/schedule`);
  return phases.map(({ key, price, region }) => [key, price, region]);
}

test('a new term has the price that is sent, or none', async () => {
  const acme = await customer(core);
  await send(acme, { package: { key: 'pro', price: YEARLY, region: 'de' }, addons: [{ key: 'ai' }] });
  expect(await pricesOf(acme)).toEqual([
    ['pro', YEARLY, 'DE'],
    ['ai', null, null],
  ]);
  expect(await acme.version()).toBe(2);
});

test('a price corrects a term in one bump with the rest; omitted it stays, and null clears it', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: mar(1) });
  await acme.cancel({ at: 'period_end' });
  const { bookings } = await acme.schedule();
  const row = { package: { key: 'pro', price: YEARLY, region: 'DE' }, addons: [{ key: 'ai' }] };
  expect([await send(acme, row), await send(acme, row), await acme.version()]).toEqual(['updated', 'unchanged', 4]);
  expect((await acme.schedule()).bookings.map(({ id }) => id)).toEqual([bookings[0].id]);

  await send(acme, { package: { key: 'pro', quantity: 2 } });
  expect((await pricesOf(acme))[0]).toEqual(['pro', YEARLY, 'DE']);
  await send(acme, { package: { key: 'pro', quantity: 3, price: { priceMinor: 5, currency: 'EUR' } } });
  expect((await pricesOf(acme))[0]).toEqual(['pro', { ...YEARLY, priceMinor: 5 }, 'DE']);
  await send(acme, { package: { key: 'pro', price: null, region: null } });
  expect([(await pricesOf(acme))[0], await acme.version()]).toEqual([['pro', null, null], 7]);
});

test('a row that describes a booked or an ended term prices that term', async () => {
  const [acme, gone] = [await customer(core), await customer(core)];
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('pro', { at: 'period_end', paidUntil: mar(1) });
  const row = { package: { key: 'pro', startsAt: feb(1), price: YEARLY } };
  expect([await send(acme, row), await send(acme, row)]).toEqual(['updated', 'unchanged']);
  expect((await pricesOf(acme)).map(([, price]) => price.priceMinor)).toEqual([199, 1299]);

  const lapsed = { key: 'pro', startsAt: jan(1), endsAt: jan(5) };
  await send(gone, { package: lapsed });
  await send(gone, { package: { ...lapsed, price: YEARLY } });
  expect((await core.get(`/terms?companyId=${gone.id}`)).items).toMatchObject([{ state: 'ended', price: YEARLY }]);
});

test('prices and regions go from a spreadsheet through an export into an empty Core', async () => {
  const acme = await customer(core);
  const file = [
    'id;Package;Package.Price Minor;package.currency;package.billingInterval;package.region;addons.ai.priceMinor;addons.ai.currency',
    `${acme.id};basic;1.299,00 €;eur;Yearly;de;1,2990;KWD`,
  ];
  expect((await importCsv(core, file.join('\n'))).err).toEqual([]);
  const prices = [
    ['basic', YEARLY, 'DE'],
    ['ai', { priceMinor: 1.299, currency: 'KWD', billingInterval: null }, null],
  ];
  expect(await pricesOf(acme)).toEqual(prices);

  const { text } = await command(core, ['export', 'companies', '--package-key', 'basic']);
  const [header] = parse(text, { bom: true });
  expect(header[header.indexOf('package.quantity') + 1]).toBe('addons');
  expect(header[header.indexOf('package.priceMinor') - 1]).toBe('addons.venue.quantity');
  expect((await importCsv(core, text)).out).toEqual(['0 created, 0 updated, 1 unchanged.']);
  const other = await startCore();
  await importCsv(other, text);
  expect(await pricesOf(acme, other)).toEqual(prices);
});

test('a price that cannot be read is refused once, by line and column', async () => {
  const rows = ['a,A,pro,"1,299",USD,', 'b,B,pro,$19,EUR,', 'c,C,pro,19,,', 'd,D,pro,,USD,', 'e,E,pro,,,19'];
  const header = 'oldId,name,package,package.priceMinor,package.currency,addons.ai.priceMinor';
  expect((await importCsv(core, [header, ...rows].join('\n'))).err).toEqual([
    'line 2: package.priceMinor is ambiguous: "1,299"; write it as 1299 or as 1.2990',
    expect.stringMatching(/^line 3: package.priceMinor is "\$19", and "\$" is no sign of the currency/),
    'line 4: package.currency is required',
    'line 5: package.priceMinor is required',
    'line 6: addons.ai.currency is required',
    'platform-core: 5 of the rows cannot be imported, so nothing was written',
  ]);
});

test('an export names the companies whose block it leaves out', async () => {
  const own = await startCore();
  const [blocked, later, lifted] = [await own.company(), await own.company(), await own.company()];
  const block = (id, more) => own.post(`/companies/${id}/blocks`, { reason: 'Fraud', ...more });
  await block(blocked);
  await block(later, { startsAt: '2999-01-01', moduleKeys: ['ai'] });
  await own.post(`/companies/${lifted}/blocks/${(await block(lifted)).id}/lift`, {});
  expect((await command(own, ['export', 'companies'])).err).toEqual(
    [blocked, later].map((id) => `${id} has a block that the file leaves out`),
  );
});
