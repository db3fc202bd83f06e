import { expect, test } from 'vitest';
import { webUrl } from '../src/platform/input/fields.ts';
import { useCore } from './support/core.ts';

const core = useCore();

test.each([
  ['2999-04-16T08:00:00+08:00', '2999-04-16T00:00:00Z'],
  ['2999-04-16 00:00:00+00', '2999-04-16T00:00:00Z'],
  ['2999-04-15t18:30-0530', '2999-04-16T00:00:00Z'],
  ['2999-04-16', '2999-04-16T00:00:00Z'],
  ['2999-04-16T00:00:00.000Z', '2999-04-16T00:00:00Z'],
  ['2999-04-16T00:00:00.5Z', '2999-04-16T00:00:00.500Z'],
  ['2999-04-16 00:00:00.123456+00', '2999-04-16T00:00:00.123456Z'],
  ['', null],
])('the time %j is read as %s, and repeating it changes nothing', async (endsAt, expected) => {
  const id = await core.company();
  await core.addon(id, 'ai', { endsAt });
  await core.addon(id, 'ai', { endsAt });
  expect(await core.entitlements(id)).toMatchObject({ addons: [{ endsAt: expected }], entitlementVersion: 2 });
});

test.each([
  ['2999-04-16T00:00:00', /^endsAt has no time zone/],
  ['04/05/2999', /^endsAt must be an ISO 8601 time/],
  ['2999-02-30', /^endsAt is not a real date/],
  ['2999-01-01T24:30:00Z', /^endsAt is not a real date/],
  ['2999-01-01T00:00:00+99', /^endsAt has an impossible offset/],
  ['0000-01-01', /^endsAt must be in the years/],
  [1776297600, /^endsAt must be an ISO 8601 time/],
])('the time %j is refused with its cause', async (endsAt, message) => {
  await core.expectFailure(
    'POST',
    `/companies/${await core.company()}/basic`,
    { status: 'active', endsAt },
    400,
    message,
  );
});

test('any hex UUID is accepted in either case and returned in lower case', async () => {
  const id = 'ABCDEFAB-0000-0000-0000-ABCDEFABCDEF';
  await core.company({ id });
  expect((await core.entitlements(id)).companyId).toBe(id.toLowerCase());
});

test.each([
  ['www.example.com', 'https://www.example.com'],
  ['example.com:8080/a?b', 'https://example.com:8080/a?b'],
  [' Http://Example.com/Ä ', 'Http://Example.com/Ä'],
])('the URL %j is stored as %s', async (website, expected) => {
  expect((await core.post('/companies', { name: 'A', website })).company.website).toBe(expected);
});

test.each([
  [{ website: 'javascript:alert(1)' }, 'website must be an http or https URL'],
  [{ website: 'ftp://example.com' }, 'website must be an http or https URL'],
  [{ email: 'a@b.c\r\nBcc: d@e.f' }, 'email must be one email address'],
  [{ addresses: [{}, { type: 'home' }] }, 'addresses[1].type must be one of billing, legal, office, primary'],
  [{ addresses: [{ countryIso2: 'SGP' }] }, /^addresses\[0\]\.countryIso2 must be a two-letter/],
  [{ addresses: [{ town: 'A' }] }, 'unknown field "addresses[0].town"'],
  [{ addresses: {} }, 'addresses must be a list'],
  [{ profile: { timezone: 'Mars/Base' } }, /^profile\.timezone must be an IANA/],
  [{ phone: 5 }, 'phone must be a string'],
  [{ metadata: [] }, 'metadata must be a JSON object'],
  [{ phone: 'a\0' }, 'phone contains a NUL character'],
  [{ metadata: { deep: ['\ud800'] } }, 'metadata.deep[0] contains a lone surrogate'],
  [{ metadata: { 'a\0': 1 } }, 'metadata has a field name that contains a NUL character'],
])('%j is refused by its path', async (fields, message) => {
  await core.expectFailure('POST', '/companies', { name: 'A', ...fields }, 400, message);
});

