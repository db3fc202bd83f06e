import { expect, test } from 'vitest';
import { runRecipes } from '../support/recipes.ts';

test('the recipes run as printed, and answer as printed', async () => {
  expect(await runRecipes('docs/selling.md')).toBe(9);
});
