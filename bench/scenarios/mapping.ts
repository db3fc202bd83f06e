import { strictEqual } from 'node:assert';
import { runSql, tidy } from '../dataset.ts';
import {
  type Figures,
  load,
  median,
  type Pace,
  printFigures,
  printTarget,
  ratios,
  secondsOf,
  summarise,
  WARM_UP_SECONDS,
  type Work,
  watchMemory,
} from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, caughtUp, isBehind, type Server, startCore, startHandWritten } from '../servers.ts';
import { checkAnswers, reads } from './entitlements.ts';
import { addonUpserts } from './upserts.ts';

/** The inverse of `mapSupport`, by someone who knows exactly what it did and need check nothing. */
const BARE_UNMAPPING = `
  with unmapped as (delete from addon_modules where addon_id = (select id from addons where key = 'support')),
  bumped as (
    update company_entitlement_versions set entitlement_version = entitlement_version + 1, updated_at = now(),
      state = json_build_object('base', state -> 'base', 'addons', state -> 'addons', 'modules', (state -> 'modules')::jsonb - 'helpdesk')
    where company_id in (
      select company_id from company_addons where status = 'active' and addon_id = (select id from addons where key = 'support'))
    returning company_id, entitlement_version, state
  ), snapshots as (
    insert into entitlement_snapshots (company_id, entitlement_version, updated_at, state)
    select company_id, entitlement_version, now(), state from bumped
  )
  insert into entitlement_history
    (company_id, change_type, entity_type, entity_key, payload_json, source, changed_by, caller, entitlement_version)
  select company_id, 'catalog_updated', 'mapping', 'support', '{"modulesGained": [], "modulesLost": ["helpdesk"], "limitsChanged": []}',
    'catalog', 'bench', 'bench', entitlement_version from bumped`;

/** Gives the seconds until it is acknowledged. */
export async function mapSupport(core: Server, moduleKeys = ['helpdesk']): Promise<number> {
  const query = '{ addon(key: "support") { id } }';
  const { addon } = await call<{ addon: { id: string } }>(core, 'POST', '/graphql', { query });
  return secondsOf(call(core, 'PUT', `/internal/catalog/addons/${addon.id}/modules`, { moduleKeys }));
}

async function count(url: string, from: string): Promise<number> {
  return Number((await runSql<{ count: string }>(url, `select count(*) from ${from}`))[0]?.count);
}

/** Each round's change finds those before it still in the backlog. */
export async function acknowledgements(core: Server, { rounds }: Pace): Promise<void> {
  const { medianMs } = await load(core, addonUpserts(1), 3);
  const times: number[] = [];
  while (times.length < rounds) times.push(1000 * (await mapSupport(core, times.length % 2 ? [] : ['helpdesk'])));
  console.log(`  acknowledged in ${median(times).toFixed(0)} ms; one upsert takes ${medianMs.toFixed(1)} ms`);
  printTarget(
    'time against one upsert',
    times.map((ms) => ms / medianMs),
    { atMost: 100 },
  );
  await mapSupport(core, []);
  await caughtUp(core);
}

async function catchingUp(core: Server, rounds: number): Promise<void> {
  const { dataset } = core;
  const times: { ours: number; bare: number }[] = [];
  while (times.length < rounds) {
    await tidy(dataset);
    const [ours, samples] = await watchMemory(core, secondsOf(mapSupport(core).then(() => caughtUp(core))));
    strictEqual(
      await count(dataset.url, `company_entitlement_versions where (state -> 'modules')::jsonb ? 'helpdesk'`),
      dataset.companies,
    );
    await tidy(dataset);
    const bare = await secondsOf(runSql(dataset.url, BARE_UNMAPPING));
    console.log(
      `  caught up in ${ours.toFixed(1)} s, peaking at ${Math.max(...samples).toFixed(0)} MB; bare SQL ${bare.toFixed(1)} s`,
    );
    times.push({ ours, bare });
  }
  printTarget(
    'time against bare SQL',
    times.map(({ ours, bare }) => ours / bare),
    { atMost: 2 },
  );
}

async function meanwhile(core: Server, name: string, work: Work, { rounds, seconds }: Pace): Promise<void> {
  const [idle, during]: [Figures[], Figures[]] = [[], []];
  await load(core, work, WARM_UP_SECONDS);
  while (during.length < rounds) {
    await tidy(core.dataset);
    idle.push(await load(core, work, seconds));
    await mapSupport(core, during.length % 2 ? [] : ['helpdesk']);
    during.push(await load(core, work, seconds));
    if (!(await isBehind(core))) console.log('  it had caught up before the round ended');
    await caughtUp(core);
  }
  await mapSupport(core, []).then(() => caughtUp(core));
  printFigures(`${name}, idle`, summarise(idle));
  printFigures(`${name}, meanwhile`, summarise(during));
  printTarget(`${name} while it catches up`, ratios(during, idle), { atLeast: 0.4 });
}

export const mapping: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const brief = { ...pace, rounds: Math.min(pace.rounds, 3) };
  console.log(`\nA mapping change that touches ${dataset.companies.toLocaleString('en')} companies`);
  await acknowledgements(core, pace);
  await catchingUp(core, brief.rounds);
  await meanwhile(core, 'reads', reads(64), brief);
  await meanwhile(core, 'upserts', addonUpserts(16), brief);
  await checkAnswers(core, await use(startHandWritten(dataset)));
  await core.stop();

  // With no worker, nothing is ever sent to this address.
  const webhook = { CORE_WEBHOOK_URLS: `${core.url}/hook`, CORE_WEBHOOK_SECRET: `whsec_${btoa(crypto.randomUUID())}` };
  const queueing = await use(startCore(dataset, webhook));
  const elapsed = await secondsOf(mapSupport(queueing).then(() => caughtUp(queueing)));
  strictEqual(await count(dataset.url, 'platform_core_queue.jobs'), dataset.companies + 1);
  console.log(`  queueing a webhook for each: ${elapsed.toFixed(1)} s`);
  await runSql(dataset.url, `drop schema platform_core_queue cascade; ${BARE_UNMAPPING}`);
};
