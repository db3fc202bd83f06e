import { expect, test } from 'vitest';
import { forgetExpiredKeys } from '../src/platform/requests/idempotency.ts';
import { KEYS, uniqueKey } from './support/client.ts';
import { useCore } from './support/core.ts';
import { DAY } from './support/database.ts';

const OTHER_ADMIN = 'other-admin-0123456789';
const core = useCore({ withClock: true, settings: { CORE_CALLERS: `other:admin:${OTHER_ADMIN}` } });

const create = (key, body, apiKey = KEYS.admin) =>
  core.send('POST', '/companies', body, { 'idempotency-key': key, 'x-internal-api-key': apiKey });

test('simultaneous retries get the first response and create one company', async () => {
  const name = uniqueKey();
  const responses = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(() => create(name, { name, addresses: [{}] })));
  expect(new Set(responses.map(({ status, text }) => `${status} ${text}`)).size).toBe(1);
  expect(responses[0]).toMatchObject({ status: 201, data: { addresses: [{ type: 'primary' }] } });
  expect(responses.filter(({ headers }) => headers.has('idempotent-replayed'))).toHaveLength(7);
  expect((await core.get(`/companies?search=${name}`)).total).toBe(1);
});

test('a retried upsert does not undo what happened since', async () => {
  const id = await core.company();
  const sell = () => core.post(`/companies/${id}/basic`, { status: 'active' }, { 'idempotency-key': id });
  const first = await sell();
  await core.basic(id, { status: 'cancelled' });
  expect(await sell()).toEqual(first);
  expect((await core.entitlements(id)).hasBasic).toBe(false);
});

test('a key belongs to one request of one caller, for a day, and a failure does not use it', async () => {
  const key = uniqueKey();
  expect((await create(key, { name: 'A', documents: [{}] })).status).toBe(400);
  expect((await create(key, { name: 'A', phone: '1' })).status).toBe(201);
  expect((await create(key, '{ "phone": "1", "name": "A" }')).headers.get('idempotent-replayed')).toBe('true');
  expect((await create(key, { name: 'B' })).error.code).toBe('conflict');
  expect((await create(key, { name: 'B' }, OTHER_ADMIN)).status).toBe(201);
  await core.clock.pass(DAY);
  expect((await create(key, { name: 'B' })).status).toBe(201);
  await forgetExpiredKeys(core.app.services.database.queries);
  expect(await core.sql('select caller, key from idempotency_keys')).toEqual([{ caller: 'internal', key }]);
});

test("a stale revision is 409 rather than the loss of another admin's address", async () => {
  const path = `/companies/${await core.company()}`;
  const read = await core.get(path);
  await core.post(`${path}/addresses`, { city: 'Added meanwhile' });
  await core.expectFailure('PATCH', path, { ...read, expectedRevision: read.company.revision }, 409, /at revision 2/);
  expect((await core.get(path)).addresses).toHaveLength(1);

  const rivals = await Promise.all(
    ['A', 'B', 'C'].map((name) => core.send('PATCH', path, { name, expectedRevision: 2 })),
  );
  expect(rivals.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
});
