import { expectEntitlements, READS } from '../checks.ts';
import { bump, entitlementsOf, foreseen, liveUntil } from '../reference/company.ts';
import { AMOUNT_STEPS } from './amounts.ts';
import { BLOCK_STEPS } from './blocks.ts';
import { expectStatus, post } from './calls.ts';
import { CATALOG_STEPS } from './catalog.ts';
import { moveHolders } from './moves.ts';
import { SUBSCRIPTION_STEPS } from './subscriptions.ts';

const STEPS = {
  ...SUBSCRIPTION_STEPS,
  ...AMOUNT_STEPS,
  ...BLOCK_STEPS,
  ...CATALOG_STEPS,
  moveHolders,
  async wait({ world, past, setClock }, { until, company: index }) {
    past.push({ index, day: world.today, body: entitlementsOf(world, world.companies[index]) });
    for (const company of world.companies) liveUntil(world, company, until);
    world.today = until;
    await setClock(until);
  },
  project(stage, { company: index, day }) {
    const company = foreseen(stage.world, stage.world.companies[index], day);
    const body = entitlementsOf({ ...stage.world, today: day }, company);
    return expectEntitlements(stage, index, { ...body, entitlementVersion: null }, day);
  },
  async repair(stage, step) {
    bump(stage.world, stage.world.companies[step.company]);
    return expectStatus(await post(stage, step, 'entitlements/repair'), { status: 200 });
  },
};

/** Does a step to the reference and to Core, which must agree. Returns whether they accepted it. */
export async function runStep(stage, step) {
  const accepted = (await STEPS[step.do](stage, step)) ?? true;
  if (step.thenRead) await READS[step.thenRead](stage, step.company);
  return accepted;
}
