import { ok } from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { freePort } from '../../src/platform/embedded/free-port.ts';
import { printRatio, race, ratios } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { startCore } from '../servers.ts';
import { reads } from './entitlements.ts';

export const tracing: Scenario = async ({ dataset, pace, use }) => {
  let exports = 0;
  const port = await freePort();
  const collector = createServer((request, response) => {
    exports++;
    request.resume().once('end', () => response.end());
  });
  await once(collector.listen(port, '127.0.0.1').unref(), 'listening');
  const on = { OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}` };
  const sampled = { ...on, OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.01' };

  console.log('\nREST entitlements with tracing, 64 connections');
  const of = await race(
    {
      off: [await use(startCore(dataset)), reads(64)],
      'one in 100': [await use(startCore(dataset, sampled)), reads(64)],
      all: [await use(startCore(dataset, on)), reads(64)],
    },
    pace,
  );
  ok(exports > 0, 'no span reached the collector');
  printRatio('throughput tracing one in 100', ratios(of('one in 100'), of('off')));
  printRatio('throughput tracing all', ratios(of('all'), of('off')));
};
