import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFLICT_REASONS } from '../../src/platform/conflict-reasons.ts';
import { customer, useStories } from '../support/stories.ts';

const core = useStories();

test('a conflict has its reason in REST and GraphQL, and no other failure has one', async () => {
  const acme = await customer(core);
  await acme.start('pro');
  const failureOf = async (body) => (await core.send('POST', `${acme.path}/subscription/start`, body)).error;
  expect(await failureOf({ packageKey: 'max' })).toMatchObject({ code: 'conflict', reason: 'slot_held' });
  expect(await failureOf({ packageKey: 'max', expectedVersion: 1 })).toMatchObject({ reason: 'stale_version' });
  expect(await failureOf({ packageKey: 'nope' })).not.toHaveProperty('reason');
  const { errors } = await core.graphql(
    `mutation { startSubscription(companyId: "${acme.id}", input: { packageKey: "max" }) { companyId } }`,
  );
  expect(errors[0].extensions).toEqual({ code: 'conflict', reason: 'slot_held' });
});

test('a conflict within a catalog file keeps its reason', async () => {
  const { error } = await core.send('POST', '/catalog/apply', { catalog: { modules: [] }, prune: true });
  expect(error).toMatchObject({ reason: 'in_use', message: expect.stringMatching(/^module ai: /) });
});

test('the docs list every reason with its meaning', () => {
  const rows = [
    ...readFileSync('docs/errors.md', 'utf8')
      .split('## Reasons')[1]
      .matchAll(/^\| `(\w+)` +\| (.*?) +\|$/gm),
  ];
  expect(Object.fromEntries(rows.map(([, reason, meaning]) => [reason, meaning]))).toEqual(CONFLICT_REASONS);
});
