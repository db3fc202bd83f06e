import {
  context,
  DiagLogLevel,
  diag,
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';
import { setGlobalErrorHandler, W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { rootCause, systemCode } from '../errors.ts';
import type { OtlpProtocol } from '../settings/tracing-settings.ts';
import { SERVICE_NAME } from './logging.ts';
import type { Monitors } from './metrics.ts';
import { reportFailure, type Stop } from './repeat.ts';
import { withinTimeout } from './timeout.ts';
import { type SpanFacts, type SpanStart, useTracer } from './tracing.ts';
import { VERSION } from './version.ts';

// Loaded only when tracing is on. The SDK reads the endpoint, headers, sampler and batching from `OTEL_*` itself.

const EXPORTING = 'exporting traces';
const LAST_EXPORT_MS = 2000;

const KINDS: Record<SpanStart['kind'], SpanKind> = {
  request: SpanKind.SERVER,
  job: SpanKind.CONSUMER,
  step: SpanKind.INTERNAL,
  statement: SpanKind.CLIENT,
};

export function startOpenTelemetry(monitors: Monitors, protocol: OtlpProtocol): Stop {
  // The SDK says here which of its settings it has ignored, and when it drops spans.
  const warn = (message: string) => monitors.log.warn({ component: 'tracing' }, message);
  diag.setLogger({ error: warn, warn, info: warn, debug: warn, verbose: warn }, DiagLogLevel.WARN);
  const provider = new NodeTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': SERVICE_NAME, 'service.version': VERSION }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(protocol === 'http/json' ? new JsonExporter() : new ProtobufExporter())],
  });
  // Without baggage, which is the caller's text and would be passed on to webhook receivers.
  provider.register({ propagator: new W3CTraceContextPropagator() });
  const report = (error: unknown) => reportFailure(monitors, EXPORTING, rootCause(error));
  setGlobalErrorHandler(report);
  const tracer = provider.getTracer('platform-core', VERSION);

  useTracer({
    trace({ name, kind, attributes, headers = {} }, work) {
      const beginsTrace = kind === 'request' || kind === 'job';
      if (!beginsTrace && !trace.getActiveSpan()?.isRecording()) return work();
      const parent = beginsTrace ? propagation.extract(ROOT_CONTEXT, headers) : context.active();
      return tracer.startActiveSpan(name, { kind: KINDS[kind], attributes }, parent, (span) => endAfter(span, work));
    },
    annotate(facts) {
      const span = trace.getActiveSpan();
      if (span) addFacts(span, facts);
    },
    headers() {
      const headers: Record<string, string> = {};
      propagation.inject(context.active(), headers);
      return headers;
    },
  });
  return () => withinTimeout(LAST_EXPORT_MS, () => provider.shutdown()).catch(report);
}

/** It gives back what `work` gave, so that tracing changes neither the result nor the order in which things run. */
function endAfter<Result>(span: Span, work: () => Result): Result {
  const fail = (error: unknown) => {
    // Only the code, since a message can quote a value.
    addFacts(span, { failure: String(systemCode(error) ?? 'error') });
    span.end();
  };
  try {
    const result = work();
    if (result instanceof Promise) result.then(() => span.end(), fail);
    else span.end();
    return result;
  } catch (error) {
    fail(error);
    throw error;
  }
}

function addFacts(span: Span, { name, attributes = {}, failure }: SpanFacts): void {
  if (name) span.updateName(name);
  span.setAttributes(attributes);
  if (failure) span.setAttribute('error.type', failure).setStatus({ code: SpanStatusCode.ERROR });
}
