import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { post, postponeReconcile, updated } from '../support/billing.ts';
import { SETTINGS } from '../support/client.ts';
import { queueDrained, startSmtp, webhookSettings } from '../support/deliveries.ts';
import { diceOf } from '../support/dice.ts';
import { item, startStripe } from '../support/fake-stripe.ts';
import { startOwnServer } from '../support/own-server.ts';
import { serveProcess } from '../support/process.ts';
import { startReceiver } from '../support/receiver.ts';

const SEED = Number(process.env.CHAOS_SEED ?? 2026);
/** Each round has every fault once. */
const ROUNDS = Number(process.env.CHAOS_ROUNDS ?? 1);
const DRAIN_MS = 90_000 + ROUNDS * 10_000;

const FAULTS = {
  restart: (server) => server.restartFast(),
  crash: (server) => server.crash(),
  async freeze(server, refused) {
    server.freeze();
    await refused();
    server.thaw();
  },
};

/** Each kind of work has a `step`, which gives the response, and a `check` of all the steps that were acknowledged. */
async function workloads({ core, stripe, receiver, mails, sql }) {
  await core.post('/catalog/billing-products', { entityType: 'addon', entityKey: 'ai', providerProductId: 'prod_ai' });
  const { key: resourceKey } = await core.create('resource', { type: 'limit' });
  const plan = await core.create('package', { rules: [{ resourceKey, value: 1_000_000 }] });
  const id = await core.company();
  await core.basic(id, { packageKey: plan.key });
  const path = `/companies/${id}`;
  const announced = (type) =>
    receiver.requests.map(({ body }) => JSON.parse(body)).flatMap((event) => (event.type === type ? event.data : []));
  const column = async (query) => (await sql(query)).map((row) => Object.values(row)[0]);
  const expectAll = (found, wanted) => expect(wanted.filter((each) => !found.includes(each))).toEqual([]);

  return {
    reads: {
      step: () => core.as('auth').send('GET', `${path}/entitlements`),
      check(done) {
        const versions = done.map(({ data }) => data.entitlementVersion);
        expect(versions).toEqual(versions.toSorted((a, b) => a - b));
      },
    },
    sales: {
      step: (key) => core.send('POST', `${path}/addons`, { addonKey: 'ai', status: 'active', externalReference: key }),
      async check(done) {
        const versions = done.map(({ data }) => data.entitlementVersion);
        expect(new Set(versions).size).toBe(versions.length);
        expectAll(
          await column(`select entitlement_version from entitlement_history where company_id = '${id}'`),
          versions,
        );
        const changes = announced('entitlements.changed').filter(({ companyId }) => companyId === id);
        expectAll(
          changes.map(({ entitlementVersion }) => entitlementVersion),
          versions,
        );
      },
    },
    usage: {
      step: (key) => core.as('meter').send('POST', `${path}/usage`, { resourceKey, quantity: 1, idempotencyKey: key }),
      async check(done) {
        const recorded = await column('select idempotency_key from usage_events');
        expectAll(
          recorded,
          done.map(({ key }) => key),
        );
        expect((await core.get(`${path}/allowances`)).allowances[0].used).toBe(recorded.length);
      },
    },
    signUps: {
      step: (key) => core.send('POST', '/companies', { displayName: key, email: `${key}@example.com` }),
      async check(done) {
        const ids = done.map(({ data }) => data.company.id);
        expectAll(await column('select id from companies'), ids);
        expectAll(
          announced('company.created').map(({ companyId }) => companyId),
          ids,
        );
        expectAll(
          mails.flatMap(({ recipients }) => recipients),
          done.map(({ key }) => `${key}@example.com`),
        );
      },
    },
    payments: {
      async step(key) {
        const stripeCustomerId = stripe.customer();
        const created = await core.send('POST', '/companies', { displayName: key, stripeCustomerId });
        if (created.error) return created;
        const subscription = stripe.subscribe(stripeCustomerId, [item('ai', ['2020-01-01', '2999-01-01'])]);
        return { ...(await post(core, updated(subscription))), companyId: created.data.company.id };
      },
      async check(done) {
        expect(await column('select seq from billing_events where completed_at is null')).toEqual([]);
        for (const { companyId } of done) expect((await core.entitlements(companyId)).enabledModules).toEqual(['ai']);
      },
    },
  };
}

test(`Core outlives its database under load, from seed ${SEED}`, { timeout: DRAIN_MS + ROUNDS * 60_000 }, async ({
  onTestFinished,
}) => {
  const dice = diceOf(SEED);
  const plan = Array.from({ length: ROUNDS }, () => dice.shuffled(Object.keys(FAULTS)))
    .flat()
    .map((fault) => ({ fault, steps: dice.pick([3, 5, 8, 13]) }));
  // Slow partners keep jobs in flight when a fault comes.
  const lag = () => sleep(dice.pick([0, 20, 100]));
  const [server, stripe, smtp] = await Promise.all([startOwnServer(), startStripe(), startSmtp()]);
  onTestFinished(stripe.stop);
  stripe.intercept = lag;
  const receiver = await startReceiver((response) => lag().then(() => response.end()));
  const core = await serveProcess({
    ...SETTINGS,
    ...stripe.settings,
    ...smtp.settings,
    ...webhookSettings(receiver),
    DATABASE_URL: server.url,
    CORE_PROCESSES: process.env.CORE_PROCESSES,
  });
  const { sql } = server;
  await postponeReconcile(server);
  const work = Object.entries(await workloads({ core, stripe, receiver, mails: smtp.mails, sql })).map(
    ([name, workload]) => ({ name, ...workload, done: [], refused: 0 }),
  );

  let isRunning = true;
  const loops = Promise.all(
    work.map(async (workload) => {
      for (let step = 0; isRunning; step++) {
        const key = `${workload.name}-${step}`.toLowerCase();
        const response = await workload.step(key);
        if (response.status === 503) workload.refused++;
        else if (response.status < 300) workload.done.push({ ...response, key });
        else throw new Error(`${key} got ${response.status}: ${response.text}`);
        await sleep(workload.name === 'reads' ? 5 : 50);
      }
    }),
  );
  /** Waits until every kind of work has that many more of something. */
  function eachGains(count, of) {
    const goals = work.map((workload) => of(workload) + count);
    const isReached = () => work.every((workload, index) => of(workload) >= goals[index]);
    return Promise.race([loops, vi.waitUntil(isReached, { timeout: 30_000, interval: 5 })]);
  }
  const busy = (steps) => eachGains(steps, ({ done }) => done.length);

  try {
    for (const { fault, steps } of plan) {
      await busy(steps);
      await FAULTS[fault](server, () => eachGains(1, ({ refused }) => refused));
    }
    await busy(3);
  } finally {
    isRunning = false;
  }
  await loops;

  await queueDrained(server.url, DRAIN_MS);
  for (const { check, done } of work) await check(done);
  expect(await sql('select last_error from failed_deliveries')).toEqual([]);
  expect(core.stdout).not.toMatch(/unexpected error|a serving process ended/);
  expect([core.child.exitCode, await core.kill('SIGTERM'), core.stderr]).toEqual([null, 0, '']);
  if (process.env.CHAOS_ROUNDS)
    console.table(work.map(({ name, done, refused }) => ({ name, done: done.length, refused })));
});
