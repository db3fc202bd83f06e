import { expect } from 'vitest';
import { refund, use } from '../reference/amounts.ts';
import { checkMappable } from '../reference/catalog.ts';
import { bump } from '../reference/company.ts';
import { leaveOutIf, refuseIf } from '../reference/outcomes.ts';
import { expectStatus, post, predict } from './calls.ts';

async function meter(stage, step, path, action) {
  const predicted = predict(() => action(stage.world, stage.world.companies[step.company], step.body));
  const response = await post(stage, step, path, step.body);
  if (!expectStatus(response, predicted)) return false;
  expect(response.data, path).toEqual(predicted.result);
  return true;
}

export const AMOUNT_STEPS = {
  use: (stage, step) => meter(stage, step, 'usage', use),
  refund: (stage, step) => meter(stage, step, 'usage/refunds', refund),
  async grant(stage, step) {
    const { moduleKeys: modules, rules, startsAt = null } = step.body;
    const endsAt = step.body.endsAt ?? Infinity;
    const response = await post(stage, step, 'grants', { ...step.body, reason: 'other' });
    const predicted = predict(() => {
      refuseIf(startsAt > endsAt, 400, 'ends before it starts');
      checkMappable(stage.world, modules);
      const company = stage.world.companies[step.company];
      company.grants.push({ kind: 'grant', key: response.data?.id, modules, rules, startsAt, endsAt, quantity: 1 });
      bump(stage.world, company);
    });
    return expectStatus(response, predicted);
  },
  async revoke(stage, step) {
    const company = stage.world.companies[step.company];
    const grant = company.grants.at(-1);
    leaveOutIf(!grant, 'no such grant');
    if (!grant.isRevoked && grant.endsAt > stage.world.today) {
      grant.isRevoked = true;
      bump(stage.world, company);
    }
    return expectStatus(await post(stage, step, `grants/${grant.key}/revoke`), { status: 200 });
  },
};
