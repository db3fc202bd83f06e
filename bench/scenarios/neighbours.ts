import { setTimeout as sleep } from 'node:timers/promises';
import { copyOf, runSql, tidy } from '../dataset.ts';
import { load, median, type Pace, printFigures, printTarget, secondsOf, WARM_UP_SECONDS } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, caughtUp, isBehind, type Server, startCore } from '../servers.ts';

const WRITERS = 64;
const USAGE_EVENTS = 200_000;
const OWN_USAGE_EVERY_MS = 20;
/** A load that is over sooner is watched for this long, so that it is not judged by one or two requests. */
const LEAST_SECONDS = 0.25;

type Request = () => Promise<unknown>;

/** Sets a round up, and gives the load itself. */
type Disturbance = () => Promise<() => Promise<unknown>>;

interface Latencies {
  meanMs: number;
  worstMs: number;
  errors: number;
}

/** Sends one request at a time for as long as `work` lasts. A stall delays only one, so no percentile would show it. */
async function latenciesDuring(request: Request, work: Promise<unknown>): Promise<Latencies> {
  let [isOver, errors] = [false, 0];
  const times: number[] = [];
  async function probe(): Promise<void> {
    while (!isOver) times.push(1000 * (await secondsOf(request().catch(() => errors++))));
  }
  const whole = Promise.all([work, sleep(LEAST_SECONDS * 1000)]).finally(() => {
    isOver = true;
  });
  await Promise.all([whole, probe()]);
  return { meanMs: times.reduce((sum, ms) => sum + ms) / times.length, worstMs: Math.max(...times), errors };
}

function printLatencies(name: string, runs: Latencies[]): void {
  const errors = runs.reduce((sum, run) => sum + run.errors, 0);
  const cells = [
    `mean ${median(runs.map(({ meanMs }) => meanMs)).toFixed(1)} ms`.padEnd(16),
    `worst ${Math.max(...runs.map(({ worstMs }) => worstMs)).toFixed(0)} ms`.padEnd(15),
    `${errors} errors`,
  ];
  console.log(`  ${name.padEnd(24)}${cells.join('  ')}`);
  if (errors > 0) process.exitCode = 1;
}

async function compare(core: Server, request: Request, disturbance: Disturbance, pace: Pace): Promise<void> {
  const rounds: Record<'calm' | 'during', Latencies>[] = [];
  while (rounds.length < pace.rounds) {
    await caughtUp(core);
    await tidy(core.dataset);
    const calm = await latenciesDuring(request, sleep(pace.seconds * 1000));
    const disturb = await disturbance();
    rounds.push({ calm, during: await latenciesDuring(request, disturb()) });
  }
  for (const name of ['calm', 'during'] as const) {
    const runs = rounds.map((round) => round[name]);
    printLatencies(`neighbour, ${name}`, runs);
  }
  const ratios = rounds.map(({ calm, during }) => during.meanMs / calm.meanMs);
  printTarget('mean latency while it lasts, against calm', ratios, { atMost: 3 });
}

async function newCompany(core: Server): Promise<{ id: string; path: string }> {
  const id = crypto.randomUUID();
  await call(core, 'POST', '/internal/companies', { id, displayName: 'Neighbour' });
  return { id, path: `/internal/companies/${id}` };
}

/** Each has a new reference, so none is a repeat that Core could skip. */
function sale(externalReference: string): object {
  return { addonKey: 'ai', status: 'active', externalReference };
}

function scan(core: Server, path: string): Promise<unknown> {
  return call(core, 'POST', `${path}/usage`, {
    resourceKey: 'scans',
    quantity: 1,
    idempotencyKey: crypto.randomUUID(),
  });
}

function crowding(core: Server, { seconds }: Pace): Disturbance {
  return async () => {
    const { path } = await newCompany(core);
    const work = { path: `${path}/addons`, bodies: [sale('{n}')], connections: WRITERS };
    return async () => printFigures('the writers', await load(core, work, seconds));
  };
}

