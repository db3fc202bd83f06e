import { strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { freePort } from '../../src/platform/embedded/free-port.ts';
import { emptyDatabase, runSql } from '../dataset.ts';
import { printTarget, watchMemory } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { residentMb } from '../servers.ts';

const NOW = Math.floor(Date.now() / 1000);

function subscription(n: number): object {
  const price = { id: 'price_1', product: 'prod_1', currency: 'usd', unit_amount: 19_900 };
  const item = { id: `si_${n}`, price, current_period_start: NOW, current_period_end: NOW + 30 * 86_400 };
  // Stripe's objects are this large, though Core reads little of them.
  const rest = { description: 'x'.repeat(4000) };
  return { id: `sub_${n}`, customer: `cus_${n}`, created: NOW - n, status: 'active', items: { data: [item] }, ...rest };
}

/** A Stripe with one subscription for each customer. It notes when each request came. */
async function startStripe(customers: number): Promise<{ url: string; times: number[]; stop(): void }> {
  const times: number[] = [];
  const port = await freePort();
  const server = createServer((request, response) => {
    times.push(performance.now());
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://stripe');
    const total = pathname === '/v1/subscriptions' ? customers : 0;
    const after = Number(searchParams.get('starting_after')?.slice(4) ?? 0);
    const data = Array.from({ length: Math.min(100, total - after) }, (_, index) => subscription(after + index + 1));
    response.end(JSON.stringify({ data, has_more: after + data.length < total }));
  }).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${port}`, times, stop: () => server.close() };
}

/** Reconciles twice, first with everything to give and then with nothing, and returns the peak memory. */
async function measure(serverUrl: string, customers: number): Promise<number> {
  const url = await emptyDatabase(serverUrl, 'bench_reconcile');
  await runSql(
    url,
    `insert into companies (name, status, created_via, stripe_customer_id)
       select 'Company ' || n, 'active', 'migration', 'cus_' || n from generate_series(1, ${customers}) n;
     insert into company_entitlement_versions (company_id) select id from companies;
     insert into billing_products (entity_type, entity_id, provider, provider_product_id)
       select 'package', id, 'stripe', 'prod_1' from packages where key = 'basic';
     analyze`,
  );
  const peaks: number[] = [];
  for (const run of ['giving each a term', 'with nothing to do']) {
    const stripe = await startStripe(customers);
    const env = { DATABASE_URL: url, STRIPE_SECRET_KEY: 'rk_test_bench', STRIPE_API_URL: stripe.url };
    const began = performance.now();
    const child = spawn(process.execPath, ['dist/src/cli.js', 'reconcile'], { env, stdio: 'ignore' });
    const [[code], samples] = await watchMemory({ residentMb: () => residentMb(child) }, once(child, 'exit'));
    const seconds = (performance.now() - began) / 1000;
    stripe.stop();
    strictEqual(code, 0);
    strictEqual(
      (await runSql(url, 'select from company_subscriptions where in_force_since is not null')).length,
      customers,
    );
    const { times } = stripe;
    const busiest = Math.max(
      ...times.map((start) => times.filter((time) => time >= start && time < start + 1000).length),
    );
    peaks.push(Math.max(...samples));
    console.log(
      `  ${customers.toLocaleString('en')} customers, ${run}: ${seconds.toFixed(0)} s, ${peaks.at(-1)?.toFixed(0)} MB, ` +
        `${times.length} requests, at most ${busiest} in a second`,
    );
  }
  return Math.max(...peaks);
}

export const reconcile: Scenario = async ({ serverUrl, dataset: { companies } }) => {
  console.log('\nReconciling with a stand-in for Stripe');
  const small = await measure(serverUrl, Math.ceil(companies / 10));
  printTarget('memory at ten times the customers', (await measure(serverUrl, companies)) / small, { atMost: 1.25 });
};
