import { expect } from 'vitest';
import { expectSchedule, READS } from '../checks.ts';
import { effectsOf } from '../reference/effects.ts';
import { instruct } from '../reference/instruct.ts';
import { OPERATIONS } from '../reference/operations.ts';
import { leaveOutIf } from '../reference/outcomes.ts';
import { BASE, Slot } from '../reference/slot.ts';
import { expectStatus, post, predict } from './calls.ts';

function withoutIds({ status, error, data }) {
  const [bookings, restored] = [data?.bookings, data?.restored].map((list) =>
    list?.map(({ id, ...booking }) => booking),
  );
  return { status, error, data: data && { ...data, bookings, restored, entitlementVersion: undefined } };
}

async function operate(stage, step) {
  const { world } = stage;
  const company = world.companies[step.company];
  const { booking, ...body } = step.body;
  if (booking !== undefined) {
    body.bookingId = new Slot(world, company, body.addonKey ?? BASE).bookings[booking]?.id;
    leaveOutIf(!body.bookingId, 'no such booking');
  }
  const predicted = predict(() => instruct(world, company, step.do, body));
  const preview = step.dryRunFirst && (await post(stage, step, `subscription/${step.do}?dryRun=true`, body));
  const response = await post(stage, step, `subscription/${step.do}`, body);
  if (preview) expect(withoutIds(preview), 'dry run').toEqual(withoutIds(response));
  if (preview?.data) expect(preview.data.entitlementVersion, 'dry run').toBe(company.version);
  if (!expectStatus(response, predicted)) return false;
  world.companies[step.company] = predicted.result.company;
  expectSchedule(response.data, world, predicted.result.company, predicted.result);
  if (step.checksEffects) {
    const { warnings, ...effects } = response.data.effects;
    expect(effects, 'effects').toEqual(effectsOf(world, company, step.do, body, predicted.result));
  }
  return true;
}

async function upsertRow(stage, step) {
  const { world } = stage;
  const bodies = [step.justBefore ?? [], step.body].flat();
  let company = world.companies[step.company];
  const predictions = bodies.map((body) => {
    const predicted = predict(() => instruct(world, company, 'upsert', body));
    leaveOutIf(step.justBefore && !predicted.result, 'an end within a day');
    company = predicted.result?.company ?? company;
    return predicted;
  });
  const path = step.body.addonKey ? 'addons' : 'basic';
  for (const [index, body] of bodies.entries()) {
    if (!expectStatus(await post(stage, step, path, body), predictions[index])) return false;
  }
  world.companies[step.company] = company;
  if (step.twice) expectStatus(await post(stage, step, path, step.body), { status: 200, why: 'an exact repeat' });
  await READS.schedule(stage, step.company);
  return true;
}

export const SUBSCRIPTION_STEPS = {
  ...Object.fromEntries(Object.keys(OPERATIONS).map((name) => [name, operate])),
  upsert: upsertRow,
};
