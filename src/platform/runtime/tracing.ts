import type { IncomingHttpHeaders } from 'node:http';

// What the rest of Core knows of tracing. While it is off, each of these does nothing, and describes no span.

/** Names and attributes never hold a company's data: no values of a statement, no query text of a caller, no request's URL. */
export interface SpanFacts {
  name?: string;
  attributes?: Record<string, string | number | undefined>;
  /** A code for how it failed, if it did. */
  failure?: string;
}

export interface SpanStart extends SpanFacts {
  name: string;
  /** A request or a job begins a trace. The others are recorded only inside one, which leaves out Core's own polling. */
  kind: 'request' | 'job' | 'step' | 'statement';
  /** Those of a request, which may name the caller's trace. */
  headers?: IncomingHttpHeaders;
}

interface Tracer {
  trace<Result>(start: SpanStart, work: () => Result): Result;
  annotate(facts: SpanFacts): void;
  headers(): Record<string, string>;
}

// For the whole process, as OpenTelemetry's own context is.
let tracer: Tracer | undefined;

export function useTracer(started: Tracer): void {
  tracer = started;
}

/** Runs `work` in a span, which ends when its promise settles if it gives one. */
export function traced<Result>(describe: () => SpanStart, work: () => Result): Result {
  return tracer ? tracer.trace(describe(), work) : work();
}

/** Adds what has become known to the span that is running. */
export function annotateSpan(describe: () => SpanFacts): void {
  tracer?.annotate(describe());
}

/** The headers that let another service continue the trace. */
export function traceHeaders(): Record<string, string> {
  return tracer?.headers() ?? {};
}

/** The id of the trace that is running. With tracing off, it is that of the request's own `traceparent`. */
export function traceIdOf(headers: IncomingHttpHeaders): string | undefined {
  const traceparent = String(traceHeaders().traceparent ?? headers.traceparent);
  return traceparent.match(/^[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-[0-9a-f]{2}/)?.[1];
}
