import { copyForBaseline } from '../dataset.ts';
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

export const upserts: Scenario = async ({ serverUrl, dataset, pace, use }) => {
  const handWritten = await use(startHandWritten(await copyForBaseline(dataset, serverUrl)));
  const core = await use(startCore(dataset));
  console.log('\nAdd-on upserts, 16 connections');
  const of = await race({ Core: [core, addonUpserts(16)], 'hand-written': [handWritten, addonUpserts(16)] }, pace);
  await checkAnswers(core, await use(startHandWritten(dataset)));
  printTarget('throughput', ratios(of('Core'), of('hand-written')), { atLeast: 1 });
};
