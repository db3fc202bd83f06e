import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { command } from './support/commands.ts';
import { countForOneAndTen } from './support/statements.ts';
import { customer, feb, jan, mar, useStories } from './support/stories.ts';

const core = useStories();

test('companies are filtered by country and by time of creation, in every list and in an export', async () => {
  async function createdOn(day, countryIso2) {
    await core.clock.set(mar(day));
    return core.company({ countryIso2 });
  }
  const [first, second, third] = [await createdOn(1, 'SG'), await createdOn(2, 'ID'), await createdOn(3, 'SG')];
  const fourth = await createdOn(4, null);
  const expected = {
    'countryIso2=sg': [third, first],
    'countryIso2=SG&countryIso2=ID': [third, second, first],
    'countryIso2=NO': [],
    'createdFrom=2030-03-03&countryIso2=&createdTo=': [fourth, third],
    'createdFrom=2030-03-01&createdTo=2030-03-03': [second, first],
    'createdTo=2030-03-03&countryIso2=SG': [first],
  };
  for (const client of [core, core.under('/api/v1/admin')]) {
    for (const [query, ids] of Object.entries(expected)) {
      const { items, total } = await client.get(`/companies?${query}`);
      expect([items.map(({ company }) => company.id), total], query).toEqual([ids, ids.length]);
    }
  }
  const { companies } = await core.query(
    '{ companies(countryIso2: "id", countryIso2s: ["SG"], createdFrom: "2030-03-02") { totalCount nodes { id } } }',
  );
  expect(companies).toEqual({ totalCount: 2, nodes: [{ id: third }, { id: second }] });

  const flags = '--country-iso2 sg --country-iso2 ID --created-from 2030-03-02 --created-to 2030-03-03';
  const { text } = await command(core, ['export', 'companies', ...flags.split(' ')]);
  expect(parse(text, { bom: true, columns: true })).toMatchObject([{ id: second }]);
  const refused = await command(core, ['export', 'companies', '--created-from', '1/3/2030']);
  expect([refused.code, refused.err.join()]).toEqual([1, expect.stringMatching(/createdFrom.*ISO 8601/)]);
});

test.each([
  ['countryIso2=Singapore', /must be a two-letter country code/],
  ['createdTo=soon', /^createdTo must be an ISO 8601 time/],
  ['createdFrom=2030-02-01&createdTo=2030-01-01', 'createdFrom must not be after createdTo'],
])('%s is refused', (query, message) => core.expectFailure('GET', `/companies?${query}`, undefined, 400, message));

test('a range of history includes from and excludes to, and so do its totals', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.start(undefined, { addonKey: 'ai', at: jan(15), paidUntil: jan(20) });
  await core.clock.set(feb(2));
  const admin = core.under('/api/v1/admin');
  const datesOf = (entries) => entries.map(({ createdAt }) => createdAt);

  const range = `from=${jan(15)}&to=${feb(1)}`;
  expect(datesOf((await core.get(`${acme.path}/history?${range}`)).history)).toEqual([jan(20), jan(15)]);
  expect(datesOf((await core.get(`${acme.path}/history?from=${jan(21)}`)).history)).toEqual([feb(1)]);
  const { items, total } = await admin.get(`${acme.path}/history?${range}&limit=1&page=2`);
  expect([datesOf(items), total]).toEqual([[jan(15)], 2]);

  const query = `query ($after: String) { company(id: "${acme.id}") {
    all: history { totalCount }
    some: history(from: "${jan(15)}", to: "${feb(1)}", first: 1, after: $after) {
      totalCount nodes { createdAt } pageInfo { hasNextPage endCursor } } } }`;
  const after = (await core.query(query)).company.some.pageInfo.endCursor;
  expect((await core.query(query, { after })).company).toMatchObject({
    all: { totalCount: 5 },
    some: { totalCount: 2, nodes: [{ createdAt: jan(15) }], pageInfo: { hasNextPage: false } },
  });

  const backwards = `${acme.path}/history?from=${feb(1)}&to=${jan(1)}`;
  for (const client of [core, admin])
    await client.expectFailure('GET', backwards, undefined, 400, 'from must not be after to');
});

test('a range of history takes as many statements for ten companies as for one', async () => {
  const fields = `history(from: "${jan(1)}") { totalCount nodes { id } } historyByOffset(to: "${feb(1)}") { id }`;
  const [forOne, forTen] = await countForOneAndTen(core, fields, (id) => core.basic(id));
  expect(forTen).toBe(forOne);
});