test('a URL with an accented host is still accepted once the check runs hot', () => {
  const results = Array.from({ length: 50_000 }, () => webUrl.safeParse('http://www.bräu.example').success);
  expect(new Set(results)).toEqual(new Set([true]));
});

test('GraphQL literals are held to the same rules', async () => {
  for (const fields of ['phone: "\\u0000"', 'metadata: { a: "\\u0000" }', 'metadata: { a: 12345678901234567891 }']) {
    const { errors } = await core.graphql(`mutation { createCompany(input: { displayName: "A", ${fields} }) { id } }`);
    expect(errors).toMatchObject([{ extensions: { code: 'validation_error' } }]);
  }
});

test('text is trimmed, codes are upper-cased, and metadata is kept exactly', async () => {
  const metadata = '{"z_key":" padded ","aKey":[1.5,null,{"__proto__":""}],"emoji":"🎪"}';
  const response = await core.send(
    'POST',
    '/companies',
    `{"name":" A ","slug":" ","countryIso2":"sg","metadata":${metadata}}`,
  );
  expect(response.data.company).toMatchObject({ displayName: 'A', slug: null, countryIso2: 'SG' });
  expect((await core.send('GET', `/companies/${response.data.company.id}`)).text).toContain(metadata);
  await core.expectFailure(
    'POST',
    '/companies',
    '{"name":"A","metadata":{"id":9007199254740993}}',
    400,
    /send it as a string/,
  );
});

const BODY = '{"name":"Café ’t"}';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${BODY}`), 'text/plain'],
  ['UTF-16 LE with a mark', Buffer.from(`\ufeff${BODY}`, 'utf16le'), 'application/json; charset=utf-8'],
  ['UTF-16 BE with a mark', Buffer.from(`\ufeff${BODY}`, 'utf16le').swap16(), 'application/x-www-form-urlencoded'],
  [
    'a declared code page',
    Buffer.from(BODY.replace('’', '\x92'), 'latin1'),
    'application/json; charset="Windows-1252"',
  ],
])('a body in %s is decoded', async (_, bytes, type) => {
  expect((await core.post('/companies', bytes, { 'content-type': type })).company.displayName).toBe('Café ’t');
});

test('a body that does not decode or parse is refused', async () => {
  await core.expectFailure('POST', '/companies', Buffer.from('{"name":"Café"}', 'latin1'), 400, /not valid UTF-8/);
  await core.expectFailure('POST', '/companies', Buffer.from('{"name":"A"}', 'utf16le'), 400, /byte-order mark/);
  await core.expectFailure('POST', '/companies', '{"name":', 400, /^the body is not valid JSON/);
});

test('an actor id in UTF-8 is stored as it was meant', async () => {
  const id = await core.company();
  await core.post(
    `/companies/${id}/basic`,
    { status: 'active' },
    { 'x-actor-id': Buffer.from('büro-7').toString('latin1') },
  );
  expect((await core.history(id))[0].changedBy).toBe('büro-7');
});

test.each(['mailto:pay@example.com', 'MAILTO:pay%40example.com?subject=Invoice', 'pay@example.com.'])(
  '%s is stored as the address',
  async (typed) => {
    const { company, profile } = await core.post('/companies', {
      name: 'A',
      email: typed,
      billingEmail: typed,
      profile: { email: typed },
    });
    expect([company.email, company.billingEmail, profile.email]).toEqual(Array(3).fill('pay@example.com'));
  },
);

test('a number that cannot be kept is refused by its field', async () => {
  const message = /metadata\.ids\[1\] is the number 12345678901234567890, /;
  await core.expectFailure(
    'POST',
    '/companies',
    '{"name": "a \\" 12345678901234567891", "metadata": {"ids": [1, 12345678901234567890]}}',
    400,
    message,
  );
  const { errors } = await core.graphql(
    'mutation { createCompany(input: {displayName: "A", metadata: {ids: [1, 12345678901234567890]}}) { id } }',
  );
  expect(errors[0].message).toMatch(message);
});
