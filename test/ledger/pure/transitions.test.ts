import { expect, test } from 'vitest';
import { asBooked, asCovered, asInForce, asPaused } from '../../../src/features/ledger/model/transitions.ts';
import { feb, jan } from '../../support/stories.ts';
import { customer, useLedger } from './stories.ts';

const ledger = useLedger();

const ENTER = {
  booked: asBooked,
  in_force: (term) => asInForce(term, jan(10)),
  covered: asCovered,
  paused: (term) => asPaused(term, { expiresPaused: true }),
};

function termThatIs(state) {
  const acme = customer(ledger);
  acme.start('pro', state === 'booked' ? { at: feb(1) } : {});
  if (state === 'ended') acme.cancel();
  return acme.rows().pro;
}

test.each([
  ['ended', 'in_force'],
  ['ended', 'paused'],
  ['ended', 'covered'],
  ['booked', 'covered'],
  ['in_force', 'booked'],
])('a term cannot go from %s to %s', (from, to) => {
  expect(() => ENTER[to](termThatIs(from))).toThrow(`cannot go from ${from} to ${to}`);
});

test('a term keeps no field of the state that it has left', () => {
  const paused = ENTER.paused(termThatIs('in_force'));
  expect(paused).toMatchObject({ state: 'paused', inForceSince: null, expiresPaused: true });
  expect(ENTER.in_force(paused)).toMatchObject({ state: 'in_force', inForceSince: jan(10), expiresPaused: false });
  expect(ENTER.booked(termThatIs('ended'))).toMatchObject({ state: 'booked', endedAt: null, endReason: null });
});
