import { expect, test } from 'vitest';
import { BASE } from '../../src/features/ledger/model/booking.ts';
import { classify } from '../../src/features/subscriptions/upserts/classify.ts';
import { customer, useLedger } from '../ledger/pure/stories.ts';
import { feb, jan, mar } from '../support/stories.ts';

const ledger = useLedger();
const status = 'active';
const january = { status, startsAt: jan(1), endsAt: feb(1) };

/** The company has `pro` for January. */
function caseOf(key, input, { before, now = jan(10) } = {}) {
  const acme = customer(ledger);
  acme.upsert({ packageKey: 'pro', ...january });
  before?.(acme);
  ledger.now = now;
  return classify(acme.account().draft(BASE, {}), ledger.catalog.package.get(key), input).name;
}

const cancelsSooner = { before: (acme) => acme.cancel({ at: jan(15) }) };
const movesSooner = { before: (acme) => acme.change('basic', { at: jan(15) }) };

test.each([
  ['another package', 'new sale', 'max', { status }],
  ['a future start of a product that is not held', 'new sale', 'max', { status, startsAt: feb(1) }],
  ['a future start after a booked cancellation', 'new sale', 'pro', { status, startsAt: jan(20) }, cancelsSooner],
  ['the same fields again', 'repeat', 'pro', january],
  ['a new end with no new start', 'correction', 'pro', { endsAt: mar(1) }],
  ['an undated pause', 'correction', 'pro', { status: 'paused' }],
  ['a status that switches the product off', 'stop', 'pro', { status: 'cancelled' }],
  ['a live status with dates that have ended', 'stop', 'max', { status, startsAt: jan(1), endsAt: jan(5) }],
  ['the next window', 'early renewal', 'pro', { startsAt: feb(1), endsAt: mar(1) }],
  ['a quantity from a later date', 'dated change', 'pro', { quantity: 2, startsAt: jan(20) }],
  ['a cancellation from a later date', 'dated change', 'pro', { status: 'cancelled', startsAt: jan(20) }],
  ['a later end within 30 days of expiry', 'late renewal', 'pro', { endsAt: mar(1) }, { now: feb(10) }],
  [
    'a cancellation after a booked move',
    'nothing to stop',
    'pro',
    { status: 'cancelled', startsAt: jan(20) },
    movesSooner,
  ],
])('%s is the case "%s"', (_, name, key, input, scene) => {
  expect(caseOf(key, input, scene)).toBe(name);
});
