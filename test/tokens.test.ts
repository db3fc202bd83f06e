import { generateKeyPairSync } from 'node:crypto';
import { exportJWK, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { readConfig } from '../src/platform/settings/config.ts';
import { KEYS } from './support/client.ts';
import { startCore, useCore } from './support/core.ts';
import { startReceiver } from './support/receiver.ts';
import { bearer, CLAIMS, inSeconds, KEY_PAIR, mint, TOKEN_SETTINGS } from './support/tokens.ts';

const ORIGIN = 'https://admin.example';
const core = useCore({ settings: { ...TOKEN_SETTINGS, CORE_CORS_ORIGINS: `${ORIGIN}/, http://127.0.0.1:3000` } });
const statusWith = async (instance, token) =>
  (await instance.with(bearer(await token)).send('GET', '/companies')).status;

test('a token works in both APIs, with its role, and its subject cannot be overridden', async () => {
  const admin = core.with({
    ...bearer(await mint({ exp: inSeconds(3600), nbf: inSeconds(2) })),
    'x-actor-id': 'someone-else',
  });
  const id = await admin.company();
  await admin.basic(id);
  expect(await admin.history(id)).toMatchObject([{ changedBy: 'staff-1', caller: 'admin-backend' }]);
  expect((await admin.fetchJson('GET', '/metrics')).status).toBe(200);

  const auth = core.with(bearer(await mint({ role: 'auth' })));
  expect(await auth.query(`{ entitlements(companyId: "${id}") { hasBasic } }`)).toEqual({
    entitlements: { hasBasic: true },
  });
  expect((await auth.send('GET', '/companies')).status).toBe(403);
});

test.each([
  ['expired', () => mint({ exp: inSeconds(-1) })],
  ['without an expiry', () => mint({ exp: undefined })],
  ['valid for too long', () => mint({ exp: inSeconds(3700) })],
  ['not valid yet', () => mint({ nbf: inSeconds(30) })],
  ['for another audience', () => mint({ aud: 'auth' })],
  ['from another issuer', () => mint({ iss: 'other' })],
  ['with an unknown role', () => mint({ role: 'root' })],
  ['without a subject', () => mint({ sub: undefined })],
  ['with a subject that cannot be stored', () => mint({ sub: 'a\0' })],
  ['unsigned', () => new UnsecuredJWT({ ...CLAIMS, exp: inSeconds(60) }).encode()],
  [
    'signed with HS256 by the public key',
    () => mint({}, Buffer.from(TOKEN_SETTINGS.CORE_TOKEN_PUBLIC_KEY), { alg: 'HS256' }),
  ],
  ['signed by another key', () => mint({}, generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey)],
  ['signed by another kind of key', () => mint({}, generateKeyPairSync('ed25519').privateKey, { alg: 'EdDSA' })],
  ['that is an API key', () => KEYS.admin],
])('a token %s is 401, and is not logged', async (_, make) => {
  const token = await make();
  expect(await statusWith(core, token)).toBe(401);
  expect(core.logs.at(-1).msg).toBe('authentication failed');
  expect(JSON.stringify(core.logs)).not.toContain(token);
});

test('tokens are off until configured', async () => {
  expect(await statusWith(await startCore(), mint())).toBe(401);
});

test('keys may come from a JWKS, and while it is unreachable the answer is 503', async () => {
  const older = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const keys = [
    { ...(await exportJWK(older.publicKey)), kid: 'old' },
    { ...(await exportJWK(KEY_PAIR.publicKey)), kid: 'new' },
  ];
  const jwks = await startReceiver((response) => response.destroy());
  const remote = await startCore({ settings: { CORE_TOKEN_ISSUER: CLAIMS.iss, CORE_TOKEN_JWKS_URL: jwks.url } });
  expect(await statusWith(remote, mint())).toBe(503);
  expect((await remote.send('GET', '/companies')).status).toBe(200);

  jwks.respond = (response) => response.end(JSON.stringify({ keys }));
  const withKid = (kid) => statusWith(remote, mint({}, undefined, { alg: 'ES256', kid }));
  expect([await withKid('new'), await withKid(undefined), await withKid('old'), await withKid('other')]).toEqual([
    200, 200, 401, 401,
  ]);
});

test("two people's idempotency keys do not meet", async () => {
  const create = async (sub) => core.with({ ...bearer(await mint({ sub })), 'idempotency-key': 'same' }).company();
  expect(new Set([await create('one'), await create('one'), await create('two')]).size).toBe(2);
});

test.each([
  [{ CORE_TOKEN_ISSUER: 'a' }, /CORE_TOKEN_ISSUER needs exactly one of/],
  [{ CORE_TOKEN_JWKS_URL: 'http://127.0.0.1/keys' }, /CORE_TOKEN_ISSUER must be set/],
  [{ ...TOKEN_SETTINGS, CORE_TOKEN_PUBLIC_KEY: 'secret' }, /CORE_TOKEN_PUBLIC_KEY must be a public key/],
  [
    { ...TOKEN_SETTINGS, CORE_TOKEN_PUBLIC_KEY: KEY_PAIR.privateKey.export({ type: 'pkcs8', format: 'pem' }) },
    /must be a public key/,
  ],
  [{ CORE_CORS_ORIGINS: '*' }, /CORE_CORS_ORIGINS entry 1 must be an origin/],
  [{ CORE_CORS_ORIGINS: 'https://admin.example/app' }, /must be an origin/],
])('bad settings are refused: %#', (settings, message) => {
  expect(() => readConfig(settings)).toThrow(message);
});

test.each(['/graphql', '/api/v1/admin/companies'])('%s allows exactly the listed origins', async (path) => {
  const preflight = (origin) =>
    core.with({ origin, 'access-control-request-method': 'POST' }).fetchJson('OPTIONS', path);
  const allowed = await preflight(ORIGIN);
  expect([allowed.status, allowed.headers.get('access-control-allow-origin')]).toEqual([204, ORIGIN]);
  expect(allowed.headers.get('access-control-allow-headers')).not.toMatch(/api-key/i);
  for (const origin of [`${ORIGIN}.other.example`, 'http://admin.example', 'null']) {
    expect((await preflight(origin)).headers.has('access-control-allow-origin')).toBe(false);
  }
  for (const client of [core, core.with({})]) {
    const { headers } = await client.fetchJson('POST', path, { query: '{ __typename }' }, { origin: ORIGIN });
    expect([headers.get('access-control-allow-origin'), headers.get('vary')]).toEqual([ORIGIN, 'Origin']);
  }
});

const KEYCLOAK = { CORE_TOKEN_AUDIENCE: 'account, other', CORE_TOKEN_ROLE_CLAIM: 'resource_access.core.example.roles' };
const keycloak = (...roles) => ({ aud: ['account'], resource_access: { 'core.example': { roles } } });
const ENTRA = {
  CORE_TOKEN_ROLE_CLAIM: 'roles',
  CORE_TOKEN_ROLES: 'Core:Read:reader,Core.Write:admin',
  CORE_TOKEN_MAX_MINUTES: '90',
};
const STAFF = { CORE_TOKEN_ROLE_CLAIM: 'globalRole', CORE_TOKEN_ROLES: 'PLATFORM_ADMIN:admin' };

test.each([
  [
    'Keycloak',
    KEYCLOAK,
    [
      [keycloak('offline_access', 'reader', 'auth'), 'reader'],
      [keycloak('offline_access'), 'nobody'],
      [{ ...keycloak('admin'), aud: 'platform-core' }, 'nobody'],
    ],
  ],
  [
    'Entra',
    ENTRA,
    [
      [{ roles: ['Core:Read', 'Core.Write'], exp: inSeconds(5000) }, 'admin'],
      [{ roles: ['Core:Read', 'admin'] }, 'reader'],
      [{ roles: ['admin'] }, 'nobody'],
    ],
  ],
  [
    'a staff backend',
    STAFF,
    [
      [{ globalRole: 'PLATFORM_ADMIN' }, 'admin'],
      [{ globalRole: null }, 'nobody'],
    ],
  ],
])('tokens as %s issues them get the strongest role that is mapped', async (_, settings, cases) => {
  const own = await startCore({ settings: { ...TOKEN_SETTINGS, ...settings } });
  const roleByStatus = { 201: 'admin', 403: 'reader', 401: 'nobody' };
  for (const [claims, role] of cases) {
    const caller = own.with(bearer(await mint(claims)));
    expect(roleByStatus[(await caller.send('POST', '/companies', { name: 'A' })).status]).toBe(role);
    expect((await caller.send('GET', '/companies')).status).toBe(role === 'nobody' ? 401 : 200);
  }
});

test.each([
  [{ CORE_TOKEN_ROLES: ',' }, /CORE_TOKEN_ROLES must have an entry/],
  [{ CORE_TOKEN_ROLES: 'a:admin;b:reader' }, /CORE_TOKEN_ROLES .*commas between/],
  [{ CORE_TOKEN_ROLE_CLAIM: 'a.roles,b.roles' }, /CORE_TOKEN_ROLE_CLAIM must be one dotted path/],
  [{ CORE_TOKEN_ROLE_CLAIM: 'a..b' }, /CORE_TOKEN_ROLE_CLAIM must be one dotted path/],
])('%j stops start-up', (settings, message) => {
  expect(() => readConfig(settings)).toThrow(message);
});
