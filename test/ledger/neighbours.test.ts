import { beforeAll, describe, expect, test, vi } from 'vitest';
import { useCore } from '../support/core.ts';
import { holdLock } from '../support/locks.ts';
import { metric } from '../support/metrics.ts';
import { customer } from '../support/stories.ts';
import { holdCompany } from './helpers.ts';

const core = useCore();

/** More than any pool has connections. */
const CROWD = 12;

const statusesOf = async (requests) => (await Promise.all(requests)).map(({ status }) => status);

describe('while a crowd of writers waits for one company', () => {
  const keyed = () => ({ 'idempotency-key': crypto.randomUUID() });
  const WRITES = {
    operations: (count) => ['subscription/change', { quantity: count + 2 }],
    upserts: (count) => ['basic', { quantity: count + 2 }],
  };

  describe.each(Object.keys(WRITES))('with %s', (kind) => {
    test.each([
      ['without', () => ({})],
      ['with', keyed],
    ])("a neighbour's sale completes, %s an Idempotency-Key", async (_, headers) => {
      const [busy, neighbour] = [await customer(core), await customer(core)];
      await busy.start('basic');
      const version = await busy.version();
      const post = ({ path }, route, body) => core.send('POST', `${path}/${route}`, body, headers());
      // Those that wait in Core's memory show as no lock, but each has had its key checked.
      const arrivals = () => metric(core.as('reader'), 'key_requests_total', { caller: 'internal' });
      const before = await arrivals();

      const lock = await holdCompany(core, busy.id);
      const writers = Array.from({ length: CROWD }, (_, count) => post(busy, ...WRITES[kind](count)));
      await vi.waitUntil(async () => (await arrivals()) >= before + CROWD, { timeout: 10_000 });
      await lock.waiters();
      const sale = await post(neighbour, 'subscription/start', { packageKey: 'basic' });
      expect(sale.error ?? sale.status).toBe(200);

      // The sale did not get its turn by outlasting them.
      await lock.release();
      expect(await statusesOf(writers)).toEqual(writers.map(() => 200));
      expect(await busy.version()).toBe(version + CROWD);
    });
  });
});

describe('while an erasure is half done', () => {
  beforeAll(() => core.create('resource', { key: 'scans', type: 'quota', resetPeriod: 'monthly' }));

  const scan = ({ path }) =>
    core.as('meter').send('POST', `${path}/usage`, {
      resourceKey: 'scans',
      quantity: 1,
      idempotencyKey: crypto.randomUUID(),
    });

  async function scanning() {
    const acme = await customer(core);
    const rules = [{ resourceKey: 'scans', value: 1000 }];
    const grant = await core.post(`${acme.path}/grants`, { reason: 'other', rules });
    await scan(acme);
    return { ...acme, grant };
  }

  /** Stops the erasure of a company when it comes to its usage. */
  async function stalledErasure() {
    const gone = await scanning();
    await core.post(`${gone.path}/grants/${gone.grant.id}/revoke`, {});
    await core.patch(gone.path, { status: 'archived' });
    const lock = await holdLock(core.databaseUrl, 'select from usage_events where company_id = $1 for update', [
      gone.id,
    ]);
    const erasure = core.send('POST', `${gone.path}/erase`, { reason: 'Asked to' });
    await lock.waiters();
    async function finish(ownUsage) {
      await lock.release();
      const { status, error } = await erasure;
      expect(error ?? status, 'the erasure, which fails if the neighbour outlasted it').toBe(200);
      for (const status of await statusesOf(ownUsage)) expect(status).toBeOneOf([200, 409]);
      const keys = 'select from usage_events where company_id = $1 and idempotency_key is not null';
      expect(await core.sql(keys, [gone.id])).toEqual([]);
    }
    return { gone, finish };
  }

  test("a neighbour's usage is counted that arrives together with the company's own", async () => {
    const neighbour = await scanning();
    const { gone, finish } = await stalledErasure();
    // Requests arrive together only on connections that are already open.
    await Promise.all([1, 2, 3].map(() => core.entitlements(neighbour.id)));
    const [before, usage, after] = [scan(gone), scan(neighbour), scan(gone)];
    const { data, error } = await usage;
    expect(error ?? data).toMatchObject({ allowed: true, used: 2 });
    await finish([before, after]);
  });

  test("a neighbour's usage is counted that arrives after a crowd of the company's own", async () => {
    const neighbour = await scanning();
    const { gone, finish } = await stalledErasure();
    const ownUsage = [];
    while (ownUsage.length < CROWD) {
      ownUsage.push(scan(gone));
      // A round trip keeps each from arriving together with the next.
      await core.entitlements(neighbour.id);
    }
    const { data, error } = await scan(neighbour);
    expect(error ?? data).toMatchObject({ allowed: true, used: 2 });
    await finish(ownUsage);
  });
});
