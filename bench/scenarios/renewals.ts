import { companyId, copyForBaseline, type Dataset, tidy } from '../dataset.ts';
import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, type Server, startCore, startHandWritten } from '../servers.ts';

const RENEWING = 20_000;
const MONTHLY = {
  key: 'monthly',
  name: 'Monthly',
  moduleKeys: ['basic'],
  priceMinor: 9,
  currency: 'USD',
  billingInterval: 'monthly',
};

export async function sellMonthly(core: Server): Promise<void> {
  await call(core, 'POST', '/internal/catalog/apply', { catalog: { packages: [MONTHLY] } });
  const term = { key: MONTHLY.key, endsAt: new Date(Date.now() + 30 * 86_400_000).toISOString() };
  const rows = Array.from({ length: core.dataset.companies }, (_, n) => ({ id: companyId(n + 1), package: term }));
  while (rows.length > 0) await call(core, 'POST', '/internal/company-imports', { rows: rows.splice(0, 250) });
}

export const renewals: Scenario = async ({ serverUrl, dataset, pace, use }) => {
  const renewing: Dataset = { ...dataset, companies: Math.min(RENEWING, dataset.companies) };
  const seller = await use(startCore(renewing));
  await sellMonthly(seller);
  await seller.stop();
  await tidy(dataset);
  const handWritten = await use(startHandWritten(await copyForBaseline(renewing, serverUrl)));
  const core = await use(startCore(renewing));
  console.log('\nRenewals for a month, 16 connections');
  const work: Work = { path: '/internal/companies/{id}/subscription/renew', bodies: [{ periods: 1 }], connections: 16 };
  const of = await race({ Core: [core, work], 'hand-written': [handWritten, work] }, pace);
  printTarget('throughput', ratios(of('Core'), of('hand-written')), { atLeast: 1 });
};
