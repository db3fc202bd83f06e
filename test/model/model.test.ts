import { expect, onTestFinished, test } from 'vitest';
import { stallBacklog } from '../support/backlog.ts';
import { startCore } from '../support/core.ts';
import { diceOf } from '../support/dice.ts';
import { expectSameInTheEnd } from './checks.ts';
import { DRAWS, drawStep } from './generator/draw-step.ts';
import { coreInMemory } from './in-memory.ts';
import { LeftOut } from './reference/outcomes.ts';
import { runStep } from './steps/run-step.ts';
import { shorten, tell } from './story.ts';
import { createWorld } from './world.ts';

const SEED = Number(process.env.MODEL_SEED ?? 2026);
const RUNS = Number(process.env.MODEL_RUNS ?? 20);
/** The first seeds also run over HTTP, which adds the routes, the database and usage. */
const HTTP_RUNS = Math.ceil(RUNS / 10);
const STEPS_PER_RUN = 100;

const kinds = Object.fromEntries(Object.keys(DRAWS).map((kind) => [kind, { accepted: 0, refused: 0 }]));
const tally = { kinds, leftOut: {} };

/** The company that stalls the backlog gets a package, or else a change to the fallback would count that company too. */
async function stall(core, { companyIds }) {
  const drain = await stallBacklog(core);
  const { items } = await core.get('/companies');
  const { company } = items.find(({ company }) => !companyIds.includes(company.id));
  await core.post(`/companies/${company.id}/subscription/start`, { packageKey: 'basic' });
  return drain;
}

async function run(openCore, seed, { stallsBacklog = false } = {}) {
  const dice = diceOf(seed);
  const core = await openCore();
  if (core.stop) onTestFinished(core.stop);
  const stage = await createWorld(core);
  const drain = stallsBacklog ? await stall(core, stage) : undefined;
  const steps = [];
  try {
    while (steps.length < STEPS_PER_RUN) {
      const { kind, step } = drawStep(dice, stage);
      steps.push(step);
      try {
        tally.kinds[kind][(await runStep(stage, step)) ? 'accepted' : 'refused']++;
      } catch (thrown) {
        if (!(thrown instanceof LeftOut)) throw thrown;
        tally.leftOut[thrown.corner] = (tally.leftOut[thrown.corner] ?? 0) + 1;
        steps.pop();
      }
    }
    await drain?.();
    await expectSameInTheEnd(stage);
  } catch (thrown) {
    const { error, steps: story } = await shorten(openCore, steps, thrown);
    error.message = `MODEL_SEED=${seed} MODEL_RUNS=1\n  ${tell(story)}\n${error.message}`;
    throw error;
  }
}

const seeds = Array.from({ length: RUNS }, (_, index) => SEED + index);

test.each(seeds)('random steps in memory from seed %i match the reference', (seed) => run(coreInMemory, seed));

// The fallback reaches every company in a database, so each run has a database of its own.
const coreOverHttp = () => startCore({ withClock: true, withWorker: false }, () => {});

test.each(seeds.slice(0, HTTP_RUNS))('random steps over HTTP from seed %i match the reference', (seed) =>
  // In every other run a company follows the catalog only when it is next read or written.
  run(coreOverHttp, seed, { stallsBacklog: seed % 2 === 1 }),
);

test('most of those steps were accepted', () => {
  if (process.env.MODEL_RUNS) console.log(tally);
  const total = (outcome) => Object.values(kinds).reduce((sum, kind) => sum + kind[outcome], 0);
  expect(total('accepted') / (total('accepted') + total('refused'))).toBeGreaterThan(0.7);
});
