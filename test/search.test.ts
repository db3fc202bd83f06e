import { beforeAll, describe, expect, test } from 'vitest';
import { startCore, useCore } from './support/core.ts';
import { createDatabase } from './support/database.ts';
import { runSql } from './support/sql.ts';
import { statementsOf } from './support/statements.ts';

const ID = '7f3a9c21-0000-4000-8000-00000000abcd';

/** Each company, with ways of typing it that find it and no other. */
const COMPANIES = [
  [{ displayName: 'Müller Bühnenbau' }, ['Muller Buhnenbau', 'Müller Bühnenbau'.normalize('NFD'), 'BÜHNENBAU  müller']],
  [{ displayName: 'Große Straße'.normalize('NFD') }, ['STRASSE', 'STRAẞE', 'grosse straße']],
  [{ displayName: 'Acme, Inc.' }, ['Acme Inc', 'Inc Acme', 'inc.,acme', '"Acme"', 'Ａｃｍｅ', 'cme, I']],
  [{ displayName: 'O’Brien & Søn' }, ["o'brien", 'OBrien son', 'O´Brien', 'o brien & SØN']],
  [{ displayName: 'Coca-Cola S.A.' }, ['coca cola', 'cocacola sa', 'Coca–Cola']],
  [{ displayName: 'Łódź Œuvre' }, ['lodz oeuvre', 'ŁÓDŹ']],
  [{ displayName: 'İstanbul Işık' }, ['istanbul isik', 'ISTANBUL IŞIK']],
  [{ displayName: 'Пивоварня Ёлка' }, ['пивоварня', 'ЕЛКА ПИВО']],
  [{ displayName: 'Οδός Ζύθος' }, ['ΟΔΟΣ ΖΥΘΟΣ', 'οδοσ']],
  [{ displayName: '東京ビール' }, ['東京', 'ﾋﾞｰﾙ']],
  [{ displayName: '100% a_b \\ ++' }, ['100%', '%', 'a_b', '１００％', '\\', '++']],
  [{ displayName: '100x axb' }, ['axb']],
  [
    {
      id: ID,
      displayName: 'Zeta',
      legalName: 'Omega Holdings',
      slug: 'zeta-live',
      email: 'hello@zeta.example',
      billingEmail: 'pay@invoices.example',
      businessId: 'DE 123.456',
      oldId: 'legacy-42',
      stripeCustomerId: 'cus_Q9',
    },
    ['omega zeta', 'zeta-live', 'HELLO@zeta.example', 'pay@invoices.example', '123456', 'legacy-42', 'cus_Q9'],
  ],
  [{ displayName: 'B O B µ' }, ['B.O.B.', 'µ']],
  [{ displayName: 'Ärger' }, ['arger']],
];

describe.each(['C', 'C.UTF-8'])('in the locale %s', (locale) => {
  const core = useCore(async () => ({ databaseUrl: await createDatabase({ empty: true, locale }) }));
  const names = async (query) =>
    (await core.get(`/companies?${new URLSearchParams(query)}`)).items.map(({ company }) => company.displayName);

  beforeAll(async () => {
    for (const [fields] of COMPANIES) await core.company(fields);
  });

  test('every word is found, whatever its order, case, accents, form or punctuation', async () => {
    for (const [{ displayName }, searches] of COMPANIES) {
      for (const search of searches) expect(await names({ search }), search).toEqual([displayName]);
    }
    for (const search of ['acme omega', 'a%b', '1_0', 'zetaomega', '京東', 'abcd'])
      expect(await names({ search }), search).toEqual([]);
    for (const search of [ID, ID.toUpperCase(), '7f3a9c21', `omega ${ID}`])
      expect(await names({ search }), search).toEqual(['Zeta']);
  });

  test('a company is found by what it has now, whoever wrote that', async () => {
    const id = await core.company({ displayName: 'Before' });
    await core.sql(`update companies set name = 'Hôtel' where id = $1`, [id]);
    expect([await names({ search: 'before' }), await names({ search: 'hotel' })]).toEqual([[], ['Hôtel']]);
  });

  test('names sort without regard to accents', async () => {
    const search = ['zeta', 'ärger', 'acme', 'lodz', 'muller'].map((word) => ['search', word]);
    expect(await names([...search, ['orderBy', 'name_asc']])).toEqual([
      'Acme, Inc.',
      'Ärger',
      'Łódź Œuvre',
      'Müller Bühnenbau',
      'Zeta',
    ]);
  });

  test('the best match comes first, page after page', async () => {
    const inOrder = ['Stoné', 'By slug', 'Stone Co', 'Stone Brewing', 'Stonewall', 'Keystone', 'By email'];
    const others = { 'By slug': { slug: 'stone' }, 'By email': { email: 'a@stone.example' } };
    for (const displayName of inOrder.toSorted()) await core.company({ displayName, ...others[displayName] });
    expect(await names({ search: 'stone', orderBy: 'best_match' })).toEqual(inOrder);
    const seen = [];
    for (let after = null; seen.length < inOrder.length; ) {
      const { companies } = await core.query(
        `query ($after: String) { companies(first: 1, after: $after, search: "stone", orderBy: BEST_MATCH) {
          nodes { displayName } pageInfo { endCursor } } }`,
        { after },
      );
      seen.push(companies.nodes[0].displayName);
      after = companies.pageInfo.endCursor;
    }
    expect(seen).toEqual(inOrder);
  });
});

