import { expect } from 'vitest';
import { exchange } from './http.ts';

export const KEYS = {
  admin: 'admin-key-0123456789',
  reader: 'reader-key-0123456789',
  meter: 'meter-key-0123456789',
  auth: 'auth-key-0123456789',
};

export const SETTINGS = {
  CORE_SHUTDOWN_DELAY_SECONDS: '0',
  CORE_INTERNAL_API_KEY: KEYS.admin,
  CORE_CALLERS: `reports:reader:${KEYS.reader},auth-service:auth:${KEYS.auth},metering:meter:${KEYS.meter}`,
};

export const UNKNOWN_ID = 'aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa';

export function uniqueKey(prefix = 'key') {
  return `${prefix}-${crypto.randomUUID().slice(0, 8)}`;
}

/** Talks to Core over HTTP. Paths are under `prefix`; `onResponse` sees every answer. */
export function clientOf(
  url,
  headers = { 'x-internal-api-key': KEYS.admin },
  prefix = '/internal',
  onResponse = () => {},
) {
  async function fetchJson(method, path, body, extraHeaders = {}) {
    const response = await exchange(
      url + path,
      method,
      { 'content-type': 'application/json', ...headers, ...extraHeaders },
      body === undefined || typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
    );
    const { text } = response;
    const json = text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : {};
    const result = { ...response, ...json };
    onResponse(method, path, result);
    return result;
  }
  const send = (method, path, ...rest) => fetchJson(method, prefix + path, ...rest);
  const succeeding = (method) => async (path, body, extraHeaders) => {
    const { error, data } = await send(method, path, body, extraHeaders);
    if (error) throw new Error(`${method} ${path}: ${error.code}: ${error.message}`);
    return data;
  };

  const client = {
    url,
    fetchJson,
    /** The whole response. `get`, `post` and the rest return `data`, and throw on failure. */
    send,
    get: succeeding('GET'),
    post: succeeding('POST'),
    put: succeeding('PUT'),
    patch: succeeding('PATCH'),
    delete: succeeding('DELETE'),
    graphql: (query, variables) => fetchJson('POST', '/graphql', { query, variables }),
    async query(query, variables) {
      const { data, errors } = await client.graphql(query, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return data;
    },
    with: (otherHeaders) => clientOf(url, otherHeaders, prefix, onResponse),
    as: (role) => client.with({ 'x-internal-api-key': KEYS[role] }),
    under: (otherPrefix) => clientOf(url, headers, otherPrefix, onResponse),

    async expectFailure(method, path, body, status, message) {
      const response = await send(method, path, body);
      expect({ status: response.status, message: response.error?.message }).toEqual({
        status,
        message: message instanceof RegExp ? expect.stringMatching(message) : message,
      });
    },

    company: async (fields = {}) => (await client.post('/companies', { displayName: 'Acme', ...fields })).company.id,
    entitlements: (id) => client.get(`/companies/${id}/entitlements`),
    history: async (id) => (await client.get(`/companies/${id}/history?limit=200`)).history,
    basic: (id, term = {}) => client.post(`/companies/${id}/basic`, { status: 'active', ...term }),
    addon: (id, addonKey, term = {}) => client.post(`/companies/${id}/addons`, { addonKey, status: 'active', ...term }),
    /** Creates a catalog entry with a fresh key. */
    create: (kind, fields = {}) =>
      client.post(`/catalog/${kind}s`, {
        key: uniqueKey(kind),
        name: kind,
        ...(kind === 'module' && { type: 'addon' }),
        ...fields,
      }),
  };
  return client;
}
