import { expect } from 'vitest';
import { bump, isUnderWay } from '../reference/company.ts';
import { leaveOutIf, refuseIf } from '../reference/outcomes.ts';
import { expectStatus, post, predict } from './calls.ts';

function expectBlock({ data }, block, today) {
  const status = block.isCalledOff ? 'lifted' : today < block.endsAt ? 'active' : 'expired';
  expect(data, 'block').toMatchObject({ status, isInForce: isUnderWay(block, today) });
}

export const BLOCK_STEPS = {
  async block(stage, step) {
    const { world } = stage;
    const company = world.companies[step.company];
    const { moduleKeys: modules, startsAt = null, endsAt = Infinity } = step.body;
    const response = await post(stage, step, 'blocks', { ...step.body, reason: 'unpaid' });
    const predicted = predict(() => {
      refuseIf(startsAt > endsAt, 400, 'ends before it starts');
      refuseIf(endsAt <= world.today, 409, 'has already ended');
    });
    if (!expectStatus(response, predicted)) return false;
    company.blocks.push({ id: response.data.id, modules, startsAt, endsAt });
    bump(world, company);
    expectBlock(response, company.blocks.at(-1), world.today);
    return true;
  },
  async lift(stage, step) {
    const { world } = stage;
    const company = world.companies[step.company];
    const block = company.blocks[step.body.block];
    leaveOutIf(!block, 'no such block');
    if (!block.isCalledOff && block.endsAt > world.today) {
      block.isCalledOff = true;
      bump(world, company);
    }
    expectBlock(await post(stage, step, `blocks/${block.id}/lift`), block, world.today);
  },
};
