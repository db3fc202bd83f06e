import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../src/platform/limits.ts';
import { useCore } from './support/core.ts';
import { countStatements } from './support/statements.ts';

const core = useCore();
let id = '';

beforeAll(async () => {
  id = await core.company();
  await core.sql(`
    insert into business_units (company_id, name, metadata, created_at)
      select '${id}', 'Unit ' || n, json_build_object('text', repeat('é', 7000)), '2030-01-01'::date + n / 7 from generate_series(1, 1000) n;
    insert into company_grants (company_id, module_keys, rules, reason, status, created_by, created_at, updated_at)
      select '${id}', '{ai}', '[]', 'other', 'revoked', 'test', '2030-01-01'::date + n / 7, now() from generate_series(1, 250) n;
    insert into modules (key, name, type, description) select 'm' || n, 'M', 'addon', repeat('x', 5000) from generate_series(1, 400) n;
    insert into packages (key, name) select 'p' || n, 'P' from generate_series(1, 120) n;
    insert into package_modules select packages.id, modules.id from packages, modules where hashtext(packages.key || modules.key) % 4 = 0
      on conflict do nothing`);
});

function lower(limits) {
  const before = { ...LIMITS };
  Object.assign(LIMITS, limits);
  onTestFinished(() => Object.assign(LIMITS, before));
}

async function expectRefusal(query, limit) {
  const { data, errors } = await core.graphql(query.replaceAll('ID', `"${id}"`));
  expect({ data, errors }).toEqual({
    data: undefined,
    errors: [
      {
        message: expect.stringMatching(new RegExp(`limit of ${limit}; .*Connection`)),
        extensions: { code: 'validation_error' },
      },
    ],
  });
}

test.each([
  ['a catalog in a circle', '{ modules { packages { modules { key name } } } }', '1000000 values'],
  [
    'units in a circle',
    '{ company(id: ID) { businessUnits { company { businessUnits { id name } } } } }',
    '1000000 values',
  ],
  ['one long text many times over', '{ packages { modules { description } } }', '33554432 bytes'],
])('%s is stopped by what it produces', (_, query, limit) => expectRefusal(query, limit));

test('a request is stopped by what it loads, in both APIs, and the next one is served', async () => {
  lower({ loadedBytes: 1_000_000, loadedRows: 500 });
  await expectRefusal('{ company(id: ID) { businessUnits { metadata } } }', '1000000 bytes');
  await expectRefusal('{ company(id: ID) { businessUnits { id } } }', '500 rows');
  await core.expectFailure(
    'GET',
    `/companies/${id}/business-units`,
    undefined,
    400,
    /limit of 1000000 bytes; .*paged=true/,
  );
  // The catalog is larger than that, but is loaded for everyone.
  await core.create('module');
  await core.sql(`update modules set name = 'Edited by hand' where key = 'ai'`);
  expect(await core.query('{ module(key: "ai") { name } }')).toEqual({ module: { name: 'Edited by hand' } });
});

test('metadata of many small values counts for the memory that it takes', async () => {
  lower({ loadedBytes: 100_000 });
  const [text, lists] = [{ a: 'x'.repeat(15_000) }, { a: Array(5000).fill([]) }];
  const read = async (metadata) =>
    (
      await core.graphql(
        `mutation ($m: JSONObject) { createCompany(input: {displayName: "A", metadata: $m}) { entitlements { company { metadata } } } }`,
        { m: metadata },
      )
    ).errors?.length ?? 0;
  expect([await read(text), await read(lists)]).toEqual([0, 1]);
});

test('a large answer within the limits is whole', async () => {
  const { businessUnits } = await core.get(`/companies/${id}/business-units`);
  expect(businessUnits.map(({ metadata }) => metadata.text.length)).toEqual(Array(1000).fill(7000));
  const [{ total }] = await core.sql('select count(*)::int as total from package_modules');
  for (const _ of ['interpreted', 'again', 'compiled']) {
    const { modules } = await core.query('{ modules { key id name isActive type packages { key id name } } }');
    expect(modules.flatMap(({ packages }) => packages.filter(({ key }) => key))).toHaveLength(total);
  }
});

test('past what all requests may hold together, large ones get 503 and small ones go on', async () => {
  lower({ bytesInFlight: 20_000_000 });
  const list = () => core.send('GET', `/companies/${id}/business-units?paged=true&limit=100`);
  const whole = () => core.send('GET', `/companies/${id}/business-units`);
  const [large, small] = await Promise.all([whole(), core.entitlements(id)]);
  expect([large.status, large.headers.get('retry-after'), small.companyId]).toEqual([503, '1', id]);
  // Together these are over the limit too, unless each gives back what it held.
  for (let count = 0; count < 12; count++) expect((await list()).status).toBe(200);
});

test.each([
  ['/companies/ID/business-units', 'businessUnits'],
  ['/companies/ID/grants', 'grants'],
  ['/catalog/modules', 'modules'],
  ['/catalog/packages', 'packages'],
  ['/catalog/addons', 'addons'],
  ['/catalog/resources', 'resources'],
])('the pages of %s add up to the whole list', async (template, name) => {
  const path = template.replace('ID', id);
  const whole = (await core.get(`${path}?limit=1`))[name];
  const items = [];
  for (let page = { hasNextPage: true, endCursor: '' }; page.hasNextPage; items.push(...page.items)) {
    page = await core.get(`${path}?paged=true&limit=99&after=${page.endCursor}`);
    expect(page.total).toBe(whole.length);
  }
  expect(items.map((item) => item.id)).toEqual(whole.map((item) => item.id));
  expect(items[0]).toEqual(whole[0]);
});

test.each([
  ['/catalog/modules', '/catalog/addons'],
  ['/companies/ID/business-units', '/companies/ID/grants'],
])('a cursor of %s is refused by %s', async (...paths) => {
  const [one, other] = paths.map((path) => `${path.replace('ID', id)}?paged=true&limit=1`);
  await core.expectFailure('GET', `${other}&after=${(await core.get(one)).endCursor}`, undefined, 400, /not a cursor/);
});

test('explanations come in pages too, and paged lists take as many statements for many companies as for one', async () => {
  for (let count = 0; count < 3; count++) await core.company();
  const fields = `businessUnitsConnection(first: 2) { totalCount nodes { id } } grantsConnection(first: 2) { totalCount nodes { id } }
    moduleExplanationsConnection(first: 2, offset: 1) { nodes { module { key } } pageInfo { endCursor } }`;
  const read = (first) => core.query(`{ companies(first: ${first}) { nodes { ${fields} } } }`);
  expect(await countStatements(core, () => read(4))).toBe(await countStatements(core, () => read(1)));
  const { nodes, pageInfo } = (await read(1)).companies.nodes[0].moduleExplanationsConnection;
  expect(nodes.map(({ module }) => module.key)).toEqual(['basic', 'finance']);
  const next = await core.query(
    `{ company(id: "${id}") { moduleExplanationsConnection(first: 1, after: "${pageInfo.endCursor}") { nodes { module { key } } } } }`,
  );
  expect(next.company.moduleExplanationsConnection.nodes).toEqual([{ module: { key: 'm1' } }]);
  const page = await core.get(`/companies/${id}/entitlements/explain?paged=true&limit=1&after=${pageInfo.endCursor}`);
  expect(page).toMatchObject({ items: [{ key: 'm1', isEnabled: false }], hasNextPage: true });
});
