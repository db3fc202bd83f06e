import { afterEach, describe, expect, test } from 'vitest';
import { startCore, useCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';

const core = useCore({ withClock: true });

// No test begins before an instant that another has seen.
afterEach(() => core.clock.pass(DAY));

/** Asks what a company owned a minute ago, and then sets the clock back to before that. */
async function askAndStepBack() {
  const [id, addon] = [await core.company(), await core.create('addon', { moduleKeys: ['ai'] })];
  await core.addon(id, addon.key);
  await core.clock.pass(600);
  const at = core.clock.in(-60);
  const ask = () => core.get(`/companies/${id}/entitlements?at=${at}`);
  const answer = await ask();
  expect(answer).toMatchObject({ enabledModules: ['ai'], entitlementVersion: 2 });
  await core.clock.pass(-120);
  return { id, addon, ask, answer };
}

const sell = (client, { id }) => client.addon(id, 'venue');
const remap = (client, { addon }) => client.put(`/catalog/addons/${addon.id}/modules`, { moduleKeys: ['ai', 'venue'] });

describe.each([
  ['a sale', sell],
  ['a catalog change', remap],
])('after the clock has stepped back, %s', (_, write) => {
  const WRITTEN = { enabledModules: ['ai', 'venue'], entitlementVersion: 3 };

  test('shows at once, and changes no answer about the past once the clock has caught up', async () => {
    const story = await askAndStepBack();
    await write(core, story);
    expect(await core.entitlements(story.id)).toMatchObject(WRITTEN);
    await core.clock.pass(600);
    expect(await story.ask()).toEqual(story.answer);
  });

  test('changes no answer about the past while the clock is still behind', async () => {
    const story = await askAndStepBack();
    await write(core, story);
    expect(await story.ask()).toEqual(story.answer);
  });
});

test('a replica that starts after the clock has stepped back changes no answer that another gave', async () => {
  const story = await askAndStepBack();
  await sell(await startCore({ databaseUrl: core.databaseUrl, withWorker: false }), story);
  await core.clock.pass(600);
  expect(await story.ask()).toEqual(story.answer);
});
