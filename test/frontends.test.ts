import { createHash } from 'node:crypto';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { Client, fetchExchange } from '@urql/core';
import { persistedExchange } from '@urql/exchange-persisted';
import { expect, test } from 'vitest';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { inLanes } from './support/lanes.ts';
import { countStatements } from './support/statements.ts';
import { customer, feb, jan, useStories } from './support/stories.ts';

const core = useStories();
const headers = { 'x-internal-api-key': KEYS.admin };
const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const linkTo = (options) => new HttpLink({ uri: `${core.url}/graphql`, headers, ...options });
const pathsOf = (details) => details.map(({ path }) => path);

test("Apollo's cache follows a mutation, and a read of another time does not overwrite the present", async () => {
  const { id } = await customer(core, { profile: { phone: '1' } });
  const apollo = new ApolloClient({ link: linkTo(), cache: new InMemoryCache() });
  const query = gql`{ company(id: "${id}") { id profile { id phone } entitlements { id hasBasic } schedule { id phases { key } } } }`;
  await apollo.query({ query });
  await apollo.mutate({
    mutation: gql`mutation {
      replaceCompanyProfile(companyId: "${id}", input: { phone: "2" }) { id phone }
      upsertSubscription(companyId: "${id}", input: { status: ACTIVE, endsAt: "${feb(1)}" }) { entitlements { id hasBasic } }
      startSubscription(companyId: "${id}", input: { addonKey: "ai" }) { company { id schedule { id phases { key } } } } }`,
  });
  await apollo.query({ query: gql`{ entitlements(companyId: "${id}", at: "${feb(2)}") { id hasBasic } }` });
  expect(apollo.readQuery({ query }).company).toMatchObject({
    profile: { phone: '2' },
    entitlements: { hasBasic: true },
    schedule: { phases: [{ key: 'basic' }, { key: 'ai' }] },
  });
});

test('Apollo and urql send a query once, and then its hash', async () => {
  const sent = [];
  const spying = (url, init) => {
    sent.push(/[?&]query=|"query"/.test(url + init.body));
    return fetch(url, init);
  };
  const link = new PersistedQueryLink({ sha256, useGETForHashedQueries: true }).concat(linkTo({ fetch: spying }));
  const apollo = new ApolloClient({ link, cache: new InMemoryCache() });
  const exchanges = [persistedExchange({ generateHash: async (text) => sha256(text) }), fetchExchange];
  const urql = new Client({ url: `${core.url}/graphql`, exchanges, fetch: spying, fetchOptions: { headers } });
  for (const ask of [
    () => apollo.query({ query: gql`{ module(key: "ai") { key } }`, fetchPolicy: 'no-cache' }),
    () => urql.query('query Other { module(key: "ai") { key } }', {}).toPromise(),
  ]) {
    for (const _ of [1, 2]) expect((await ask()).data.module.key).toBe('ai');
    expect(sent.splice(0)).toEqual([false, true, false]);
  }

  const query = '{ companies { totalCount } }';
  const extensions = { persistedQuery: { version: 1, sha256Hash: sha256(query) } };
  const post = (role, body) => core.as(role).fetchJson('POST', '/graphql', { extensions, ...body });
  expect((await post('admin', { query: '{ __typename }' })).errors[0].message).toBe('PersistedQueryMismatch');
  await post('admin', { query });
  expect((await post('auth')).errors[0].extensions.code).toBe('forbidden');
});

test('a form hears of all its mistakes at once', async () => {
  const form = { email: 'nope', countryIso2: 'Norway', addresses: [{ city: 'Oslo' }, { countryIso2: 'x' }] };
  const all = ['email', 'countryIso2', 'addresses[1].countryIso2', 'displayName'];
  const { error } = await core.send('POST', '/companies', form);
  expect([pathsOf(error.details), error.details[0].message]).toEqual([all, error.message]);
  const create = 'mutation ($input: CreateCompanyInput!) { createCompany(input: $input) { id } }';
  expect((await core.graphql(create, { input: form })).errors[0].extensions.details).toEqual(error.details);

  const mistyped = { ...form, colour: 'red', status: 'gone', addresses: [7, { countryIso2: 'x', isPrimary: 'yes' }] };
  expect(pathsOf((await core.send('POST', '/companies', mistyped)).error.details).sort()).toEqual(
    [...all, 'colour', 'status', 'addresses[0]', 'addresses[1].isPrimary'].sort(),
  );
  const { errors } = await core.graphql(create, {
    input: { colour: 'red', id: 'x', addresses: [{ isPrimary: 'yes' }] },
  });
  expect(pathsOf(errors[0].extensions.details).sort()).toEqual([
    'addresses[0].isPrimary',
    'colour',
    'displayName',
    'id',
  ]);
});

