import { afterAll, beforeAll, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { startCore, useCore } from './core.ts';
import { webhookSettings } from './deliveries.ts';
import { event, sign, startStripe } from './fake-stripe.ts';
import { runCli } from './process.ts';
import { customer, feb, jan, mar, useStories } from './stories.ts';

export const JANUARY = [jan(1), feb(1)];
export const FEBRUARY = [feb(1), mar(1)];

const SOLD = { basic: 'package', pro: 'package', max: 'package', ai: 'addon', finance: 'addon' };

async function mapProducts(core, keys) {
  for (const entityKey of keys) {
    const mapping = { entityType: SOLD[entityKey], entityKey, providerProductId: `prod_${entityKey}` };
    await core.post('/catalog/billing-products', mapping);
  }
}

/** The daily run would heal what a test is about. */
export function postponeReconcile({ sql }) {
  return sql(`
    insert into billing_reconciliations values ('stripe', '2999-01-01')
    on conflict (provider) do update set due_at = excluded.due_at`);
}

function useStripe() {
  const world = {};
  beforeAll(async () => {
    world.stripe = await startStripe();
  });
  afterAll(() => world.stripe.stop());
  return world;
}

/** A Core on which every route has work to do. It has no worker, so its webhooks are only ever queued. */
export function useCoreWithStripe(options) {
  const world = useStripe();
  const webhooks = webhookSettings({ url: 'https://receiver.invalid' });
  return useCore(() => ({ ...options, settings: { ...world.stripe.settings, ...webhooks }, withWorker: false }));
}

/** The stories' Core, following a Stripe that sells each product as `prod_<key>`. */
export function useBilling() {
  const world = useStripe();
  world.core = useStories(() => world.stripe.settings);
  beforeAll(async () => {
    await mapProducts(world.core, Object.keys(SOLD));
    await postponeReconcile(world.core);
  });
  beforeEach(() => {
    Object.assign(world.stripe, { intercept: undefined, pageSize: 100 });
  });
  return world;
}

/** A Core and a Stripe for one test, on 10 January, that sell `basic` and `ai`. */
export async function startBilling({ settings, ...options } = {}) {
  const stripe = await startStripe();
  onTestFinished(stripe.stop);
  const core = await startCore({
    withClock: true,
    clockStart: jan(10),
    settings: { ...stripe.settings, ...settings },
    ...options,
  });
  await mapProducts(core, ['basic', 'ai']);
  async function reconcile(...flags) {
    const run = runCli(['reconcile', ...flags], { DATABASE_URL: core.databaseUrl, ...stripe.settings });
    return { code: await run.exited, stdout: run.stdout, stderr: run.stderr };
  }
  return { core, stripe, reconcile };
}

export function post(core, sent, signature) {
  const body = typeof sent === 'string' ? sent : JSON.stringify(sent);
  return core.with({}).fetchJson('POST', '/webhooks/stripe', body, { 'stripe-signature': signature ?? sign(body) });
}

export async function eventsDone(core) {
  const unfinished = () => core.sql('select from billing_events where completed_at is null');
  await vi.waitUntil(async () => (await unfinished()).length === 0, { timeout: 40_000, interval: 20 });
}

/** Sends events in order, and waits until Core has followed them. */
export async function deliver(core, ...events) {
  for (const sent of events) expect((await post(core, sent)).status).toBe(200);
  await eventsDone(core);
}

export const updated = (subscription) => event('customer.subscription.updated', subscription);

/** A company that has a Stripe customer. */
export async function payer({ core, stripe }, fields) {
  const customerId = stripe.customer();
  const acme = await customer(core, { stripeCustomerId: customerId, ...fields });
  return Object.assign(acme, {
    customerId,
    sync: (query = '', body = {}) => core.post(`${acme.path}/billing/sync${query}`, body),
    /** Subscribes at Stripe, and lets Core hear of it. */
    subscribe: (items, more) => acme.alter(stripe.subscribe(customerId, items, more)),
    async alter(subscription, changes) {
      await deliver(core, updated(Object.assign(subscription, changes)));
      return subscription;
    },
    differences: () => differencesOf(core, customerId),
  });
}

export async function differencesOf(core, customerId) {
  const { items } = await core.get('/billing/differences?limit=100');
  return items.filter((difference) => difference.customerId === customerId).map(({ kind }) => kind);
}

/** Holds back the next answer for a path, as it was when it was asked for. */
export function holdNext(stripe, path) {
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const asked = new Promise((resolve) => {
    stripe.intercept = ({ pathname }) => {
      if (!pathname.startsWith(path)) return undefined;
      stripe.intercept = undefined;
      resolve();
      return released;
    };
  });
  return { asked, release };
}
