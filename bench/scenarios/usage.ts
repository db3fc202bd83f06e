import { deepStrictEqual } from 'node:assert';
import { runSql, tidy } from '../dataset.ts';
import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, caughtUp, type Server, startCore, startHandWritten } from '../servers.ts';

export function usageRecords(connections: number): Work {
  const bodies = [{ resourceKey: 'reports', quantity: 1, idempotencyKey: '{n}' }];
  return { path: '/internal/companies/{id}/usage', bodies, connections };
}

/** Gives every company a monthly quota, through the add-on that they all hold. */
async function giveQuota(core: Server): Promise<void> {
  const query = '{ resource(key: "reports") { id } addon(key: "support") { id } }';
  const { resource, addon } = await call<{ resource: unknown; addon: { id: string } }>(core, 'POST', '/graphql', {
    query,
  });
  if (resource) return;
  await call(core, 'POST', '/internal/catalog/resources', {
    key: 'reports',
    name: 'Reports',
    type: 'quota',
    resetPeriod: 'monthly',
  });
  await call(core, 'PUT', `/internal/catalog/addons/${addon.id}/rules`, {
    rules: [{ resourceKey: 'reports', value: 1000 }],
  });
}

export const usage: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const handWritten = await use(startHandWritten(dataset));
  await giveQuota(core);
  await caughtUp(core);
  await tidy(dataset);
  for (const connections of [16, 64]) {
    console.log(`\nUsage recording, ${connections} connections`);
    const work = usageRecords(connections);
    const of = await race({ Core: [core, work], 'hand-written': [handWritten, work] }, pace);
    printTarget('throughput', ratios(of('Core'), of('hand-written')), { atLeast: 1.5 });
  }
  const wrong = `
    select company_id from usage_counters full join (
      select company_id, sum(quantity) as sum, bool_and(allowed) as allowed from usage_events group by company_id) events using (company_id)
    where used is distinct from sum or not allowed`;
  deepStrictEqual(await runSql(dataset.url, wrong), []);
};
