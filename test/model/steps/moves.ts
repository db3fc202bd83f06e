import { expect } from 'vitest';
import { READS } from '../checks.ts';
import { planMoves } from '../reference/moves.ts';
import { expectStatus, predict } from './calls.ts';

const byCompany = (a, b) => a.companyId.localeCompare(b.companyId);

export async function moveHolders(stage, { key, body: { only, ...input }, dryRunFirst }) {
  const { world, send, paths, companyIds } = stage;
  const predicted = predict(() => planMoves(world, key, only ?? [...companyIds.keys()], input));
  const body = { ...input, companyIds: only?.map((index) => companyIds[index]) };
  const preview = dryRunFirst && (await send('POST', `${paths[key]}/move-holders?dryRun=true`, body));
  const response = await send('POST', `${paths[key]}/move-holders`, body);
  if (preview) expect(preview, 'dry run').toEqual(response);
  if (!expectStatus(response, predicted)) return false;

  const moves = predicted.result.filter(({ moved }) => moved);
  const skips = predicted.result.filter(({ reason }) => reason);
  const { moved, skipped, remaining } = response.data;
  expect({ moved, skipped: skipped.toSorted(byCompany), remaining }, 'move').toEqual({
    moved: moves.length,
    skipped: skips.map(({ index, reason }) => ({ companyId: companyIds[index], reason })).sort(byCompany),
    remaining: 0,
  });
  for (const { index, moved } of moves) {
    world.companies[index] = moved;
    await READS.schedule(stage, index);
  }
  return true;
}
