import { once } from 'node:events';
import { connect } from 'node:net';
import { getIntrospectionQuery } from 'graphql';
import { expect, onTestFinished, test } from 'vitest';
import { KEYS } from './support/client.ts';
import { useCore } from './support/core.ts';
import { COMPANY_BUNDLES } from './support/operations.ts';

const core = useCore();
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function rawRequest(text) {
  const socket = connect(Number(new URL(core.url).port), '127.0.0.1').setEncoding('utf8');
  onTestFinished(() => socket.destroy());
  socket.write(text);
  return socket;
}

test.each(['/internal/companies', '/graphql'])('a body over 1 MB to %s is 413, chunked or not', async (path) => {
  const text = JSON.stringify({ query: 'x'.repeat(1024 * 1024) });
  for (const body of [text, new Blob([text]).stream()]) {
    const headers = { 'x-internal-api-key': KEYS.admin, 'content-type': 'application/json' };
    const response = await fetch(core.url + path, { method: 'POST', headers, body, duplex: 'half' });
    expect([response.status, (await response.json()).error.message]).toEqual([
      413,
      expect.stringContaining('1048576 bytes'),
    ]);
  }
});

test.each([
  ['nesting', `{"metadata":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, /limit of 32 levels/],
  ['values', { name: 'A', addresses: repeat(60_000, () => ({})) }, /limit of 50000 JSON values/],
  ['text', { name: 'x'.repeat(501) }, 'displayName is longer than the limit of 500 characters'],
  ['metadata', { name: 'A', metadata: { a: 'x'.repeat(16_384) } }, 'metadata is larger than the limit of 16384 bytes'],
  ['rows', { name: 'A', addresses: repeat(101, () => ({})) }, 'addresses has more than the limit of 100 items'],
])('too much %s is refused by its limit', (_, body, message) =>
  core.expectFailure('POST', '/companies', body, 400, message),
);

test('the longest texts fit their indexes, and a full list takes no more rows', async () => {
  const text = String.fromCharCode(...repeat(500, (index) => 0x4e00 + ((index * 7919) % 20_000)));
  const id = await core.company({ displayName: text, slug: text, oldId: text, addresses: repeat(100, () => ({})) });
  await core.expectFailure('POST', `/companies/${id}/addresses`, {}, 400, /limit of 100/);
});

const cycle = (levels) =>
  `{ companies(first: 100) { ${'nodes { entitlements { basePackage { companies(first: 100) { '.repeat(levels)} totalCount nodes { id } ${'} } } } '.repeat(levels)} } }`;

test.each([
  ['depth', `{ modules { ${'packages { modules { '.repeat(10)} key ${'} } '.repeat(10)} } }`, /depth limit of 20/],
  ['brackets', `{ company(id: ${'['.repeat(9000)}) }`, /limit/],
  ['aliases', `{ ${repeat(101, (index) => `a${index}: __typename`).join(' ')} }`, /limit of 100 aliases/],
  ['tokens', `{ ${'a '.repeat(10_001)} }`, /limit of 10000 tokens/],
  [
    'fragments',
    `{ ...F0 } ${repeat(40, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`).join(' ')} fragment F40 on Query { __typename }`,
    /limit of 1000 fields/,
  ],
  ['a fragment cycle', '{ ...A } fragment A on Query { ...A }', /limit of 1000 fields/],
  ['a cycle of pages', cycle(2), /cost limit of 150000/],
  ['a cycle of lists', `{ modules { ${'packages { modules { '.repeat(2)} key ${'} } '.repeat(2)} } }`, /cost limit/],
])('a query with too much %s is refused by its limit', async (_, query, message) => {
  const { data, errors } = await core.graphql(query);
  expect({ data, errors }).toMatchObject({
    data: undefined,
    errors: [{ message: expect.stringMatching(message), extensions: { code: 'validation_error' } }],
  });
});

test('cost follows variables, and real queries pass', async () => {
  const query = `query ($n: Int) ${cycle(2).replaceAll('100', '$n')}`;
  expect((await core.graphql(query, { n: 5 })).errors).toBeUndefined();
  expect((await core.graphql(query, { n: 100 })).errors[0].message).toMatch(/cost limit/);
  expect((await core.graphql(COMPANY_BUNDLES, { first: 100 })).errors).toBeUndefined();
  const everything = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    schemaDescription: true,
    inputValueDeprecation: true,
  };
  expect((await core.graphql(getIntrospectionQuery(everything))).errors).toBeUndefined();
});

test('/graphql takes no form, multipart or batch post, no mutation by GET, and sends no CORS headers', async () => {
  for (const type of ['application/x-www-form-urlencoded', 'multipart/form-data; boundary=x', 'text/plain']) {
    expect((await core.fetchJson('POST', '/graphql', 'query={__typename}', { 'content-type': type })).status).toBe(415);
  }
  expect((await core.fetchJson('POST', '/graphql', [{ query: '{ __typename }' }])).status).toBe(400);
  const query = encodeURIComponent('mutation { createCompany(input: { displayName: "A" }) { id } }');
  const response = await core.fetchJson('GET', `/graphql?query=${query}`, undefined, { origin: 'https://app.example' });
  expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([405, null]);
});

test('past 1000 requests in flight the answer is 503, and every access check still has room', async () => {
  const id = await core.company();
  const unfinished = `POST /internal/companies HTTP/1.1\r\nHost: core\r\nX-Internal-API-Key: ${KEYS.admin}\r\nContent-Length: 2\r\n\r\n{`;
  const sockets = repeat(1000, () => rawRequest(unfinished));
  await expect.poll(async () => (await core.send('GET', '/nowhere')).error.message).toMatch(/limit of 1000 requests/);
  expect((await core.send('GET', '/companies')).headers.get('retry-after')).toBe('1');
  await core.sql(`insert into resources (key, name, type) values ('room', 'Room', 'limit')`);
  const checks = await Promise.all([
    core.send('GET', `/companies/${id}/entitlements`),
    core.fetchJson('POST', '/ofrep/v1/evaluate/flags/ai', { context: { targetingKey: id } }),
    core.send('POST', `/companies/${id}/usage`, { resourceKey: 'room', quantity: 1 }),
    core.as('auth').graphql(`{ entitlements(companyId: "${id}") { hasBasic } }`),
    core.as('meter').send('GET', `/companies/${id}/allowances`),
  ]);
  expect(checks.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
  for (const socket of sockets) socket.destroy();
  await expect.poll(async () => (await core.send('GET', '/companies')).status).toBe(200);
});

test('a client that never finishes its headers is sent away', async () => {
  const [answer] = await once(rawRequest('GET /health HTTP/1.1\r\nHost: core\r\n'), 'data');
  expect(answer).toMatch(/^HTTP\/1.1 408/);
});