describe('filters', () => {
  const core = useCore();

  test('REST has them all, a repeated one means any, and an unknown one is named', async () => {
    const a = await core.company({ slug: 'a', oldId: '1', stripeCustomerId: 'cus_1', status: 'active' });
    const b = await core.company({ slug: 'ab', oldId: '12', stripeCustomerId: 'cus_12', status: 'suspended' });
    const c = await core.company();
    await core.basic(a);
    await core.addon(b, 'ai');
    await core.addon(c, 'venue');
    const expected = {
      'slug=a': [a],
      'slug=A': [],
      'oldId=1': [a],
      'stripeCustomerId=cus_1': [a],
      'oldId=1&oldId=12&status=suspended': [b],
      'status=active&status=DRAFT': [c, a],
      'packageKey=basic&packageKey=none': [a],
      'packageKey=none': [],
      'addonKey=ai&addonKey=venue': [c, b],
      'moduleKey=basic&moduleKey=AI': [b, a],
      'breaksRule=true': [],
      'status=&search=&orderBy=created_at_asc': [a, b, c],
    };
    for (const [query, ids] of Object.entries(expected)) {
      const { data, headers } = await core.send('GET', `/companies?${query}`);
      expect([data.items.map(({ company }) => company.id), headers.get('x-ignored-parameters')], query).toEqual([
        ids,
        null,
      ]);
    }
    await core.expectFailure('GET', '/companies?status=active&status=gone', undefined, 400, /^status must be one of/);

    const { data, headers } = await core.send('GET', '/companies?oldid=1&a%0D%0Ab=1&page=1&page=2');
    expect([data.total, headers.get('x-ignored-parameters')]).toEqual([3, 'oldid, a%0D%0Ab, page']);
    const counts = await core.query(`{
      one: companies(slug: "a") { totalCount } none: companies(slugs: []) { totalCount }
      both: companies(oldId: "1", oldIds: ["12"]) { totalCount } }`);
    expect(counts).toEqual({ one: { totalCount: 1 }, none: { totalCount: 0 }, both: { totalCount: 2 } });
  });

  test('a rare word is found through the index, in Cyrillic too, and names are sorted by one', async () => {
    const url = await createDatabase();
    await runSql(
      url,
      `insert into companies (name, status, created_via, created_at)
         select case when n % 8 = 0 then translate(word, '0123456789abcdef', 'абвгдежзиклмнопр') else word end,
           'active', 'migration', now() - n * interval '1 minute'
         from generate_series(1, 16000) n, left(md5(n::text), 10) word;
       analyze companies`,
    );
    const large = await startCore({ databaseUrl: url });
    const [{ sampled }] = await runSql(
      url,
      `select left((histogram_bounds::text::text[])[50], 10) as sampled from pg_stats where attname = 'search_key'`,
    );
    const [{ name }] = await runSql(url, 'select max(name collate "C") as name from companies');
    async function planOf(args) {
      const sent = await statementsOf(large, () => large.query(`{ companies(first: 20, ${args}) { nodes { id } } }`));
      const { text, values } = sent.find((statement) => statement.text.includes('"companies"'));
      return JSON.stringify(await runSql(url, `explain analyze ${text}`, values));
    }
    for (const word of [sampled, name])
      expect(await planOf(`search: "${word}"`)).toMatch(
        /Index Scan on companies_by_search_key .{0,80}? rows=\d(\.00)? loops/,
      );
    expect(await planOf('orderBy: NAME_DESC')).toContain('companies_by_name');
  });
});
