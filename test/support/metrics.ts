/** Every sample of a scrape, as `{ name, labels, value }`. */
export async function scrape(core) {
  const { text } = await core.fetchJson('GET', '/metrics');
  return [...text.matchAll(/^(\w+)(?:\{(.*)\})? (\S+)$/gm)].map(([, name, labels = '', value]) => ({
    name,
    labels: Object.fromEntries([...labels.matchAll(/(\w+)="([^"]*)"/g)].map(([, label, text]) => [label, text])),
    value: Number(value),
  }));
}

/** The sum of one of Core's metrics, over the samples that have these labels. */
export async function metric(core, name, labels = {}) {
  const has = (sample) => Object.entries(labels).every(([label, text]) => sample.labels[label] === text);
  const samples = (await scrape(core)).filter((sample) => sample.name === `platform_core_${name}` && has(sample));
  return samples.length > 0 ? samples.reduce((sum, { value }) => sum + value, 0) : undefined;
}
