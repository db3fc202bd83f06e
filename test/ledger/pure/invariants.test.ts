import { expect, test } from 'vitest';
import { slotOf } from '../../../src/features/ledger/model/booking.ts';
import { resolve } from '../../../src/features/ledger/model/resolve.ts';
import { phasesOf } from '../../../src/features/ledger/model/schedule.ts';
import { CoreError } from '../../../src/platform/errors.ts';
import { diceOf } from '../../support/dice.ts';
import { jan } from '../../support/stories.ts';
import { Company } from './company.ts';
import { CATALOG, drawStep, momentAfter, takeStep } from './random-steps.ts';

const SEED = Number(process.env.MODEL_SEED ?? 2026);
const RUNS = Number(process.env.MODEL_RUNS ?? 20);
const STEPS_PER_RUN = 80;
const DAY_MS = 86_400_000;

const idsOf = (terms) => terms.map(({ id }) => id);
const repeated = (values) => values.filter((value, index) => values.indexOf(value) < index);
const stateOf = ({ head, holdings, history, snapshots }) => JSON.stringify({ head, holdings, history, snapshots });
const versionsOf = (snapshots) =>
  snapshots.map(({ entitlementVersion, updatedAt, owned }) => ({ entitlementVersion, updatedAt, owned }));

/** Gives whether the step was accepted. */
function attempt(account, step) {
  const before = stateOf(account);
  try {
    takeStep(account, step);
    return true;
  } catch (error) {
    if (!(error instanceof CoreError)) throw error;
    expect(stateOf(account), 'a refused step changes nothing').toBe(before);
    return false;
  }
}

function expectSoundSlots(holdings, now) {
  const inForce = holdings.terms.filter(({ state }) => state === 'in_force');
  expect(repeated(inForce.map(slotOf)), 'slots with two terms in force').toEqual([]);

  const phases = phasesOf(holdings, now);
  const overlapping = phases.filter((phase, index) =>
    phases
      .slice(index + 1)
      .filter((later) => slotOf(later.term) === slotOf(phase.term))
      .some((later) => !(Date.parse(phase.endsAt) <= Date.parse(later.startsAt))),
  );
  expect(overlapping, 'phases that do not end before the next begins').toEqual([]);

  const begun = holdings.bookings.filter(({ action }) => action === 'begin').map(({ termId }) => termId);
  const booked = holdings.terms.filter(({ state }) => state === 'booked');
  expect(begun.sort(), 'terms that a booking begins').toEqual(idsOf(booked).sort());
}

function expectOneRowForEachProduct({ terms }) {
  const countOf = (nameOf) => new Set(terms.map(nameOf)).size;
  const pairs = countOf(({ key, rowId }) => `${key} ${rowId}`);
  expect([countOf(({ key }) => key), countOf(({ rowId }) => rowId)], 'products and rows').toEqual([pairs, pairs]);
}

/** Undoing a cancellation takes terms out of the archive, as the store does by writing them again. */
function unarchive(company, { holdings, amendments }) {
  const begunIds = idsOf(amendments.flatMap(({ booked }) => booked));
  const termIds = holdings.bookings.filter(({ id }) => begunIds.includes(id)).map(({ termId }) => termId);
  company.archived = company.archived.filter(({ id }) => !termIds.includes(id));
}

function expectNoTermLost({ holdings, archived }, knownIds) {
  const ids = idsOf([...holdings.terms, ...archived]);
  for (const id of ids) knownIds.add(id);
  expect(ids.sort(), 'terms that are current or archived').toEqual([...knownIds].sort());
  expect(
    archived.filter(({ state }) => state !== 'ended'),
    'archived terms that have not ended',
  ).toEqual([]);
}

function expectVersionRule(before, { head, snapshots, history }) {
  const versions = snapshots.map(({ entitlementVersion }) => entitlementVersion);
  expect(versions, 'versions').toEqual(versions.map((_, index) => before.entitlementVersion + index + 1));
  const recorded = history.map(({ entitlementVersion }) => entitlementVersion);
  expect(recorded, 'versions with history').toEqual(expect.arrayContaining(versions));
  expect(versionsOf([head]), 'the head is the last snapshot').toEqual(versionsOf([snapshots.at(-1) ?? before]));
}

function settledDayByDay({ head, holdings }, from, moment) {
  const copy = Object.assign(new Company(from), { head, holdings });
  for (let ms = Date.parse(from) + DAY_MS; ms < Date.parse(moment.now); ms += DAY_MS) {
    copy.save(copy.open({ ...moment, now: new Date(ms).toISOString().replace('.000Z', 'Z') }));
  }
  copy.save(copy.open(moment));
  return copy;
}

const seeds = Array.from({ length: RUNS }, (_, index) => SEED + index);

test.each(seeds)("the ledger's invariants hold after each random step from seed %i", (seed) => {
  const dice = diceOf(seed);
  let moment = { now: jan(1), catalog: CATALOG, backlog: [] };
  const company = new Company(moment.now);
  company.save(company.open(moment));
  const knownIds = new Set();
  let accepted = 0;

  for (let count = 1; count <= STEPS_PER_RUN; count++) {
    const step = drawStep(dice, { ...moment, holdings: company.holdings });
    const from = moment.now;
    moment = momentAfter(step, moment);
    try {
      const account = company.open(moment);
      if (step.do === 'wait') {
        const { snapshots } = settledDayByDay(company, from, moment);
        expect(versionsOf(snapshots), 'settling day by day').toEqual(versionsOf(account.snapshots));
      }
      if (attempt(account, step) && step.body) accepted++;
      expectVersionRule(company.head, account);
      if (step.body?.restore) unarchive(company, account);
      company.save(account);
      expect(company.head.owned, 'what the terms give').toEqual(resolve(company.open(moment).view));
      expectSoundSlots(company.holdings, moment.now);
      expectOneRowForEachProduct(company.holdings);
      expectNoTermLost(company, knownIds);
    } catch (error) {
      error.message = `step ${count}, ${step.do} ${JSON.stringify(step.body ?? {})} at ${moment.now}: ${error.message}`;
      throw error;
    }
  }
  // Refusals alone would keep every invariant.
  expect(accepted).toBeGreaterThan(STEPS_PER_RUN / 10);
});
