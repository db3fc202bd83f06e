import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tracingProtocol } from '../../src/platform/settings/tracing-settings.ts';
import { BUILT_CLI } from '../support/bundle.ts';
import { SETTINGS } from '../support/client.ts';
import { createDatabase } from '../support/database.ts';
import { queueDrained, webhookSettings } from '../support/deliveries.ts';
import { metric } from '../support/metrics.ts';
import { serveProcess, tempFolder } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';

const PARENT_ID = '00f067aa0ba902b7';
const traceIdOf = (digit) => String(digit).repeat(32);
const inTrace = (digit, flags = '01') => ({ traceparent: `00-${traceIdOf(digit)}-${PARENT_ID}-${flags}` });

function spansAt({ requests }) {
  const plain = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  return requests
    .flatMap(({ body }) => JSON.parse(body).resourceSpans)
    .flatMap(({ resource, scopeSpans }) =>
      scopeSpans
        .flatMap(({ spans }) => spans)
        .map((span) => ({ ...span, attributes: plain(span.attributes), resource: plain(resource.attributes) })),
    );
}

/** For each span of a trace, the names from its root down to it. */
function pathsOf(spans, traceId) {
  const pathOf = (span) => {
    const parent = spans.find(({ spanId }) => spanId === span.parentSpanId);
    return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
  };
  return spans.filter((span) => span.traceId === traceId).map(pathOf);
}

test('a request, its operation, batches and statements, and a delivery are traced, with no values', async () => {
  const [collector, receiver] = [await startReceiver(), await startReceiver()];
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({
    ...SETTINGS,
    ...webhookSettings(receiver),
    DATABASE_URL,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_EXPORTER_OTLP_HEADERS: 'x-team=platform',
    OTEL_SERVICE_NAME: 'core-under-test',
  });
  const { company } = await core.post('/companies', { displayName: 'Confidential Ltd' }, inTrace(1));
  const query = 'query Lookup { companies(search: "Confidential") { nodes { addresses { city } } } }';
  await core.fetchJson('POST', '/graphql', { query }, inTrace(2));
  await core.get(`/companies/${company.id}/entitlements`, undefined, inTrace(3));
  await core.get('/companies', undefined, inTrace(4, '00'));
  await core.fetchJson('GET', '/ready', undefined, inTrace(5));
  await queueDrained(DATABASE_URL);
  // The stop sends what is left.
  expect(await core.kill('SIGTERM')).toBe(0);

  expect(collector.requests[0]).toMatchObject({ url: '/v1/traces', headers: { 'x-team': 'platform' } });
  const spans = spansAt(collector);
  const paths = (digit) => pathsOf(spans, traceIdOf(digit));
  expect(paths(1)).toContain('POST /internal/companies > mutation CreateCompany > INSERT');
  expect(paths(2)).toContainEqual(expect.stringMatching(/^POST \/graphql > query Lookup > load \w*ddresses > SELECT$/));
  expect(paths(3)).toContainEqual(
    expect.stringMatching(/^GET \/internal\/companies\/\{companyId\}\/entitlements > .*load \w+ > SELECT$/),
  );
  expect([paths(4), paths(5)]).toEqual([[], []]);
  expect(spans.find(({ name }) => name === 'POST /graphql')).toMatchObject({
    parentSpanId: PARENT_ID,
    attributes: { 'http.response.status_code': 200, 'platform_core.caller': 'internal' },
    resource: { 'service.name': 'core-under-test' },
  });

  const delivery = spans.find(({ name }) => name === 'deliver webhook');
  expect(delivery.attributes['platform_core.event.type']).toBe('company.created');
  expect(receiver.requests[0].headers.traceparent).toBe(`00-${delivery.traceId}-${delivery.spanId}-01`);
  // Core's own polling makes no traces.
  expect(new Set(spans.map(({ traceId }) => traceId)).size).toBe(4);
  expect(spans.map(({ attributes }) => attributes['db.query.text'])).toContainEqual(expect.stringMatching(/\$1/));
  expect(JSON.stringify(spans)).not.toMatch(new RegExp(`confidential|${company.id}`, 'i'));
});

test('spans go as protobuf by default, and a collector that refuses them costs only the traces', async () => {
  const collector = await startReceiver((response) => response.writeHead(400).end());
  const tracing = {
    OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${collector.url}/spans`,
    OTEL_BSP_SCHEDULE_DELAY: '10',
    OTEL_TRACES_SAMPLER: 'banana',
  };
  const core = await serveProcess({ ...SETTINGS, ...tracing, DATABASE_URL: await createDatabase() });
  const id = await core.company();
  await core.waitFor(/exporting traces failed/);
  expect(core.stdout).toMatch(/"level":"warn".*OTEL_TRACES_SAMPLER.*banana/);
  expect(collector.requests[0]).toMatchObject({
    url: '/spans',
    headers: { 'content-type': 'application/x-protobuf' },
    body: expect.stringContaining('platform-core-backend'),
  });
  expect(await metric(core, 'background_failures_total', { work: 'exporting traces' })).toBeGreaterThan(0);
  expect((await core.entitlements(id)).companyId).toBe(id);
  expect([await core.kill('SIGTERM'), core.stderr]).toEqual([0, '']);
});

test('while tracing is off, none of its SDK is loaded', async () => {
  const folder = tempFolder();
  writeFileSync(
    join(folder, 'list-modules.cjs'),
    `process.on('exit', () => require('node:fs').writeFileSync('modules', Object.keys(require.cache).join('\\n')))`,
  );
  const settings = { ...SETTINGS, DATABASE_URL: await createDatabase(), NODE_OPTIONS: '--require ./list-modules.cjs' };
  const core = await serveProcess(settings, { cwd: folder, cli: BUILT_CLI });
  await core.company();
  await core.kill('SIGTERM');
  const modules = readFileSync(join(folder, 'modules'), 'utf8');
  expect(modules).toContain('node_modules/pg/');
  // prom-client loads the API by itself.
  expect(modules).not.toMatch(/@opentelemetry\/(?!api\/)/);
});

test.each([
  [{}, undefined, false],
  [{ OTEL_SERVICE_NAME: 'core' }, undefined, false],
  [{ OTEL_TRACES_EXPORTER: 'otlp' }, 'http/protobuf', false],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'http://collector', OTEL_SDK_DISABLED: 'TRUE' }, undefined, false],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'http://collector', OTEL_TRACES_EXPORTER: 'none' }, undefined, false],
  [{ OTEL_TRACES_EXPORTER: 'zipkin' }, undefined, true],
  [{ OTEL_TRACES_EXPORTER: 'otlp', OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, undefined, true],
  [
    {
      OTEL_TRACES_EXPORTER: 'otlp',
      OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: 'http/json',
    },
    'http/json',
    false,
  ],
])('%j exports by %s', (environment, protocol, warns) => {
  const warnings = [];
  expect(tracingProtocol(environment, { warn: (message) => warnings.push(message) })).toBe(protocol);
  expect(warnings.length > 0).toBe(warns);
});
