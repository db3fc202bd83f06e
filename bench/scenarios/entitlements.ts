import { deepStrictEqual } from 'node:assert';
import { companyId, randomCompany } from '../dataset.ts';
import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, type Server, startConstant, startCore, startHandWritten } from '../servers.ts';

export function reads(connections: number): Work {
  return { path: '/internal/companies/{id}/entitlements', connections };
}

/** Core's stored state must equal what the join computes from the tables. */
export async function checkAnswers(core: Server, handWritten: Server): Promise<void> {
  for (let checked = 0; checked < 500; checked++) {
    const path = `/internal/companies/${companyId(randomCompany(core.dataset))}/entitlements`;
    const { updatedAt, ...ours } = await call<{ updatedAt: string }>(core, 'GET', path);
    deepStrictEqual({ ...ours, updatedAt: updatedAt.replace(/\.\d+/, '') }, await call(handWritten, 'GET', path));
  }
}

export const entitlements: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const handWritten = await use(startHandWritten(dataset));
  const constant = await use(startConstant(dataset));
  await checkAnswers(core, handWritten);

  console.log('\nREST entitlements, 64 connections');
  const many = await race(
    { Core: [core, reads(64)], 'prepared join': [handWritten, reads(64)], constant: [constant, reads(64)] },
    pace,
  );
  printTarget('throughput against the join', ratios(many('Core'), many('prepared join')), {
    atLeast: 4.5,
  });
  printTarget('p99 against the join', ratios(many('Core'), many('prepared join'), 'p99Ms'), { atMost: 1 });
  printTarget('throughput against constant JSON', ratios(many('Core'), many('constant')), {
    atLeast: 0.55,
  });

  console.log('\nREST entitlements, 1 connection');
  const one = await race({ Core: [core, reads(1)], 'prepared join': [handWritten, reads(1)] }, pace);
  printTarget('median latency against the join', ratios(one('Core'), one('prepared join'), 'medianMs'), {
    atMost: 1.2,
  });
};
