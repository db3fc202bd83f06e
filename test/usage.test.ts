import { expect, test, vi } from 'vitest';
import { periodAt } from '../src/features/ledger/model/periods.ts';
import { SETTINGS, uniqueKey } from './support/client.ts';
import { startCore, useCore } from './support/core.ts';
import { DAY } from './support/database.ts';
import { serveProcess } from './support/process.ts';

const core = useCore({ withClock: true });
const MONTHLY = { type: 'quota', resetPeriod: 'monthly' };

async function companyWith(instance, resourceFields, value, term) {
  const { key: resourceKey } = await instance.create('resource', resourceFields);
  const plan = await instance.create('package', { rules: [{ resourceKey, value }] });
  const id = await instance.company();
  await instance.basic(id, { packageKey: plan.key, ...term });
  const path = `/companies/${id}/usage`;
  const use = (quantity, fields, via = instance) =>
    via.as('meter').post(path, { resourceKey, quantity, idempotencyKey: uniqueKey(), ...fields });
  const allowance = async () => (await instance.get(`/companies/${id}/allowances`)).allowances[0];
  return { id, path, plan, resourceKey, use, allowance };
}

test('usage is all or nothing, a release stops at zero, and neither bumps the version', async () => {
  const { id, path, use } = await companyWith(core, { type: 'limit' }, 10);
  expect(await use(7)).toEqual({ allowed: true, reason: null, used: 7, remaining: 3 });
  expect(await use(4)).toEqual({ allowed: false, reason: 'limit_reached', used: 7, remaining: 3 });
  expect(await use(3)).toEqual({ allowed: true, reason: null, used: 10, remaining: 0 });
  expect(await use(-50)).toEqual({ allowed: true, reason: null, used: 0, remaining: 10 });
  expect((await core.entitlements(id)).entitlementVersion).toBe(2);

  const first = await core.get(`${path}?limit=2`);
  const rest = await core.get(`${path}?after=${first.endCursor}`);
  expect([first.total, ...[...first.items, ...rest.items].map(({ quantity }) => quantity)]).toEqual([3, -10, 3, 7]);
  expect((await core.get(`${path}?resourceKey=other`)).items).toEqual([]);
});

test('a repeated key gets the first answer, a refusal too, and counts once', async () => {
  const { path, resourceKey, use, allowance } = await companyWith(core, { type: 'limit' }, 5);
  const answers = await Promise.all([1, 2, 3, 4, 5].map(() => use(4, { idempotencyKey: 'a' })));
  expect(answers).toEqual(Array(5).fill({ allowed: true, reason: null, used: 4, remaining: 1 }));
  const refused = await use(2, { idempotencyKey: 'b' });
  await use(-4);
  expect([await use(4, { idempotencyKey: 'a' }), await use(2, { idempotencyKey: 'b' })]).toEqual([answers[0], refused]);
  await core.expectFailure('POST', path, { resourceKey, quantity: 1, idempotencyKey: 'a' }, 409, /different usage/);
  for (const _ of ['once', 'again'])
    await core.post(path, { resourceKey, quantity: 1 }, { 'idempotency-key': 'header' });
  expect((await allowance()).used).toBe(1);
});

test('bad usage is refused, and a resource that the company lacks is not allowed', async () => {
  const { id, path, resourceKey, use } = await companyWith(core, MONTHLY, 5);
  const unitOf = (companyId) => core.post(`/companies/${companyId}/business-units`, { name: 'Unit' });
  const [own, foreign] = [await unitOf(id), await unitOf(await core.company())];
  const refuse = (fields, ...failure) =>
    core.expectFailure('POST', path, { resourceKey, quantity: 1, ...fields }, ...failure);
  await refuse({ quantity: 0 }, 400, 'quantity must not be zero');
  await refuse({ quantity: 1.5 }, 400, /^quantity must be a whole number/);
  await refuse({ quantity: -1 }, 400, /is a quota/);
  await refuse({ resourceKey: 'nope' }, 404, 'resource not found: nope');
  await refuse({ businessUnitId: foreign.id }, 404, 'business unit not found');
  await use(1, { businessUnitId: own.id });
  expect((await core.get(path)).items).toMatchObject([{ businessUnitId: own.id, recordedBy: 'metering' }]);
  expect(await use(1, { resourceKey: (await core.create('resource', MONTHLY)).key })).toEqual({
    allowed: false,
    reason: 'limit_reached',
    used: 0,
    remaining: 0,
  });
});

