import { expect, test } from 'vitest';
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
/** Each run adds a catalog of its own, which would slow all later ones. */
const RUNS_PER_DATABASE = 10;

const kinds = Object.fromEntries(Object.keys(DRAWS).map((kind) => [kind, { accepted: 0, refused: 0 }]));
const tally = { kinds, leftOut: {} };

async function run(core, seed, { stallsBacklog = false } = {}) {
  const dice = diceOf(seed);
  const stage = await createWorld(core);
  const drain = stallsBacklog ? await stallBacklog(core) : undefined;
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
    const { error, steps: story } = await shorten(core, steps, thrown);
    error.message = `MODEL_SEED=${seed} MODEL_RUNS=1\n  ${tell(story)}\n${error.message}`;
    throw error;
  }
}

const seeds = Array.from({ length: RUNS }, (_, index) => SEED + index);

test.each(seeds)('random steps in memory from seed %i match the reference', (seed) => run(coreInMemory(), seed));

const firstSeeds = Array.from(
  { length: Math.ceil(HTTP_RUNS / RUNS_PER_DATABASE) },
  (_, index) => SEED + index * RUNS_PER_DATABASE,
);

test.each(firstSeeds)(
  'random steps over HTTP from seed %i match the reference',
  { timeout: 240_000 },
  async (first) => {
    // Each run turns the clock back, which a sweep of the earlier runs' companies should not see.
    const core = await startCore({ withClock: true, withWorker: false });
    for (let seed = first; seed < Math.min(first + RUNS_PER_DATABASE, SEED + HTTP_RUNS); seed++) {
      // In every other run a company follows the catalog only when it is next read or written.
      await run(core, seed, { stallsBacklog: seed % 2 === 1 });
    }
  },
);

test('most of those steps were accepted', () => {
  if (process.env.MODEL_RUNS) console.log(tally);
  const total = (outcome) => Object.values(kinds).reduce((sum, kind) => sum + kind[outcome], 0);
  expect(total('accepted') / (total('accepted') + total('refused'))).toBeGreaterThan(0.7);
});
