import { expect, test } from 'vitest';
import { change } from '../../src/features/ledger/change.ts';
import { systemContext } from '../../src/platform/context.ts';
import * as inMemory from '../ledger/pure/stories.ts';
import { customer, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();
const ledger = inMemory.useLedger();

const ai = { addonKey: 'ai' };
const venue = { addonKey: 'venue' };
const sale = { quantity: 4, region: 'Europe', source: 'billing_sync', externalReference: 'sub_1', reason: 'Signed' };

const STORY = [
  ['start', 'pro', { ...sale, paidUntil: jan(31) }],
  ['renew', { periods: 1, resetQuotas: true }],
  ['start', undefined, { ...ai, trial: true, trialDays: 5, periods: 1 }],
  ['change', 'max', { trial: true }],
  ['pause', { ...ai, at: jan(12), resumesAt: jan(20) }],
  ['patch', 'package', 'pro', { moduleKeys: ['basic'], rules: [], applyTo: 'new_assignments' }],
  ['change', undefined, { quantity: 2, at: jan(25) }],
  ['upsert', { ...venue, status: 'active', startsAt: feb(1), endsAt: feb(10) }],
  ['upsert', { ...venue, status: 'active', startsAt: feb(10), endsAt: mar(10) }],
  ['change', 'basic', { at: 'period_end', paidUntil: null, resetQuotas: true, dropIncompatibleAddons: true }],
  ['cancel', { ...ai, at: feb(5), reason: 'Unused' }],
  ['wait', jan(13)],
  ['resume', ai],
  ['withdraw', ai],
  ['wait', jan(26)],
  ['upsert', { ...ai, status: 'paused' }],
  ['cancel', { at: mar(5) }],
  ['wait', mar(1)],
  ['wait', mar(20)],
];

const UUID = /^[0-9a-f-]{36}$/;
const KNOWN_APART = ['caller', 'changedBy', 'author'];

/** Ids are random, and the two ledgers have different callers. */
const comparable = (value) =>
  JSON.parse(JSON.stringify(value), (name, own) =>
    UUID.test(own) || (KNOWN_APART.includes(name) && typeof own === 'string') ? 'set' : own,
  );

async function wait(until) {
  await core.clock.set(until);
  ledger.now = until;
}

async function patch(kind, key, fields) {
  const { id } = (await core.query(`{ product: ${kind}(key: "${key}") { id } }`)).product;
  await core.patch(`/catalog/${kind}s/${id}`, fields);
  ledger.patch(kind, key, fields);
}

test('after each operation and upsert, the database gives back every field that memory holds', async () => {
  const seats = { key: 'seats', type: 'limit', stacking: 'additive' };
  await core.create('resource', seats);
  ledger.create('resource', seats);
  await patch('package', 'pro', { graceDays: 3, rules: [{ resourceKey: 'seats', value: 2, perUnit: true }] });
  await patch('package', 'basic', { allowedAddons: ['ai'] });
  const [acme, twin] = [await customer(core), inMemory.customer(ledger)];
  const stored = () =>
    change(systemContext(core.app.services), acme.id, ({ holdings }) => holdings, { isDryRun: true });

  const terms = [];
  for (const [name, ...sent] of STORY) {
    if (name === 'wait') await wait(...sent);
    else if (name === 'patch') await patch(...sent);
    else for (const company of [acme, twin]) await company[name](...sent);

    const step = `${name} ${JSON.stringify(sent)}`;
    expect(comparable(await acme.schedule()), step).toEqual(comparable(twin.schedule()));
    const [holdings, expected] = [await stored(), twin.account().holdings];
    expect(comparable(holdings.terms), step).toEqual(comparable(expected.terms));
    expect(comparable(holdings.bookings), step).toEqual(comparable(expected.bookings));
    terms.push(...holdings.terms);
  }

  // A field that the story never sets could be lost unnoticed. The tests of moving holders store these two.
  expect(Object.keys(terms[0]).filter((field) => terms.every((term) => !term[field]))).toEqual([
    'formerKeys',
    'formerInterval',
  ]);
});
