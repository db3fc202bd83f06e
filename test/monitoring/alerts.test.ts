import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { startBilling } from '../support/billing.ts';
import { webhookSettings } from '../support/deliveries.ts';
import { metric, scrape } from '../support/metrics.ts';
import { startReceiver } from '../support/receiver.ts';

const rules = parse(readFileSync('docs/alerts.yml', 'utf8')).groups.flatMap((group) => group.rules);

const OPERATORS = {
  '=': (value, wanted) => value === wanted,
  '!=': (value, wanted) => value !== wanted,
  '=~': (value, wanted) => new RegExp(`^(?:${wanted})$`).test(value),
};

/** A Core in which all that the rules and the docs speak of has happened once. */
async function eventfulCore() {
  const refusing = await startReceiver((response) => response.writeHead(500).end());
  const { core } = await startBilling({ settings: webhookSettings(refusing) });
  const id = await core.company();
  await core.entitlements(id);
  await core.sql('alter table company_profiles rename to broken');
  await core.send('GET', `/companies/${id}/profile`);
  await core.graphql(`{ company(id: "${id}") { profile { phone } } }`);
  await expect.poll(() => metric(core, 'delivery_attempts_total')).toBeGreaterThan(0);
  return core;
}

test('each example alert selects series that exist, by labels that they have', async () => {
  const samples = await scrape(await eventfulCore());
  const selectors = rules.flatMap(({ expr }) =>
    [...expr.matchAll(/(platform_core_\w+)(?:\{((?:"[^"]*"|[^}])*)\})?/g)].map((match) => [expr, ...match]),
  );
  expect(selectors.length).toBeGreaterThan(10);
  for (const [expr, selector, name, conditions = ''] of selectors) {
    const tests = [...conditions.matchAll(/(\w+)(=~|!=|=)"([^"]*)"/g)];
    const grouping = expr.match(/by \(([^)]*)\)/)?.[1].split(', ') ?? [];
    const isSelected = (sample) =>
      sample.name === name &&
      grouping.every((label) => label in sample.labels) &&
      tests.every(
        ([, label, operator, wanted]) => label in sample.labels && OPERATORS[operator](sample.labels[label], wanted),
      );
    expect(samples.some(isSelected), selector).toBe(true);
  }
});

test('the docs name every metric', async () => {
  const { text } = await (await eventfulCore()).fetchJson('GET', '/metrics');
  const docs = readFileSync('docs/monitoring.md', 'utf8');
  const names = [...text.matchAll(/^# TYPE platform_core_(\w+)/gm)].map(([, name]) => name);
  expect(names).toContain('http_request_duration_seconds');
  expect(names.filter((name) => !docs.includes(`\`${name}\``))).toEqual([]);
});
