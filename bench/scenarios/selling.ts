import { strictEqual } from 'node:assert';
import { copyOf, tidy } from '../dataset.ts';
import {
  type Figures,
  load,
  median,
  type Pace,
  printFigures,
  printTarget,
  race,
  ratios,
  secondsOf,
  summarise,
  WARM_UP_SECONDS,
  type Work,
  watchMemory,
} from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, caughtUp, type Server, startCore } from '../servers.ts';
import { mapSupport } from './mapping.ts';
import { sellMonthly } from './renewals.ts';
import { addonUpserts } from './upserts.ts';

const OPERATING = 20_000;
/** Long enough for several calls of move-holders, each of which rests between its batches. */
const MOVING_SECONDS = 20;

async function pathOf(core: Server, key: string): Promise<string> {
  const query = `{ package(key: "${key}") { id } }`;
  return `/internal/catalog/packages/${(await call<{ package: { id: string } }>(core, 'POST', '/graphql', { query })).package.id}`;
}

async function lastPageOfTerms(core: Server, pace: Pace): Promise<void> {
  const path = '/internal/terms?limit=100';
  // The page before the very last is used, because that one is full.
  const cursors = ['', ''];
  for (let hasNextPage = true; hasNextPage; ) {
    const page = await call<{ hasNextPage: boolean; endCursor: string }>(
      core,
      'GET',
      `${path}&after=${cursors.at(-1)}`,
    );
    hasNextPage = page.hasNextPage;
    if (hasNextPage) cursors.push(page.endCursor);
  }
  console.log(`\nThe list of terms, ${cursors.length - 1} pages, 1 connection`);
  const pageAfter = (cursor = ''): [Server, Work] => [core, { path: `${path}&after=${cursor}`, connections: 1 }];
  const of = await race({ first: pageAfter(), last: pageAfter(cursors.at(-2)) }, pace);
  printTarget('time of the last page against the first', ratios(of('last'), of('first'), 'medianMs'), { atMost: 2 });
}

async function markingFallback(core: Server, { rounds }: Pace): Promise<void> {
  console.log('\nMarking and unmarking a fallback');
  await call(core, 'POST', '/internal/catalog/packages', { key: 'free', name: 'Free', moduleKeys: ['basic'] });
  const path = await pathOf(core, 'free');
  const times: { fallback: number; mapping: number }[] = [];
  while (times.length < rounds * 2) {
    const isOn = times.length % 2 === 0;
    const fallback = await secondsOf(call(core, 'PATCH', path, { isFallback: isOn }));
    await caughtUp(core);
    const mapping = await mapSupport(core, isOn ? ['helpdesk'] : []);
    await caughtUp(core);
    times.push({ fallback, mapping });
  }
  const ms = (name: 'fallback' | 'mapping') => (1000 * median(times.map((round) => round[name]))).toFixed(0);
  console.log(`  acknowledged in ${ms('fallback')} ms; a mapping change in ${ms('mapping')} ms`);
  const against = times.map(({ fallback, mapping }) => fallback / mapping);
  printTarget('time against a mapping change', against, { atMost: 1.25 });
}

async function moveAll(core: Server, from: string, toPackageKey: string, progress = { moved: 0 }): Promise<number> {
  const path = `${await pathOf(core, from)}/move-holders`;
  for (;;) {
    const { moved, remaining } = await call<{ moved: number; remaining: number }>(core, 'POST', path, { toPackageKey });
    progress.moved += moved;
    if (remaining === 0) return progress.moved;
  }
}

async function movingHolders(core: Server, { rounds }: Pace): Promise<void> {
  console.log('\nMoving every holder of a package, beside upserts on 16 connections');
  await moveAll(core, 'plus', 'basic');
  const sales = addonUpserts(16);
  await load(core, sales, WARM_UP_SECONDS);
  const [idle, during]: [Figures[], Figures[]] = [[], []];
  const growth: number[] = [];
  while (during.length < Math.min(rounds, 3)) {
    const [from, to] = during.length % 2 ? ['plus', 'basic'] : ['basic', 'plus'];
    await tidy(core.dataset);
    idle.push(await load(core, sales, MOVING_SECONDS));
    const progress = { moved: 0 };
    const moving = moveAll(core, from, to, progress);
    during.push(await load(core, sales, MOVING_SECONDS));
    console.log(`  moved ${progress.moved} in the ${MOVING_SECONDS} s of upserts`);
    const [rest, samples] = await watchMemory(core, secondsOf(moving));
    const quarter = Math.ceil(samples.length / 4);
    const [early, late] = [Math.max(...samples.slice(0, quarter)), Math.max(...samples.slice(-quarter))];
    console.log(
      `  moved ${await moving} in ${(MOVING_SECONDS + rest).toFixed(0)} s, at ${early.toFixed(0)} MB first and ${late.toFixed(0)} MB last`,
    );
    strictEqual(await moveAll(core, from, to), 0);
    growth.push(late / early);
  }
  printFigures('upserts, idle', summarise(idle));
  printFigures('upserts, meanwhile', summarise(during));
  printTarget('upserts while holders move', ratios(during, idle), { atLeast: 0.4 });
  printTarget('memory in the last quarter against the first', growth, { atMost: 1.2 });
}

const SCHEDULE =
  'entitlementVersion phases { key status quantity startsAt endsAt paidUntil } bookings { id } withdrawn { id }';
const EFFECTS =
  'effects { at modulesGained modulesLost limitsChanged { resourceKey before after } warnings { code message } }';

const OPERATIONS = {
  Renewals: { name: 'renew', inputs: [{ periods: 1 }] },
  Moves: { name: 'change', inputs: ['plus', 'monthly'].map((packageKey) => ({ packageKey })) },
};

/** REST always answers with the effects, so this goes through GraphQL, which can leave them out. */
async function effects(core: Server, pace: Pace): Promise<void> {
  for (const [title, { name, inputs }] of Object.entries(OPERATIONS)) {
    const type = `${name[0]?.toUpperCase()}${name.slice(1)}SubscriptionInput`;
    const asking = (fields: string): [Server, Work] => {
      const query = `mutation ($company: UUID!, $input: ${type}!) { ${name}Subscription(companyId: $company, input: $input) { ${fields} } }`;
      const bodies = inputs.map((input) => ({ query, variables: { company: '{id}', input } }));
      return [core, { path: '/graphql', bodies, connections: 16 }];
    };
    console.log(`\n${title} with and without their effects, 16 connections`);
    const of = await race({ with: asking(`${SCHEDULE} ${EFFECTS}`), without: asking(SCHEDULE) }, pace);
    printTarget('throughput', ratios(of('with'), of('without')), { atLeast: 0.9 });
  }
}

export const selling: Scenario = async ({ serverUrl, dataset, pace, use }) => {
  const copy = await copyOf(dataset, serverUrl);
  const core = await use(startCore(copy));
  await lastPageOfTerms(core, pace);
  await markingFallback(core, pace);
  await movingHolders(core, pace);
  const operating = { ...core, dataset: { ...copy, companies: Math.min(OPERATING, copy.companies) } };
  await sellMonthly(operating);
  await tidy(copy);
  await effects(operating, pace);
};
