import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requireBilling } from '../../src/features/billing/provider.ts';
import { reconcile } from '../../src/features/billing/reconcile.ts';
import { systemContext } from '../../src/platform/context.ts';
import { deliver, payer, updated, useBilling } from '../support/billing.ts';
import { DAY } from '../support/database.ts';
import { item } from '../support/fake-stripe.ts';

const world = useBilling();
const { core } = world;
const SEED = Number(process.env.FUZZ_SEED ?? 2026);
const RUNS = Number(process.env.FUZZ_RUNS ?? 8);
const PERIOD = 30 * DAY;
const GRACE = 3 * DAY;

const now = () => core.clock.ms / 1000;
const isOpen = ({ status }) => !['canceled', 'incomplete_expired'].includes(status);
const periodOf = ({ items: [{ current_period_start, current_period_end }] }) =>
  [current_period_start, current_period_end].map((time) => new Date(time * 1000).toISOString());
const KEYS = ['basic', 'pro', 'max', 'ai', 'finance'];

/** What can happen to a subscription. Each gives its changes. */
const CHANGES = {
  pay: () => ({ status: 'active' }),
  // Once, because only invoices could tell new arrears from old ones whose payment Core never heard of.
  fail: ({ hasFailed }) => !hasFailed && { status: 'past_due', hasFailed: true },
  giveUp: () => ({ status: 'unpaid' }),
  pause: () => ({ status: 'paused' }),
  cancel: () => ({ status: 'canceled' }),
  cancelLater: (_, number) => ({ cancel_at: now() + number * 4 * DAY }),
  cancelAtEnd: () => ({ cancel_at_period_end: true }),
  undo: () => ({ cancel_at: null, cancel_at_period_end: false }),
  swap: (own, number) => ({ items: [item(KEYS[number % 5], periodOf(own), { quantity: number })] }),
  add: (own, number) => ({ items: [...own.items, item(KEYS[number % 5], periodOf(own))] }),
};

const step = fc.record({
  action: fc.constantFrom('subscribe', 'subscribe', 'wait', 'wait', 'wait', ...Object.keys(CHANGES)),
  number: fc.integer({ min: 1, max: 12 }),
  /** In how many steps each copy of its events arrives. With none, they are lost. */
  delays: fc.array(fc.nat(4), { maxLength: 2 }),
});

function subscribe({ customerId }, number) {
  const status = ['active', 'active', 'trialing', 'incomplete'][number % 4];
  const items = [item(KEYS[number % 5], [core.clock.in(0), core.clock.in(PERIOD)])];
  return world.stripe.subscribe(customerId, items, { status, trial_end: now() + PERIOD });
}

/** Lets days pass, and returns the subscriptions that Stripe has renewed or ended meanwhile. */
async function wait(open, days) {
  await core.clock.pass(days * DAY);
  const due = open.filter((own) => Math.min(own.cancel_at ?? Infinity, own.items[0].current_period_end) <= now());
  for (const own of due) {
    if (own.cancel_at_period_end || (own.cancel_at ?? Infinity) <= now()) own.status = 'canceled';
    if (own.status === 'trialing') own.status = 'active';
    for (const entry of own.items) {
      entry.current_period_start = entry.current_period_end;
      entry.current_period_end += PERIOD;
    }
  }
  // A first sync cannot know that arrears began in an earlier period, so its grace is left to run out.
  if (due.some(({ hasFailed }) => hasFailed)) await core.clock.pass(GRACE);
  return due;
}

async function stateOf(acme) {
  const { phases, bookings } = await acme.schedule();
  return {
    phases: phases.map(({ startsAt, ...phase }) => phase),
    bookings: bookings.map(({ id, author, ...booking }) => booking),
    modules: (await acme.entitlements()).enabledModules,
    differences: await acme.differences(),
  };
}

test('any history, with events shuffled, repeated and lost, reconciles to what one clean sync gives', {
  timeout: RUNS * 20_000,
}, async () => {
  const { stripe } = world;
  const { services } = core.app;
  const held = [];
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 14 }), async (steps) => {
    stripe.subscriptions = [];
    const acme = await payer(world);
    const arrivals = steps.map(() => []);
    for (const [index, { action, number, delays }] of steps.entries()) {
      const open = stripe.subscriptions.filter(isOpen);
      const chosen = open[number % open.length];
      const changed =
        action === 'subscribe' || !chosen
          ? [subscribe(acme, number)]
          : action === 'wait'
            ? await wait(open, number * 2)
            : [Object.assign(chosen, CHANGES[action](chosen, number))];
      const events = changed.map(updated);
      for (const delay of delays) arrivals[index + delay]?.unshift(...events);
      await deliver(core, ...arrivals[index]);
    }
    await reconcile(systemContext(services), requireBilling(services), { force: true });

    const twin = await payer(world);
    for (const { id, customer, items, ...fields } of [...stripe.subscriptions])
      stripe.subscribe(twin.customerId, items, fields);
    const { phases } = await twin.sync();
    expect(await stateOf(acme)).toEqual(await stateOf(twin));
    await acme.expectNoChange(acme.sync);
    held.push(...phases);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect(held.length).toBeGreaterThan(RUNS / 2);
});