/** The company's own usage goes on arriving, since that is what others come to wait behind. */
function erasing(core: Server): Disturbance {
  return async () => {
    const { id, path } = await newCompany(core);
    await runSql(
      core.dataset.url,
      `insert into usage_events
         (company_id, resource_key, idempotency_key, requested_quantity, quantity, allowed, used, restarts, recorded_by, created_at)
       select '${id}', 'scans', 'job-' || n, 1, 1, true, n, 0, 'bench', now() from generate_series(1, ${USAGE_EVENTS}) n`,
    );
    await call(core, 'PATCH', path, { status: 'archived' });
    await tidy(core.dataset);
    return async () => {
      const own: Promise<unknown>[] = [];
      // It is refused once the company is erased.
      const timer = setInterval(() => own.push(scan(core, path).catch(() => {})), OWN_USAGE_EVERY_MS);
      const erasure = call(core, 'POST', `${path}/erase`, { reason: 'Benchmark' });
      console.log(`  erased in ${(await secondsOf(erasure.finally(() => clearInterval(timer)))).toFixed(1)} s`);
      await Promise.all(own);
    };
  };
}

/** Every company keeps a module by a pin, or will by the backlog, and a later change in the backlog takes that pin away. */
function deleting(core: Server, arePinsWritten: boolean): Disturbance {
  return async () => {
    const query = '{ addon(key: "support") { id } }';
    const { addon } = await call<{ addon: { id: string } }>(core, 'POST', '/graphql', { query });
    const mapSupport = (moduleKeys: string[], applyTo: string) =>
      call(core, 'PUT', `/internal/catalog/addons/${addon.id}/modules`, { moduleKeys, applyTo });
    const key = `passing-${crypto.randomUUID().slice(0, 8)}`;
    const module = { key, name: 'Passing', type: 'addon' };
    const { id } = await call<{ id: string }>(core, 'POST', '/internal/catalog/modules', module);
    await mapSupport([key], 'all');
    await caughtUp(core);
    await mapSupport([], 'new_assignments');
    if (arePinsWritten) await caughtUp(core);
    await mapSupport([], 'all');
    if (!(await isBehind(core))) console.log('  it had caught up before the deletion');
    return async () => {
      const seconds = await secondsOf(call(core, 'DELETE', `/internal/catalog/modules/${id}`));
      console.log(`  deleted in ${seconds.toFixed(2)} s`);
    };
  };
}

async function measure(core: Server, pace: Pace): Promise<void> {
  const { path } = await newCompany(core);
  const quota = { key: 'scans', name: 'Scans', type: 'quota', resetPeriod: 'monthly' };
  await call(core, 'POST', '/internal/catalog/resources', quota);
  await call(core, 'POST', `${path}/grants`, { reason: 'other', rules: [{ resourceKey: 'scans', value: -1 }] });
  const sell = () => call(core, 'POST', `${path}/addons`, sale(crypto.randomUUID()));
  const record = () => scan(core, path);
  await latenciesDuring(() => sell().then(record), sleep(WARM_UP_SECONDS * 1000));

  const companies = core.dataset.companies.toLocaleString('en');
  console.log(`\nA neighbour's sales, while ${WRITERS} connections write to one company`);
  await compare(core, sell, crowding(core, pace), pace);
  console.log(`\nA neighbour's usage, while a company with ${USAGE_EVENTS.toLocaleString('en')} events is erased`);
  await compare(core, record, erasing(core), pace);
  console.log(`\nA neighbour's sales, while a module is deleted that the backlog unpins for ${companies} companies`);
  await compare(core, sell, deleting(core, true), pace);
  console.log('\nThe same, when the backlog has yet to pin them');
  await compare(core, sell, deleting(core, false), pace);
}

export const neighbours: Scenario = async ({ serverUrl, dataset, pace, use }) => {
  // An erasure cannot be undone, so this works on a copy.
  const core = await use(startCore(await copyOf(dataset, serverUrl)));
  await measure(core, { ...pace, rounds: Math.min(pace.rounds, 3) });
};
