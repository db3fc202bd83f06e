import { buildClientSchema, getIntrospectionQuery, isEnumType } from 'graphql';
import { serverAudits } from 'graphql-http';
import { beforeAll, expect, test } from 'vitest';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { useCore } from './support/core.ts';
import { inLanes } from './support/lanes.ts';
import { COMPANY_BUNDLES, FULL_COMPANY } from './support/operations.ts';
import { countStatements } from './support/statements.ts';

const core = useCore({ withClock: true });

beforeAll(async () => {
  await inLanes(100, async (index) => {
    const id = await core.company({ ...FULL_COMPANY, displayName: `${index % 2 ? 'Bulk' : 'bulk'} ${index % 10}` });
    await core.post(`/companies/${id}/business-units`, { name: 'Unit', code: 'U' });
    await core.basic(id);
    await core.addon(id, ['ai', 'venue'][index % 2]);
  });
});

test('a bundle has everything', async () => {
  const { companies } = await core.query(COMPANY_BUNDLES);
  expect(companies.nodes).toHaveLength(50);
  expect(companies.nodes[0]).toMatchObject({
    status: 'ACTIVE',
    profile: { timezone: 'Asia/Singapore' },
    addresses: [{ type: 'PRIMARY', line1: '1 Quay Road' }],
    socialLinks: [{ platform: 'instagram' }],
    documents: [{ name: 'Registration' }],
    businessUnits: [{ code: 'U' }],
    entitlements: {
      entitlementVersion: 3,
      basePackage: { modules: [{ key: 'basic' }] },
      addons: [{ status: 'ACTIVE' }],
    },
    history: { nodes: [{ changeType: 'addon_activated' }, { changeType: 'basic_activated' }] },
  });
});

test.each([
  ['the bundle', COMPANY_BUNDLES, 9],
  [
    'the other relations',
    `query ($first: Int) { companies(first: $first) { totalCount nodes {
      subscriptions { package { companies(first: 1) { totalCount nodes { id } } } }
      addons { addon { modules { addons { key } } } company { id } }
      subscriptionSummary { companyStatus items { product { name } } }
      history(first: 1) { totalCount } } } }`,
    11,
  ],
])('%s takes as many statements for 100 companies as for 1', async (_, query, statements) => {
  for (const first of [1, 100])
    expect(await countStatements(core, () => core.query(query, { first }))).toBe(statements);
});

test("every product's page of companies comes from one statement", async () => {
  let addons = [];
  const statements = await countStatements(core, async () => {
    ({ addons } = await core.query('{ addons { key companies(first: 3) { totalCount nodes { addons { key } } } } }'));
  });
  expect(statements).toBe(5);
  expect(addons.map(({ companies }) => companies.totalCount)).toEqual([50, 0, 0, 0, 50]);
  expect(addons[4].companies.nodes).toEqual(Array(3).fill({ addons: [{ key: 'venue' }] }));
});

test.each(['CREATED_AT_DESC', 'CREATED_AT_ASC', 'NAME_ASC', 'NAME_DESC'])(
  'cursors visit each company once in %s order',
  async (order) => {
    const seen = [];
    for (let after = null, more = true; more; ) {
      const { companies } = await core.query(
        `query ($after: String) { companies(first: 7, after: $after, search: "bulk", orderBy: ${order}) {
        edges { cursor node { id displayName createdAt } } pageInfo { hasNextPage endCursor } } }`,
        { after },
      );
      expect(companies.edges.at(-1).cursor).toBe(companies.pageInfo.endCursor);
      seen.push(...companies.edges.map(({ node }) => node));
      ({ endCursor: after, hasNextPage: more } = companies.pageInfo);
    }
    expect([seen.length, new Set(seen.map(({ id }) => id)).size]).toEqual([100, 100]);
    const keys = seen.map((node) =>
      order.startsWith('NAME') ? node.displayName.toLowerCase() : String(Date.parse(node.createdAt)),
    );
    expect(order.endsWith('DESC') ? keys.toReversed() : keys).toEqual(keys.toSorted());
  },
);

test('history continues from a cursor', async () => {
  const query = `query ($after: String) { companies(first: 1) { nodes { history(first: 1, after: $after) {
    totalCount nodes { entitlementVersion } pageInfo { hasNextPage endCursor } } } } }`;
  const page = async (after) => (await core.query(query, { after })).companies.nodes[0].history;
  expect(await page((await page()).pageInfo.endCursor)).toMatchObject({
    totalCount: 2,
    nodes: [{ entitlementVersion: 2 }],
    pageInfo: { hasNextPage: false },
  });
});

