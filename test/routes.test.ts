import { expect, test } from 'vitest';
import { useCoreWithStripe } from './support/billing.ts';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { createRows, fillPath, routesOf, rowNamesOf, validBody } from './support/routes.ts';

const core = useCoreWithStripe();

const REQUIRED_QUERY = {
  '/internal/ending-terms': '?to=2999-01-01',
  '/internal/entitlements': `?companyId=${UNKNOWN_ID}`,
};

function call(client, route, idOf = () => UNKNOWN_ID, body = validBody(route)) {
  return client.fetchJson(route.method, fillPath(route.path, idOf) + (REQUIRED_QUERY[route.path] ?? ''), body);
}

test('the probes need no key', async () => {
  const anonymous = core.with({});
  expect((await anonymous.fetchJson('GET', '/health')).text).toBe('{"success":true,"data":{"status":"ok"}}');
  expect((await anonymous.fetchJson('GET', '/ready')).text).toBe('{"success":true,"data":{"status":"ready"}}');
});

test('every route succeeds, with 201 for a creation', async () => {
  const creates =
    /\/(modules|packages|(catalog|admin)\/addons|resources|billing-products|companies|addresses|social-links|documents|business-units|grants|blocks)$/;
  // So that no list is empty.
  await createRows(core);
  for (const route of routesOf(core.openApi)) {
    const rows = await createRows(core, route, rowNamesOf(route));
    const { status, error } = await call(core, route, (name) => rows[name]);
    const expected = route.method === 'POST' && creates.test(route.path) ? 201 : 200;
    expect({ status, error }, route.operationId).toEqual({ status: expected, error: undefined });
  }
});

test('a missing or wrong key is 401 before anything else', async () => {
  const others = [
    { method: 'POST', path: '/graphql' },
    { method: 'GET', path: '/internal/nowhere' },
    { method: 'GET', path: '/internal/openapi.json' },
  ];
  for (const headers of [{}, { 'x-internal-api-key': `${KEYS.admin}x` }]) {
    for (const route of [...routesOf(core.openApi), ...others]) {
      const { status, error } = await call(
        core.with(headers),
        route,
        () => 'bad',
        route.method === 'GET' ? undefined : '{',
      );
      expect([status, error]).toEqual([
        401,
        { code: 'unauthorized', message: 'missing or invalid internal credentials' },
      ]);
    }
  }
});

test('roles decide every route, whatever the body', async () => {
  const openToAuth =
    /\/(entitlements|subscription|subscription-summary|allowances)$|\/(catalog|admin)\/(modules|packages|addons|resources|billing-products|file)/;
  for (const route of routesOf(core.openApi)) {
    const isRead = route.method === 'GET';
    const refused = async (role) =>
      (await call(core.as(role), route, undefined, isRead ? undefined : '[')).status === 403;
    const isOpen = isRead && openToAuth.test(route.path);
    expect([await refused('reader'), await refused('auth'), await refused('meter')], route.operationId).toEqual([
      !isRead,
      !isOpen,
      !isOpen && !['RecordUsage', 'RefundUsage'].includes(route.operationId),
    ]);
  }
});

test('a malformed id is 400 by name, and an unknown one is 404', async () => {
  const rows = await createRows(core);
  for (const route of routesOf(core.openApi)) {
    for (const { name } of route.parameters.filter((parameter) => parameter.in === 'path')) {
      const withId = (id) => call(core, route, (other) => (other === name ? id : rows[other]));
      expect((await withId('cmp_001')).error, route.operationId).toEqual({
        code: 'validation_error',
        message: `invalid ${name}`,
      });
      const noun = name.slice(0, -2).replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
      expect((await withId(UNKNOWN_ID)).error, route.operationId).toEqual({
        code: 'not_found',
        message: `${noun} not found`,
      });
    }
  }
});

test('every write refuses an unknown field or query parameter, and a body that is not an object', async () => {
  for (const route of routesOf(core.openApi).filter(({ method }) => method !== 'GET')) {
    const refusal = async (...rest) => (await call(core, ...rest)).error.message;
    expect(await refusal(route, undefined, { ...validBody(route), endAt: 1 })).toBe('unknown field "endAt"');
    expect(await refusal(route, undefined, [])).toBe('the body must be a JSON object');
    expect(await refusal({ ...route, path: `${route.path}?dry=1` })).toBe('unknown query parameter "dry"');
  }
});

test('a wrong method is 405 with Allow, and an unknown path is 404', async () => {
  const response = await core.send('DELETE', `/companies/${UNKNOWN_ID}`);
  expect([response.status, response.error.code, response.headers.get('allow')]).toEqual([
    405,
    'method_not_allowed',
    'GET, HEAD, PATCH',
  ]);
  await core.expectFailure('GET', '/users', undefined, 404, 'route not found');
});

test('a request id is echoed or generated', async () => {
  const echoed = await core.send('GET', '/nowhere', undefined, { 'x-request-id': 'trace-1' });
  expect(echoed.headers.get('x-request-id')).toBe('trace-1');
  expect((await core.graphql('{ modules { key } }')).headers.get('x-request-id')).toMatch(/^[0-9a-f-]{36}$/);
});

test('the OpenAPI document is 3.1, with unique operation ids and the real shape of entitlements', () => {
  const routes = routesOf(core.openApi);
  expect(core.openApi.openapi).toBe('3.1.0');
  expect(new Set(routes.map((route) => route.operationId)).size).toBe(routes.length);
  const { responses } = core.openApi.paths['/internal/companies/{companyId}/entitlements'].get;
  const { $ref } = responses[200].content['application/json'].schema.properties.data;
  const { properties, required } = core.openApi.components.schemas[$ref.split('/').at(-1)];
  expect(required).toEqual([
    'companyId',
    'hasBasic',
    'basePackage',
    'addons',
    'enabledModules',
    'entitlementVersion',
    'updatedAt',
  ]);
  expect(properties.basePackage.type).toEqual(['string', 'null']);
  expect(properties.addons.items.properties.status.enum).toContain('trial');
});

test('reads, writes, bumps and failed authentication are logged, and no key is', async () => {
  const companyId = await core.company();
  await core.post(`/companies/${companyId}/basic`, { status: 'active' }, { 'x-request-id': 'w' });
  await core.as('auth').get(`/companies/${companyId}/entitlements`, undefined, { 'x-request-id': 'r' });
  await core.with({ 'x-internal-api-key': 'a-wrong-key-0123456789', 'x-request-id': 'x' }).send('GET', '/companies');

  const logsOf = (id) => core.logs.filter(({ requestId }) => requestId === id);
  expect(logsOf('w')).toMatchObject([
    { msg: 'entitlement version bumped', caller: 'internal', companyId, entitlementVersion: 2 },
    { msg: 'write', mutation: 'upsertSubscription', caller: 'internal', companyId },
  ]);
  expect(logsOf('r')).toMatchObject([{ msg: 'entitlements read', caller: 'auth-service', companyId }]);
  expect(logsOf('x')).toMatchObject([{ msg: 'authentication failed' }]);
  expect(JSON.stringify(core.logs)).not.toContain('key-0123456789');
});
