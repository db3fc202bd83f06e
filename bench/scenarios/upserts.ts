import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { startCore, startHandWritten } from '../servers.ts';
import { checkAnswers } from './entitlements.ts';

/** Each has a new reference, so none is a repeat that Core could skip. */
export function addonUpserts(connections: number): Work {
  const bodies = ['ai', 'finance', 'market', 'touring', 'venue'].flatMap((addonKey) =>
    ['active', 'inactive', 'inactive'].map((status) => ({
      addonKey,
      status,
      startsAt: null,
      endsAt: null,
      externalReference: '{n}',
    })),
  );
  return { path: '/internal/companies/{id}/addons', bodies, connections };
}

export const upserts: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const handWritten = await use(startHandWritten(dataset));
  console.log('\nAdd-on upserts, 16 connections');
  const of = await race({ Core: [core, addonUpserts(16)], 'hand-written': [handWritten, addonUpserts(16)] }, pace);
  await checkAnswers(core, handWritten);
  printTarget('throughput', ratios(of('Core'), of('hand-written')), { atLeast: 1 });
};
