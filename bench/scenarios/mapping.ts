import { strictEqual } from 'node:assert';
import { runSql, tidy } from '../dataset.ts';
import { load, median, printFigures, printTarget, secondsOf, watchMemory } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, type Server, startCore, startHandWritten } from '../servers.ts';
import { checkAnswers, reads } from './entitlements.ts';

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

async function mapSupport(core: Server): Promise<void> {
  const { addon } = await call<{ addon: { id: string } }>(core, 'POST', '/graphql', {
    query: '{ addon(key: "support") { id } }',
  });
  await call(core, 'PUT', `/internal/catalog/addons/${addon.id}/modules`, { moduleKeys: ['helpdesk'] });
}

async function count(url: string, from: string): Promise<number> {
  return Number((await runSql<{ count: string }>(url, `select count(*) from ${from}`))[0]?.count);
}

export const mapping: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const ours: number[] = [];
  const bare: number[] = [];
  const peaks: number[] = [];
  for (let round = 0; round < Math.min(pace.rounds, 3); round++) {
    await tidy(dataset);
    const [elapsed, samples] = await watchMemory(core, secondsOf(mapSupport(core)));
    ours.push(elapsed);
    peaks.push(Math.round(Math.max(...samples)));
    strictEqual(
      await count(dataset.url, `company_entitlement_versions where (state -> 'modules')::jsonb ? 'helpdesk'`),
      dataset.companies,
    );
    await tidy(dataset);
    bare.push(await secondsOf(runSql(dataset.url, BARE_UNMAPPING)));
  }
  console.log(`\nA mapping change that touches ${dataset.companies.toLocaleString('en')} companies`);
  console.log(
    `  Core ${median(ours).toFixed(1)} s, peaking at ${peaks.join(', ')} MB; bare SQL ${median(bare).toFixed(1)} s`,
  );
  printTarget('time', median(ours) / median(bare), { atMost: 2 });

  const [during] = await Promise.all([load(core, reads(8), Math.ceil(median(ours))), mapSupport(core)]);
  printFigures('reads meanwhile, 8', during);
  await checkAnswers(core, await use(startHandWritten(dataset)));
  await runSql(dataset.url, BARE_UNMAPPING);

  // With no worker, nothing is ever sent to this address.
  const webhook = { CORE_WEBHOOK_URLS: `${core.url}/hook`, CORE_WEBHOOK_SECRET: `whsec_${btoa(crypto.randomUUID())}` };
  const queueing = await use(startCore(dataset, webhook));
  const [elapsed, samples] = await watchMemory(queueing, secondsOf(mapSupport(queueing)));
  strictEqual(await count(dataset.url, 'platform_core_queue.jobs'), dataset.companies + 1);
  console.log(
    `  queueing a webhook for each: ${elapsed.toFixed(1)} s, peaking at ${Math.round(Math.max(...samples))} MB`,
  );
  await runSql(dataset.url, `drop schema platform_core_queue cascade; ${BARE_UNMAPPING}`);
};
