import {
  type Figures,
  load,
  median,
  printFigures,
  printTarget,
  ratios,
  summarise,
  WARM_UP_SECONDS,
  type Work,
  watchMemory,
} from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { type Server, startCore } from '../servers.ts';
import { CORE_BUNDLES, walkPages } from './bundles.ts';
import { reads } from './entitlements.ts';
import { addonUpserts } from './upserts.ts';

const SOAK_SECONDS = 300;

async function mixedWork(core: Server): Promise<[string, Work][]> {
  return [
    ['reads, 64', reads(64)],
    ['bundles, 4', (await walkPages(core, CORE_BUNDLES, 4)).work],
    ['upserts, 4', addonUpserts(4)],
  ];
}

function loadTogether(core: Server, work: [string, Work][], seconds: number): Promise<Figures[]> {
  return Promise.all(work.map(([, part]) => load(core, part, seconds)));
}

function printRounds(work: [string, Work][], rounds: Figures[][]): void {
  for (const [index, [name]] of work.entries())
    printFigures(name, summarise(rounds.flatMap((round) => round[index] ?? [])));
}

export const mixed: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const work = await mixedWork(core);
  await loadTogether(core, work, WARM_UP_SECONDS);
  const alone: Figures[] = [];
  const bundlesAlone: Figures[] = [];
  const together: Figures[][] = [];
  for (let round = 0; round < pace.rounds; round++) {
    alone.push(await load(core, reads(64), pace.seconds));
    bundlesAlone.push(...(await loadTogether(core, work.slice(1, 2), pace.seconds)));
    together.push(await loadTogether(core, work, pace.seconds));
  }
  console.log('\nEntitlement reads alone, then beside bundles and upserts');
  printFigures('reads alone, 64', summarise(alone));
  printFigures('bundles alone, 4', summarise(bundlesAlone));
  printRounds(work, together);
  const [readsBeside = [], bundlesBeside = []] = work.map((_, index) =>
    together.flatMap((round) => round[index] ?? []),
  );
  printTarget("the reads' share", ratios(readsBeside, alone), { atLeast: 0.45 });
  printTarget('their p99', ratios(readsBeside, alone, 'p99Ms'), { atMost: 3 });
  printTarget("the bundles' share", ratios(bundlesBeside, bundlesAlone), { atLeast: 0.2 });
};

export const soak: Scenario = async ({ dataset, use }) => {
  const core = await use(startCore(dataset));
  const work = await mixedWork(core);
  const [figures, samples] = await watchMemory(core, loadTogether(core, work, SOAK_SECONDS));
  const minute = samples.length / 5;
  const minutes = [0, 1, 2, 3, 4].map((index) => median(samples.slice(index * minute, (index + 1) * minute)));
  console.log('\nFive minutes of mixed load');
  printRounds(work, [figures]);
  console.log(`  median MB in each minute: ${minutes.map(Math.round).join(', ')}`);
  printTarget('peak MB', Math.max(...samples), { atMost: 400 });
};
