import { expect, test } from 'vitest';
import { KEYS } from '../support/client.ts';
import { useCore } from '../support/core.ts';

const core = useCore();
const json = { 'x-internal-api-key': KEYS.admin, 'content-type': 'application/json' };
const get = (path, headers) => fetch(core.url + path, { headers: { ...json, ...headers }, redirect: 'manual' });
const graphql = (query, headers) =>
  fetch(`${core.url}/graphql`, { method: 'POST', headers: { ...json, ...headers }, body: JSON.stringify({ query }) });

test('data is private, and large answers are compressed for those who ask', async () => {
  const metadata = { text: 'ü'.repeat(8000), more: 'x'.repeat(300) };
  const id = await core.company({ metadata });
  const query = `{ company(id: "${id}") { metadata } }`;
  for (const [response, encoding, read] of [
    [await get(`/internal/companies/${id}`), 'gzip', true],
    [await graphql(query), 'gzip', true],
    [await graphql(query, { 'accept-encoding': 'gzip;q=0, *' }), null, true],
    [await get(`/internal/companies/${id}`, { 'accept-encoding': 'identity' }), null, true],
    [await get(`/internal/companies/${id}/entitlements`), null, false],
    [await graphql('{ __typename }'), null, false],
  ]) {
    expect([response.headers.get('cache-control'), response.headers.get('content-encoding')]).toEqual([
      'private, no-cache',
      encoding,
    ]);
    expect((await response.json()).data.company?.metadata).toEqual(read ? metadata : undefined);
  }
});

test('an answer that is written in slices arrives whole, compressed or not', async () => {
  const description = 'ü"\n'.repeat(3000).trim();
  const { key } = await core.create('module', { description });
  const names = Array.from({ length: 90 }, (_, index) => `a${index}`);
  const query = `{ module(key: "${key}") { ${names.map((name) => `${name}: description`).join(' ')} } }`;
  for (const encoding of ['gzip', 'identity']) {
    const response = await graphql(query, { 'accept-encoding': encoding });
    expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
    expect(await response.json()).toEqual({
      data: { module: Object.fromEntries(names.map((name) => [name, description])) },
    });
  }
});

test('a stream asks proxies not to buffer it', async () => {
  const response = await graphql('subscription { entitlementsChanged { companyId } }', { accept: 'text/event-stream' });
  expect([response.headers.get('x-accel-buffering'), response.headers.get('cache-control')]).toEqual([
    'no',
    'private, no-cache, no-transform',
  ]);
  await response.body.cancel();
});

test('a browser is led from / to GraphiQL, which it gets compressed and keeps', async () => {
  const browser = { accept: 'text/html', 'x-internal-api-key': '' };
  const lead = await get('/', browser);
  expect([lead.status, lead.headers.get('location')]).toEqual([302, 'graphql']);
  const page = await get('/graphql', browser);
  expect(Number(page.headers.get('content-length'))).toBeLessThan((await page.text()).length / 3);
  expect((await get('/graphql', { ...browser, 'if-none-match': page.headers.get('etag') })).status).toBe(304);
  expect((await core.with({}).fetchJson('GET', '/')).status).toBe(401);
});
