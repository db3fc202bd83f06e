import { Histogram, type HistogramConfiguration } from 'prom-client';

interface Series {
  /** One for each bucket, and a last for what is beyond them all. They are not cumulative. */
  counts: number[];
  sum: number;
}

/**
 * A histogram with at most one label, for what every entitlement read must record. prom-client's own hashes the
 * labels and spells a bucket's bound as text on each call, which costs a read about 1% each time.
 */
export class Durations extends Histogram {
  readonly #config: HistogramConfiguration<string>;
  readonly #bounds: number[];
  readonly #label: string | undefined;
  readonly #series = new Map<string, Series>();

  constructor(config: HistogramConfiguration<string> & { buckets: number[] }) {
    super(config);
    this.#config = config;
    this.#bounds = [...config.buckets, Number.POSITIVE_INFINITY];
    this.#label = config.labelNames?.[0];
    if (!this.#label) this.#seriesOf('');
  }

  record(seconds: number, labelValue = ''): void {
    const series = this.#seriesOf(labelValue);
    const bucket = this.#bounds.findIndex((bound) => seconds <= bound);
    series.counts[bucket] = (series.counts[bucket] ?? 0) + 1;
    series.sum += seconds;
  }

  /** prom-client reads a histogram through this, for text and for JSON alike. */
  getForPromString(): object {
    const { name, help } = this.#config;
    const values = [...this.#series].flatMap(([labelValue, { counts, sum }]) => {
      const sharedLabels = this.#label ? { [this.#label]: labelValue } : {};
      const sample = (suffix: string, value: number, labels = {}) => ({
        metricName: `${name}_${suffix}`,
        labels,
        sharedLabels,
        value,
      });
      let count = 0;
      const buckets = this.#bounds.map((bound, bucket) => {
        count += counts[bucket] ?? 0;
        return sample('bucket', count, { le: Number.isFinite(bound) ? bound : '+Inf' });
      });
      return [...buckets, sample('sum', sum), sample('count', count)];
    });
    return { name, help, type: 'histogram', aggregator: 'sum', values };
  }

  #seriesOf(labelValue: string): Series {
    let series = this.#series.get(labelValue);
    if (!series) {
      series = { counts: this.#bounds.map(() => 0), sum: 0 };
      this.#series.set(labelValue, series);
    }
    return series;
  }
}