test('filters on what is owned follow the clock without waiting for the sweep', async () => {
  const { key } = await core.create('package', { moduleKeys: ['touring'] });
  const id = await core.company();
  await core.basic(id, { packageKey: key, endsAt: core.clock.in(10) });
  await core.addon(id, 'market', { startsAt: core.clock.in(10) });
  const counts = async () =>
    Object.values(
      await core.query(`{
        a: companies(packageKey: "${key}") { totalCount } b: companies(moduleKey: "Touring") { totalCount }
        c: companies(addonKey: "market", status: DRAFT) { totalCount } d: companies(addonKey: "nope") { totalCount }
        e: companies(search: "${id}") { totalCount } }`),
    ).map(({ totalCount }) => totalCount);
  expect(await counts()).toEqual([1, 1, 0, 0, 1]);
  await core.clock.pass(10);
  expect(await counts()).toEqual([0, 0, 1, 0, 1]);
});

test('each mutation sees the ones before it', async () => {
  const { createCompany } = await core.query(
    'mutation Onboard($company: CreateCompanyInput!) { createCompany(input: $company) { id addresses { id } } }',
    { company: { displayName: 'New', addresses: [{ type: 'OFFICE' }] } },
  );
  const { id } = createCompany;
  const sold = await core.query(
    `mutation Sell($id: UUID!) {
      updateCompany(id: $id, input: { status: ACTIVE, documents: [] }) { status }
      upsertSubscription(companyId: $id, input: { status: ACTIVE }) { entitlements { entitlementVersion } }
      upsertCompanyAddon(companyId: $id, input: { addonKey: "finance", status: TRIAL }) {
        entitlements { entitlementVersion enabledModules { key } }
      }
    }`,
    { id },
  );
  const enabledModules = [{ key: 'basic' }, { key: 'finance' }];
  expect(sold.upsertCompanyAddon.entitlements).toEqual({ entitlementVersion: 3, enabledModules });
  expect(
    await core.query('query Owned($id: UUID!) { entitlements(companyId: $id) { hasBasic enabledModules { key } } }', {
      id,
    }),
  ).toEqual({
    entitlements: { hasBasic: true, enabledModules },
  });

  const add = `createAddress(companyId: "${id}", input: {}) { company { addresses { id } } }`;
  const { first, second } = await core.query(`mutation { first: ${add} second: ${add} }`);
  expect([first.company.addresses.length, second.company.addresses.length]).toEqual([2, 3]);
});

test('an omitted variable keeps its field, however often the mutation runs', async () => {
  const id = await core.company({ phone: 'kept' });
  for (const slug of ['one', 'two', 'three']) {
    const { updateCompany } = await core.query(
      'mutation ($id: UUID!, $slug: String, $phone: String) { updateCompany(id: $id, input: { slug: $slug, phone: $phone }) { phone } }',
      { id, slug },
    );
    expect(updateCompany.phone).toBe('kept');
  }
});

test.each([
  [`{ entitlements(companyId: "${UNKNOWN_ID}") { hasBasic } }`, 'not_found', /^company not found$/],
  ['{ companies(first: 101) { totalCount } }', 'validation_error', /limit of 100/],
  ['{ companies(after: "nonsense") { totalCount } }', 'validation_error', /not a cursor/],
  ['{ company(id: "1") { id } }', 'validation_error', /must be a UUID/],
  ['{ nope }', 'validation_error', /nope/],
  ['{', 'validation_error', /Syntax/],
  ['mutation { createModule(input: { key: "ai", name: "A", type: BASE }) { id } }', 'conflict', /already exists/],
  [
    'mutation { createCompany(input: { addresses: [{ countryIso2: "x" }] }) { id } }',
    'validation_error',
    /^addresses\[0\]\.countryIso2/,
  ],
])('%s fails with its REST code', async (query, code, message) => {
  expect((await core.graphql(query)).errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code } },
  ]);
});

test('an unknown company is null', async () => {
  expect(await core.query(`{ company(id: "${UNKNOWN_ID}") { id } }`)).toEqual({ company: null });
});

