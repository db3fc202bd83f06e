import type { Logger } from 'pino';
import { AggregatorRegistry, Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Caller } from '../requests/roles.ts';
import { Durations } from './durations.ts';
import { SERVICE_NAME } from './logging.ts';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

/** Up to the limits on a lock and a statement. */
const REQUEST_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 15];

/** Where a process says what happens in it. */
export interface Monitors {
  log: Logger;
  metrics: Metrics;
}

export type Figures = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

export function mergeFigures(ofEach: Figures[]): Promise<string> {
  return AggregatorRegistry.aggregate(ofEach).metrics();
}

export function withoutGauges(figures: Figures): Figures {
  return figures.filter(({ type }) => String(type) !== 'gauge');
}

/** Labels hold only names from the code and the settings, never anything that a caller sent. */
export class Metrics {
  readonly registry = new Registry();

  readonly #unscraped = new Map<string, { status: number; count: number; seconds: number }[]>();
  readonly #requests = this.#counter('http_requests_total', 'Responses sent.', ['route', 'status']);
  readonly #requestSeconds = this.#counter('http_request_seconds_total', 'Time spent responding.', ['route', 'status']);
  readonly requestDurations = this.#durations(
    'http_request_duration_seconds',
    'Time to respond, streams aside.',
    REQUEST_SECONDS,
    ['route'],
  );
  readonly #unscrapedKeyUses = new Map<Caller, number>();
  readonly #keyUses = this.#counter('key_requests_total', 'Requests by API key.', ['caller', 'key_fingerprint']);
  readonly backgroundFailures = this.#counter('background_failures_total', 'Each is followed by a retry.', ['work']);
  readonly graphqlErrors = this.#counter('graphql_errors_total', 'Errors in GraphQL responses.', ['code']);
  readonly lookups = this.#counter('entitlement_lookups_total', 'Entitlement lookups in either API.');
  readonly lookupSeconds = this.#durations('entitlement_lookup_duration_seconds', 'Time to look one up.', SECONDS);
  readonly mutations = {
    catalog: this.#counter('catalog_mutations_total', 'Catalog writes.', ['mutation']),
    company: this.#counter('company_mutations_total', 'Writes to companies and what they own.', ['mutation']),
    delivery: this.#counter('delivery_mutations_total', 'Retries of deliveries.', ['mutation']),
  };
  readonly deliveries = this.#counter('delivery_attempts_total', 'Attempts by this process.', ['channel', 'outcome']);
  readonly billingEvents = this.#counter('billing_events_total', "The payment provider's events.", ['outcome']);
  readonly bumps = this.#counter('entitlement_version_bumps_total', 'Entitlement versions committed.');
  readonly historyFailures = this.#counter(
    'history_insert_failures_total',
    'Failed history writes. Each undid its change.',
  );
  readonly batchSizes = this.#histogram(
    'loader_batch_size',
    'Keys in a batch.',
    [1, 2, 5, 10, 25, 50, 100, 500],
    ['loader'],
  );

  constructor() {
    this.registry.setDefaultLabels({ service: SERVICE_NAME });
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
  }

  /** Adds up responses as plain numbers until a scrape, because prom-client hashes labels on every call. */
  countResponse(route: string, status: number, seconds: number): void {
    const tallies = this.#unscraped.get(route) ?? [];
    const tally = tallies.find((candidate) => candidate.status === status) ?? { status, count: 0, seconds: 0 };
    if (tally.count++ === 0) this.#unscraped.set(route, [...tallies, tally]);
    tally.seconds += seconds;
  }

  /** `caller` is the one object that stands for a key. A count of 0 makes an idle key show. */
  countKeyUse(caller: Caller, count = 1): void {
    this.#unscrapedKeyUses.set(caller, (this.#unscrapedKeyUses.get(caller) ?? 0) + count);
  }

  scrape(): Promise<string> {
    this.#addTallies();
    return this.registry.metrics();
  }

  /** The same, for merging with those of other processes. */
  figures(): Promise<Figures> {
    this.#addTallies();
    return this.registry.getMetricsAsJSON();
  }

  #addTallies(): void {
    for (const [route, tallies] of this.#unscraped) {
      for (const { status, count, seconds } of tallies) {
        this.#requests.inc({ route, status }, count);
        this.#requestSeconds.inc({ route, status }, seconds);
      }
    }
    this.#unscraped.clear();
    for (const [{ name, keyFingerprint }, count] of this.#unscrapedKeyUses) {
      this.#keyUses.inc({ caller: name, key_fingerprint: keyFingerprint }, count);
    }
    this.#unscrapedKeyUses.clear();
  }

  /** Adds a gauge that is measured at each scrape. A scrape still answers if measuring fails. */
  gauge(name: string, help: string, labelNames: string[], measure: (gauge: Gauge) => Promise<void> | void): void {
    const gauge: Gauge = new Gauge({
      ...this.#describe(name, help, labelNames),
      async collect() {
        try {
          await measure(gauge);
        } catch {
          gauge.remove();
        }
      },
    });
  }

  #counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter(this.#describe(name, help, labelNames));
  }

  #histogram(name: string, help: string, buckets: number[], labelNames: string[] = []): Histogram {
    return new Histogram({ ...this.#describe(name, help, labelNames), buckets });
  }

  #durations(name: string, help: string, buckets: number[], labelNames: [string] | [] = []): Durations {
    return new Durations({ ...this.#describe(name, help, labelNames), buckets });
  }

  #describe(
    name: string,
    help: string,
    labelNames: string[],
  ): { name: string; help: string; labelNames: string[]; registers: Registry[] } {
    return { name: `platform_core_${name}`, help, labelNames, registers: [this.registry] };
  }
}
