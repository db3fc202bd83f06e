import { expectSameInTheEnd } from './checks.ts';
import { LeftOut } from './reference/outcomes.ts';
import { runStep } from './steps/run-step.ts';
import { createWorld } from './world.ts';

const SHORTENING_MS = 20_000;

const subjectOf = (error) => error.message.split(/[:?]/)[0];

async function failureOf(openCore, steps) {
  const core = await openCore();
  try {
    const stage = await createWorld(core);
    for (const step of steps) await runStep(stage, step);
    await expectSameInTheEnd(stage);
  } catch (error) {
    return error instanceof LeftOut ? undefined : error;
  } finally {
    await core.stop?.();
  }
}

/** Drops as many steps as time allows, while Core and the reference still disagree on the same subject. */
export async function shorten(openCore, steps, error) {
  const deadline = Date.now() + SHORTENING_MS;
  const last = steps.at(-1);
  async function tryWithout(isDropped) {
    const fewer = steps.filter((step) => step === last || !isDropped(step));
    const failure = fewer.length < steps.length && Date.now() < deadline && (await failureOf(openCore, fewer));
    if (failure && subjectOf(failure) === subjectOf(error)) [steps, error] = [fewer, failure];
  }
  await tryWithout((step) => step.do !== 'wait' && !step.key && step.company !== last.company);
  await tryWithout((step) => step.do !== 'wait' && (step.key || step.body?.addonKey !== last.body?.addonKey));
  await tryWithout((step) =>
    ['use', 'refund', 'grant', 'revoke', 'block', 'lift', 'project', 'repair'].includes(step.do),
  );
  for (const size of [8, 3, 1]) {
    const before = steps;
    for (let from = 0; from < before.length; from += size)
      await tryWithout((step) => before.slice(from, from + size).includes(step));
  }
  return { steps, error };
}

export function tell(steps) {
  const lines = steps.map(({ do: action, company, key, until, day, justBefore, body, twice }) => {
    if (action === 'wait') return `wait until day ${until}`;
    const bodies = [justBefore, body].filter(Boolean).map((sent) => JSON.stringify(sent).replaceAll('"', ''));
    return [`${key ?? `company ${company}`}: ${action}`, day ?? [], bodies, twice ? 'twice' : []].flat().join(' ');
  });
  return ['Day 0 is 1 January 2030.', ...lines].join('\n  ');
}