test('an unexpected failure is logged and masked in both APIs', async () => {
  await core.sql('alter table company_entitlement_versions rename state to broken');
  const viaGraphql = await core.graphql(`{ entitlements(companyId: "${UNKNOWN_ID}") { hasBasic } }`);
  const viaRest = await core.send('GET', `/companies/${UNKNOWN_ID}/entitlements`);
  await core.sql('alter table company_entitlement_versions rename broken to state');
  expect(viaGraphql.errors).toMatchObject([{ message: 'internal error', extensions: { code: 'internal_error' } }]);
  expect([viaRest.status, viaRest.error.message]).toEqual([500, 'failed to load entitlements']);
  const cause = expect.stringMatching(/"state" does not exist/);
  expect(core.logs.slice(-4)).toMatchObject([
    { msg: 'unexpected error', err: { message: cause } },
    { msg: 'request failed', route: '/graphql', rootFields: ['entitlements'], status: 200, cause },
    { msg: 'unexpected error', err: { message: cause } },
    { msg: 'request failed', status: 500, cause },
  ]);
});

test('no path leads the auth role to company data, and a reader cannot write', async () => {
  const id = await core.company();
  for (const query of [
    `{ company(id: "${id}") { id } }`,
    '{ companies { totalCount } }',
    `{ entitlements(companyId: "${id}") { company { displayName } } }`,
    '{ modules { packages { companies { totalCount } } } }',
    `{ businessUnit(id: "${id}") { id } }`,
  ]) {
    expect((await core.as('auth').graphql(query)).errors[0].extensions.code, query).toBe('forbidden');
    expect((await core.as('reader').graphql(query)).errors).toBeUndefined();
  }
  const { errors } = await core.as('reader').graphql('mutation { createCompany(input: { email: "bad" }) { id } }');
  expect(errors[0].extensions.code).toBe('forbidden');
});

test('everything in the schema is described, and enums are upper case', async () => {
  const schema = buildClientSchema(await core.query(getIntrospectionQuery()));
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members, ...members.flatMap((member) => member.args ?? [])].map((part) => ({ type, part }));
  });
  expect(parts.filter(({ part }) => !part.description).map(({ type, part }) => `${type.name}.${part.name}`)).toEqual(
    [],
  );
  expect(
    types
      .filter(isEnumType)
      .flatMap((type) => type.getValues())
      .filter(({ name }) => /[a-z]/.test(name)),
  ).toEqual([]);
});

test('the graphql-http audits pass', async () => {
  const fetchFn = (url, init = {}) =>
    fetch(url, { ...init, headers: { ...init.headers, 'x-internal-api-key': KEYS.auth } });
  const results = await Promise.all(serverAudits({ url: `${core.url}/graphql`, fetchFn }).map((audit) => audit.fn()));
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test('whichever fields a query selects, compiled or not, they have their values', async () => {
  const { company, profile } = await core.post('/companies', { ...FULL_COMPANY, slug: 'projected', phone: '1' });
  const names = ['slug', 'phone', 'legalName', 'isActive', 'updatedAt'];
  const profileNames = ['website', 'email', 'industry', 'metadata', 'createdAt'];
  // More combinations than there are prepared variants.
  for (let mask = 1; mask < 32; mask++) {
    const [some, others] = [names, profileNames].map((all) => all.filter((_, bit) => mask & (1 << bit)));
    const pick = (source, fields) => Object.fromEntries(fields.map((field) => [field, source[field]]));
    const query = `{ companies(search: "projected") { edges { node { ...Some } node { profile { phone } profile { ${others} } } } } }
      fragment Some on Company { ... on Company { ${some} } }`;
    for (let run = 0; run < 4; run++) {
      const [{ node }] = (await core.query(query)).companies.edges;
      expect(node).toEqual({ ...pick(company, some), profile: pick(profile, ['phone', ...others]) });
    }
  }
});

test('a compiled query reports errors as an interpreted one does', async () => {
  const query = 'query ($id: UUID!) { entitlements(companyId: $id) { company { id } } }';
  const id = await core.company();
  for (let run = 0; run < 3; run++) {
    const failures = [
      await core.graphql(query, { id: UNKNOWN_ID }),
      await core.as('auth').graphql(query, { id }),
      await core.graphql(query, { id: 1 }),
    ];
    expect(failures.map(({ errors }) => errors[0].extensions.code)).toEqual([
      'not_found',
      'forbidden',
      'validation_error',
    ]);
  }
});
