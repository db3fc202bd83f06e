import { expect, test } from 'vitest';
import { countStatements } from './support/statements.ts';
import { customer, feb, jan, mar, useStories } from './support/stories.ts';

const core = useStories();

test('it counts what is so now, in a constant number of statements', async () => {
  const statements = () => countStatements(core, () => core.get('/dashboard'));
  const whileEmpty = await statements();
  const [paying, trying, lapsing, waiting] = await Promise.all(
    ['active', 'active', 'suspended', 'draft'].map((status) => customer(core, { status })),
  );
  await paying.start('pro', { paidUntil: mar(1) });
  await paying.start(undefined, { addonKey: 'ai', paidUntil: feb(1) });
  await trying.start('max', { trial: true });
  await trying.start(undefined, { addonKey: 'ai', trial: true });
  await lapsing.start('pro', { paidUntil: jan(11) });
  await waiting.start('pro', { at: feb(1) });
  await core.clock.set(jan(12));

  const dashboard = await core.as('reader').get('/dashboard');
  expect(dashboard).toMatchObject({
    companies: 4,
    byPackage: [
      { key: 'basic', count: 0, trials: 0 },
      { key: 'max', count: 1, trials: 1 },
      { key: 'pro', count: 1, trials: 0 },
    ],
    trials: 1,
    endingSoon: 3,
  });
  expect(dashboard.byAddon[0]).toMatchObject({ key: 'ai', count: 2, trials: 1 });
  expect(dashboard.byStatus.map(({ status, count }) => `${status} ${count}`).join()).toBe(
    'draft 1,pending_payment 0,active 2,suspended 1,rejected 0,archived 0',
  );
  expect((await core.get('/dashboard?withinDays=7')).endingSoon).toBe(1);
  expect(await statements()).toBe(whileEmpty);
});
