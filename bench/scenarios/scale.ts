import { strictEqual } from 'node:assert';
import { sweep } from '../../src/features/ledger/upkeep/sweep.ts';
import { systemContext } from '../../src/platform/context.ts';
import { type Dataset, distinctiveWord, loadDataset, openDataset, randomCompany } from '../dataset.ts';
import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, type Server, startCore } from '../servers.ts';
import { type Bundles, CORE_BUNDLES } from './bundles.ts';
import { reads } from './entitlements.ts';
import { acknowledgements } from './mapping.ts';

const TARGET = { atLeast: 0.8 };

async function lastPage(core: Server): Promise<Work> {
  const query = '{ companies(first: 51, orderBy: CREATED_AT_ASC) { pageInfo { endCursor } } }';
  const { companies } = await call<Bundles>(core, 'POST', '/graphql', { query });
  const position = Buffer.from(companies.pageInfo.endCursor, 'base64url').toString().replace('_asc', '_desc');
  const body = { query: CORE_BUNDLES, variables: { after: Buffer.from(position).toString('base64url') } };
  strictEqual((await call<Bundles>(core, 'POST', '/graphql', body)).companies.nodes.length, 50);
  return { path: '/graphql', bodies: [body], connections: 8 };
}

async function searches(core: Server): Promise<Work> {
  const bodies = Array.from({ length: 2000 }, () => ({
    query: CORE_BUNDLES,
    variables: { search: distinctiveWord(randomCompany(core.dataset)) },
  }));
  strictEqual((await call<Bundles>(core, 'POST', '/graphql', bodies[0])).companies.nodes.length, 1);
  return { path: '/graphql', bodies, connections: 8 };
}

async function idleSweepsPerSecond({ url }: Dataset): Promise<number> {
  const app = await openDataset(url);
  let sweeps = 0;
  for (const end = performance.now() + 1000; performance.now() < end; sweeps++)
    await sweep(systemContext(app.services));
  await app.teardown.run();
  return sweeps;
}

export const scale: Scenario = async ({ serverUrl, dataset, pace, use }) => {
  const tenfold = await loadDataset(serverUrl, dataset.companies * 10);
  const [small, large] = [await use(startCore(dataset)), await use(startCore(tenfold))];
  for (const [name, workOf] of Object.entries({
    entitlements: async () => reads(64),
    'last page': lastPage,
    search: searches,
  })) {
    console.log(`\nTen times the companies: ${name}`);
    const of = await race({ usual: [small, await workOf(small)], tenfold: [large, await workOf(large)] }, pace);
    printTarget('throughput', ratios(of('tenfold'), of('usual')), name === 'entitlements' ? { atLeast: 0.9 } : TARGET);
  }

  const shares: number[] = [];
  while (shares.length < pace.rounds)
    shares.push((await idleSweepsPerSecond(tenfold)) / (await idleSweepsPerSecond(dataset)));
  console.log('\nTen times the companies: a sweep with nothing due');
  printTarget('throughput', shares, TARGET);

  console.log('\nTen times the companies: a mapping change');
  await acknowledgements(large, pace);
};
