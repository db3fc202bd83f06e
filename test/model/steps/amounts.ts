import { expect } from 'vitest';
import { refund, use } from '../reference/amounts.ts';
import { checkMappable } from '../reference/catalog.ts';
import { bump, isBlocked } from '../reference/company.ts';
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
  use: (stage, step) =>
    meter(stage, step, 'usage', (world, company, body) => use(world, company, body, isBlocked(company, world.today))),
  refund: (stage, step) => meter(stage, step, 'usage/refunds', refund),
  async grant(stage, step) {
    const { moduleKeys: modules, rules, startsAt = null, requiresPackage } = step.body;
    const endsAt = step.body.endsAt ?? Infinity;
    const response = await post(stage, step, 'grants', { ...step.body, reason: 'other' });
    const predicted = predict(() => {
      refuseIf(startsAt > endsAt, 400, 'ends before it starts');
      checkMappable(stage.world, modules);
      const company = stage.world.companies[step.company];
      const given = { kind: 'grant', key: response.data?.id, number: company.grants.length, quantity: 1 };
      // A grant that waits for a package keeps its place among the sources.
      const since = Math.max(stage.world.today, startsAt ?? 0);
      company.grants.push({ ...given, modules, rules, startsAt, endsAt, since, requiresPackage });
      bump(stage.world, company);
    });
    return expectStatus(response, predicted);
  },
  async revoke(stage, step) {
    const company = stage.world.companies[step.company];
    const grant = company.grants.at(-1);
    leaveOutIf(!grant, 'no such grant');
    if (!grant.isCalledOff && grant.endsAt > stage.world.today) {
      grant.isCalledOff = true;
      bump(stage.world, company);
    }
    return expectStatus(await post(stage, step, `grants/${grant.key}/revoke`), { status: 200 });
  },
};
