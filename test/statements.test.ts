import { expect, test } from 'vitest';
import { sweep } from '../src/features/ledger/upkeep/sweep.ts';
import { systemContext } from '../src/platform/context.ts';
import { startCore } from './support/core.ts';
import { countStatements } from './support/statements.ts';

test("a count of statements has a request's, and none of the upkeep that runs beside it", async () => {
  const core = await startCore();
  const id = await core.company();
  const read = () => core.get(`/companies/${id}/entitlements`);
  const upkeep = () => sweep(systemContext(core.app.services));
  expect(await countStatements(core, () => Promise.all([upkeep(), read().then(upkeep)]))).toBe(1);
});