test('values run to 2^53 - 1 in both APIs', async () => {
  const { id, resourceKey, use } = await companyWith(core, { type: 'limit' }, -1);
  const { recordUsage } = await core.query(
    `mutation { recordUsage(companyId: "${id}", input: { resourceKey: "${resourceKey}", quantity: 9007199254740990 }) { used remaining } }`,
  );
  expect(recordUsage).toEqual({ used: 2 ** 53 - 2, remaining: null });
  expect([await use(1), await use(1)]).toMatchObject([{ allowed: true, used: 2 ** 53 - 1 }, { allowed: false }]);
});

test.each([
  ['2027-01-31T10:00:00Z', 'monthly', '2027-02-28T09:59:59.999Z', '2027-01-31T10:00:00Z', '2027-02-28T10:00:00Z'],
  ['2027-01-31T10:00:00Z', 'monthly', '2027-02-28T10:00:00Z', '2027-02-28T10:00:00Z', '2027-03-31T10:00:00Z'],
  ['2027-01-31T10:00:00Z', 'monthly', '2028-03-01T00:00:00Z', '2028-02-29T10:00:00Z', '2028-03-31T10:00:00Z'],
  ['2028-02-29T00:00:00Z', 'yearly', '2031-06-01T00:00:00Z', '2031-02-28T00:00:00Z', '2032-02-29T00:00:00Z'],
  ['2027-03-27T23:30:00Z', 'daily', '2027-03-29T01:00:00Z', '2027-03-28T23:30:00Z', '2027-03-29T23:30:00Z'],
])('from %s, %s, the instant %s is in the period from %s to %s', (anchor, resetPeriod, now, periodStart, periodEnd) => {
  expect(periodAt(anchor, resetPeriod, now)).toEqual({ periodStart, periodEnd });
});

test('a change of package keeps the period and what was used, and a new period needs no job', async () => {
  const startsAt = '2029-10-31T00:00:00Z';
  const { id, resourceKey, use, allowance } = await companyWith(core, MONTHLY, 100, { startsAt });
  await use(60);
  const smaller = await core.create('package', { rules: [{ resourceKey, value: 50 }] });
  await core.basic(id, { packageKey: smaller.key, startsAt: core.clock.in(DAY) });
  await core.clock.pass(DAY);
  expect(await use(1)).toEqual({ allowed: false, reason: 'limit_reached', used: 60, remaining: 0 });
  expect(await allowance()).toMatchObject({
    limit: 50,
    periodStart: '2029-12-31T00:00:00Z',
    periodEnd: '2030-01-31T00:00:00Z',
  });
  await core.clock.set('2030-01-31T00:00:00Z');
  expect(await allowance()).toMatchObject({ used: 0, periodEnd: '2030-02-28T00:00:00Z' });
  expect(await use(50)).toEqual({ allowed: true, reason: null, used: 50, remaining: 0 });
});

test('200 concurrent requests over two instances against a quota of 100 allow exactly 100', async () => {
  const other = await startCore({ databaseUrl: core.databaseUrl });
  const { use, allowance } = await companyWith(core, MONTHLY, 100);
  const answers = await Promise.all(Array.from({ length: 200 }, (_, index) => use(1, {}, index % 2 ? core : other)));
  const counts = answers.filter(({ allowed }) => allowed).map(({ used }) => used);
  expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
  expect((await allowance()).used).toBe(100);
});

test('after kill -9 the counter equals the sum of events, and holds everything acknowledged', async () => {
  const { id, path, use, allowance } = await companyWith(core, { type: 'limit' }, -1);
  const doomed = await serveProcess({ ...SETTINGS, DATABASE_URL: core.databaseUrl });
  // A release that finds nothing to give back would not be listed.
  await use(10_000);
  const acknowledged = [];
  const streams = [5, 3, 2, 1, -1, -4].map(async (quantity) => {
    for (;;) {
      const idempotencyKey = crypto.randomUUID();
      await use(quantity, { idempotencyKey }, doomed);
      acknowledged.push(idempotencyKey);
    }
  });
  const ended = Promise.allSettled(streams);
  await vi.waitUntil(() => acknowledged.length > 150, { timeout: 30_000 });
  await doomed.kill('SIGKILL');
  await ended;
  // This waits for any transaction that the killed process left behind.
  await use(1);

  const events = await core.sql('select idempotency_key, quantity from usage_events where company_id = $1', [id]);
  expect((await allowance()).used).toBe(events.reduce((sum, { quantity }) => sum + Number(quantity), 0));
  expect(events.map((event) => event.idempotency_key)).toEqual(expect.arrayContaining(acknowledged));
  expect((await core.get(path)).total).toBe(events.length);
});