test('when a mutation fails, those that committed before it are named', async () => {
  const { id } = await customer(core);
  const sale = `Subscription(companyId: "${id}", input: { packageKey: "pro" }) { companyId }`;
  const failing = `activateCompany(id: "${UNKNOWN_ID}") { id }`;
  const { data, extensions } = await core.graphql(`mutation { previewStart${sale} sold: start${sale} ${failing} }`);
  expect([data, extensions]).toEqual([null, { committed: ['sold'] }]);
  expect((await core.graphql(`mutation { ${failing} }`)).extensions).toBeUndefined();
});

test('catalog edits do not overwrite each other', async () => {
  const entries = {
    modules: await core.create('module'),
    packages: await core.create('package'),
    addons: await core.create('addon'),
    resources: await core.create('resource', { type: 'limit' }),
  };
  for (const [kind, entry] of Object.entries(entries)) {
    const path = `/catalog/${kind}/${entry.id}`;
    const edits = ['A', 'B'].map((name) => core.send('PATCH', path, { ...entry, name, expectedRevision: 1 }));
    expect((await Promise.all(edits)).map(({ status }) => status).sort()).toEqual([200, 409]);
    expect((await core.get(path)).revision).toBe(2);
  }
  const mapping = `/catalog/packages/${entries.packages.id}/modules`;
  await core.expectFailure('PUT', mapping, { moduleKeys: [], expectedRevision: 1 }, 409, /package is at revision 2/);
});

test("REST takes the package design's spellings", async () => {
  const spelt = { includedModules: ['basic'], commercialType: 'internal-only', visibility: 'internal-only' };
  expect(await core.create('package', spelt)).toMatchObject({
    modules: ['basic'],
    commercialType: 'internal',
    visibility: 'internal_only',
  });
});

test('entitlements say until when they hold, in headers that leave the body as it is', async () => {
  const acme = await customer(core);
  const read = (sent) => core.as('auth').send('GET', `${acme.path}/entitlements`, undefined, sent);
  const validity = async (sent) => {
    const { headers } = await read(sent);
    return [headers.get('x-valid-until'), headers.get('x-valid-for-ms')];
  };
  expect(await validity()).toEqual([null, '86400000']);
  await acme.start('pro', { at: jan(11), paidUntil: jan(13) });
  expect(await validity({ 'if-none-match': '"2"' })).toEqual([jan(11), '86400000']);
  await core.clock.set(jan(11));
  expect(await validity()).toEqual([jan(13), '172800000']);
  expect((await read()).data).not.toHaveProperty('validUntil');
  const both = `{ now: entitlements(companyId: "${acme.id}") { validUntil } later: entitlements(companyId: "${acme.id}", at: "${jan(12)}") { validUntil } }`;
  expect(await core.query(both)).toEqual({ now: { validUntil: jan(13) }, later: { validUntil: null } });
});

test('the auth role reads up to 100 companies in one statement', async () => {
  const ids = await inLanes(100, () => core.company());
  const path = (asked) => `/entitlements?${new URLSearchParams(asked.map((id) => ['companyId', id]))}`;
  const statements = await countStatements(core, async () => {
    const { items } = await core.as('auth').get(path(ids));
    expect(items.map(({ companyId }) => companyId)).toEqual(ids);
  });
  expect(statements).toBe(1);
  await core.expectFailure('GET', path([...ids, UNKNOWN_ID]), undefined, 400, /limit of 100/);
  await core.expectFailure('GET', path(['']), undefined, 400, 'companyId is required');
});
