import { expect, test } from 'vitest';
import { migrations } from '../../migrations/all.ts';
import { migrate } from '../../src/platform/database/migrate.ts';
import { startCore } from '../support/core.ts';
import { holdLock } from '../support/locks.ts';
import { keptRelease } from '../support/releases.ts';

const { recorded, dumpedAt, restore } = keptRelease('2fcac96');

const COUNT_UNCONVERTED = 'select count(*)::int from company_entitlement_versions where not is_converted';

/** A Core on that release's database, whose sweep has passed over one company that has a package and a booking. */
async function withOneUnconverted() {
  const { databaseUrl } = await restore();
  await migrate({ url: databaseUrl }, migrations);
  const answers = Object.values(recorded[dumpedAt]).find(
    ({ entitlements, schedule }) => entitlements?.hasBasic && schedule?.bookings.length > 0,
  );
  const { companyId } = answers.entitlements;
  const lockOne = 'select from company_entitlement_versions where company_id = $1 for update';
  const lock = await holdLock(databaseUrl, lockOne, [companyId]);
  const core = await startCore({ databaseUrl, withWorker: false });
  await expect.poll(() => core.sql(COUNT_UNCONVERTED)).toEqual([{ count: 1 }]);
  return { core, lock, answers, companyId };
}

test('an entitlement read needs no conversion, and a read of terms converts its company', async () => {
  const { core, lock, answers, companyId } = await withOneUnconverted();
  expect(await core.entitlements(companyId)).toEqual(answers.entitlements);
  await lock.release();
  expect(await core.get(`/companies/${companyId}/schedule`)).toMatchObject(answers.schedule);
  expect(await core.sql(COUNT_UNCONVERTED)).toEqual([{ count: 0 }]);
});

test('a filter does not miss a company that is still to be converted', async () => {
  const { core, lock, answers, companyId } = await withOneUnconverted();
  const holders = core.get(`/companies?packageKey=${answers.entitlements.basePackage}&limit=100`);
  await lock.release();
  expect((await holders).items.map(({ company }) => company.id)).toContain(companyId);
});
