import type { Logger } from 'pino';
import type { Environment } from './env-file.ts';

const PROTOCOLS = ['http/protobuf', 'http/json'] as const;
export type OtlpProtocol = (typeof PROTOCOLS)[number];

/**
 * How to export traces, or undefined if they are off. A platform often gives these settings to every service,
 * so one that Core cannot follow is a warning rather than a reason not to start.
 */
export function tracingProtocol(environment: Environment, log: Logger): OtlpProtocol | undefined {
  const setting = (name: string) => environment[`OTEL_${name}`]?.trim().toLowerCase() || undefined;
  const hasEndpoint = setting('EXPORTER_OTLP_TRACES_ENDPOINT') ?? setting('EXPORTER_OTLP_ENDPOINT');
  const exporters = setting('TRACES_EXPORTER') ?? (hasEndpoint ? 'otlp' : 'none');
  if (setting('SDK_DISABLED') === 'true' || exporters === 'none') return undefined;
  if (!exporters.split(/\s*,\s*/).includes('otlp')) {
    log.warn('tracing is off, because OTEL_TRACES_EXPORTER must be otlp or none');
    return undefined;
  }
  const wanted = setting('EXPORTER_OTLP_TRACES_PROTOCOL') ?? setting('EXPORTER_OTLP_PROTOCOL') ?? 'http/protobuf';
  const protocol = PROTOCOLS.find((known) => known === wanted);
  if (!protocol) log.warn(`tracing is off, because OTEL_EXPORTER_OTLP_PROTOCOL must be ${PROTOCOLS.join(' or ')}`);
  return protocol;
}
