import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Histogram, Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { Durations } from '../../src/platform/runtime/durations.ts';
import { mergeFigures } from '../../src/platform/runtime/metrics.ts';
import { KEYS, UNKNOWN_ID } from '../support/client.ts';
import { startCore } from '../support/core.ts';
import { holdLock } from '../support/locks.ts';
import { metric, scrape } from '../support/metrics.ts';
import { startOwnServer } from '../support/own-server.ts';

const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';
const traceparent = `00-${TRACE_ID}-00f067aa0ba902b7-01`;
const atLeast = (floor) => expect.toSatisfy((value) => value >= floor);
const reportsOf = ({ logs }, id) =>
  logs.filter(({ requestId, msg }) => requestId === id && /^(slow request|request failed)$/.test(msg));

test('a slow request is logged with what it was, whose it was and what it waited for', async () => {
  const core = await startCore({ settings: { CORE_SLOW_REQUEST_MS: '100', DATABASE_POOL_SIZE: '1' } });
  const id = await core.company();
  const lock = await holdLock(core.databaseUrl, 'lock table company_profiles');
  const query = 'query Lookup { companies(search: "Acme") { nodes { profile { phone } } } }';
  const viaGraphql = core
    .as('reader')
    .fetchJson('POST', '/graphql', { query }, { 'x-request-id': 'locked', traceparent });
  await lock.waiters();
  const viaRest = core.get(`/companies/${id}/addresses`, undefined, {
    'x-request-id': 'queued',
    traceparent: 'nonsense',
  });
  // Asked apart from the other metrics, some of which would wait for this pool.
  await expect
    .poll(() => core.app.services.metrics.registry.getSingleMetricAsString('platform_core_db_pool_connections'))
    .toMatch(/pool="queries",state="waiting".* [1-9]/);
  await sleep(150);
  await lock.release();
  await Promise.all([viaGraphql, viaRest]);

  const slow = { msg: 'slow request', status: 200, durationMs: atLeast(140), waitMs: atLeast(140) };
  expect(reportsOf(core, 'locked')).toMatchObject([
    {
      ...slow,
      route: '/graphql',
      operationName: 'Lookup',
      rootFields: ['companies'],
      caller: 'reports',
      traceId: TRACE_ID,
      databaseWaitMs: atLeast(140),
    },
  ]);
  const [queued] = reportsOf(core, 'queued');
  expect(queued).toMatchObject({
    ...slow,
    route: 'GET /internal/companies/{companyId}/addresses',
    connectionWaitMs: atLeast(140),
  });
  expect(queued.traceId).toBeUndefined();
  expect(JSON.stringify(reportsOf(core, 'locked'))).not.toContain('Acme');
});

test('a 5xx is logged however quick it is, and a quick refusal is not', async () => {
  const server = await startOwnServer();
  const core = await startCore({ databaseUrl: server.url, settings: { CORE_SLOW_REQUEST_MS: '600000' } });
  const read = (id) =>
    core
      .as('auth')
      .send('GET', `/companies/${UNKNOWN_ID}/entitlements`, undefined, { 'x-request-id': id, traceparent });
  expect((await read('unknown')).status).toBe(404);
  await server.stop();
  await read('outage');
  expect(reportsOf(core, 'unknown')).toEqual([]);
  expect(reportsOf(core, 'outage')).toMatchObject([
    {
      msg: 'request failed',
      route: 'GET /internal/companies/{companyId}/entitlements',
      status: 503,
      caller: 'auth-service',
      traceId: TRACE_ID,
      durationMs: expect.any(Number),
      cause: expect.any(String),
    },
  ]);
});

test('latency is measured by route, and no caller can add a label', async () => {
  const core = await startCore();
  const routes = async () => new Set((await scrape(core)).flatMap(({ labels }) => labels.route ?? []));
  async function wander(word) {
    await core.entitlements(await core.company());
    await core.send('GET', `/${word}`);
    await core.send('GET', `/companies/${word}/entitlements?${word}=1`);
    await core.graphql(`query ${word} { __typename }`);
    await core.fetchJson('POST', `/ofrep/v1/evaluate/flags/${word}`, {});
    await core.with({}).fetchJson('PUT', `/${word}`);
    await scrape(core);
  }
  await wander('first');
  const before = await routes();
  await wander('second');
  expect(await routes()).toEqual(before);
  const route = 'GET /internal/companies/{companyId}/entitlements';
  expect(await metric(core, 'http_request_duration_seconds_bucket', { route, le: '+Inf' })).toBe(4);
});

test("durations are exposed just as prom-client's own histogram would", async () => {
  const [ours, theirs] = [new Registry(), new Registry()];
  const config = { name: 'seconds', help: 'Time.', buckets: [0.001, 0.5, 1] };
  for (const labelNames of [[], ['route']]) {
    const durations = new Durations({ ...config, labelNames, registers: [ours] });
    const histogram = new Histogram({ ...config, labelNames, registers: [theirs] });
    expect(await ours.metrics()).toBe(await theirs.metrics());
    for (const [index, seconds] of [0, 0.001, 0.25, 0.5, 1, 7, 0.75].entries()) {
      const route = labelNames[0] && `GET /"${index % 2}"`;
      durations.record(seconds, route);
      histogram.observe(route ? { route } : {}, seconds);
    }
    expect(await ours.metrics()).toBe(await theirs.metrics());
    const merged = async (registry) =>
      mergeFigures([await registry.getMetricsAsJSON(), await registry.getMetricsAsJSON()]);
    expect(await merged(ours)).toBe(await merged(theirs));
    for (const registry of [ours, theirs]) registry.clear();
  }
});

test('during a rotation the log and the metrics tell the two keys apart, and show one that is idle', async () => {
  const newKey = 'the-new-key-0123456789';
  const core = await startCore({
    settings: { CORE_CALLERS: `auth-service:auth:${KEYS.auth},auth-service:auth:${newKey}` },
  });
  const [older, newer] = [KEYS.auth, newKey].map((key) => createHash('sha256').update(key).digest('hex').slice(0, 8));
  const uses = () =>
    Promise.all(
      [older, newer].map((each) =>
        metric(core, 'key_requests_total', { caller: 'auth-service', key_fingerprint: each }),
      ),
    );
  expect(await uses()).toEqual([0, 0]);
  const id = await core.company();
  for (const key of [KEYS.auth, newKey, newKey]) await core.with({ 'x-internal-api-key': key }).entitlements(id);
  expect(await uses()).toEqual([1, 2]);
  const reads = core.logs.filter(({ msg }) => msg === 'entitlements read');
  expect(reads.map(({ keyFingerprint }) => keyFingerprint)).toEqual([older, newer, newer]);
});
