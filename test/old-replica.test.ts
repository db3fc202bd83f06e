import { expect, test } from 'vitest';
import { migrations } from '../migrations/all.ts';
import { migrate } from '../src/platform/database/migrate.ts';
import { useCore } from './support/core.ts';
import { createDatabase, DAY } from './support/database.ts';
import { holdLock } from './support/locks.ts';

const core = useCore({ withClock: true });

const operate = (id, operation, body) => core.post(`/companies/${id}/subscription/${operation}`, body);
const scheduleOf = (id) => core.get(`/companies/${id}/schedule`);
const usedBy = async (id) => (await core.get(`/companies/${id}/allowances`)).allowances[0].used;

/** A company that has bought a package with a monthly quota. */
async function customer(sale = {}) {
  const resource = await core.create('resource', { type: 'quota', resetPeriod: 'monthly' });
  const { key } = await core.create('package', {
    rules: [{ resourceKey: resource.key, value: 100 }],
    priceMinor: 199,
    currency: 'USD',
    trialDays: 7,
  });
  const id = await core.company();
  await operate(id, 'start', { packageKey: key, ...sale });
  return { id, key, resource };
}

// These write the columns that c27e5a6 writes, in one statement as it does, and none that came later.

function oldBump(id, rowChanges) {
  return core.sql(
    `with subscriptions as (update company_subscriptions set ${rowChanges}, updated_at = core_now() where company_id = $1)
     insert into company_entitlement_versions (company_id, entitlement_version, updated_at, state, next_change_at, limits)
     select company_id, entitlement_version + 1, core_now(), state, next_change_at, (
       select json_agg(own) from json_to_recordset(limits) as own ("resourceId" uuid, "limit" bigint, anchor text))
     from company_entitlement_versions where company_id = $1
     on conflict (company_id) do update set entitlement_version = excluded.entitlement_version,
       updated_at = excluded.updated_at, state = excluded.state, next_change_at = excluded.next_change_at,
       limits = excluded.limits`,
    [id],
  );
}

function oldUsage({ id, resource }, used) {
  return core.sql(
    `with counted as (
       insert into usage_counters (company_id, resource_id, period_start, used) values ($1, $2, core_now(), $4)
       on conflict (company_id, resource_id) do update set period_start = excluded.period_start, used = excluded.used)
     insert into usage_events
       (company_id, resource_key, requested_quantity, quantity, allowed, used, period_start, recorded_by, created_at)
     values ($1, $3, $4, $4, true, $4, core_now(), 'old', core_now())`,
    [id, resource.id, resource.key, used],
  );
}

const topUp = ({ id, resource }) =>
  core.post(`/companies/${id}/grants`, {
    reason: 'other',
    rules: [{ resourceKey: resource.key, value: 50, oneTime: true }],
  });

test("an old replica's writes to a plain company are taken up", async () => {
  const company = await customer({ paidUntil: core.clock.in(30 * DAY) });
  const endsAt = core.clock.in(60 * DAY);
  await oldBump(company.id, `quantity = 5, ends_at = '${endsAt}'`);
  await oldUsage(company, 10);
  expect(await operate(company.id, 'pause', { at: core.clock.in(DAY) })).toMatchObject({
    entitlementVersion: 4,
    phases: [{ quantity: 5, paidUntil: endsAt, price: { priceMinor: 199 } }, { endsAt }],
  });
  expect(await usedBy(company.id)).toBe(10);
});

test('a row that it schedules is a booking, and inherits nothing from the term that had ended', async () => {
  const { id } = await customer({ trial: true, paidUntil: core.clock.in(30 * DAY) });
  await operate(id, 'cancel', {});
  const [startsAt, endsAt] = [core.clock.in(DAY), core.clock.in(20 * DAY)];
  await oldBump(id, `status = 'trial', starts_at = '${startsAt}', ends_at = '${endsAt}'`);
  expect(await scheduleOf(id)).toMatchObject({
    phases: [{ status: 'trial', startsAt, endsAt, price: null }],
    bookings: [{ operation: 'start', at: startsAt }],
  });
});

test('a trial that it begins and ends counts', async () => {
  const { id, key } = await customer();
  await oldBump(id, `status = 'trial'`);
  await oldBump(id, `status = 'cancelled', in_force_since = null`);
  const trial = { packageKey: key, trial: true };
  await core.expectFailure('POST', `/companies/${id}/subscription/start`, trial, 409, /already had a trial/);
});

test.each([
  ['a booking', ({ id }) => operate(id, 'cancel', { at: core.clock.in(DAY) })],
  ['a covered term', ({ id }) => operate(id, 'change', { packageKey: 'basic', trial: true, trialDays: 7 })],
  ['a pause that expires', ({ id }) => operate(id, 'pause', {})],
  ['a top-up', topUp],
])('its bump of a company with %s is refused whole', async (_, prepare) => {
  const company = await customer();
  await prepare(company);
  const before = await scheduleOf(company.id);
  await expect(oldBump(company.id, 'quantity = 5')).rejects.toThrow(/schedule_is_of_this_version/);
  expect(await scheduleOf(company.id)).toEqual(before);
});

test('it can write a company again once the bookings are gone', async () => {
  const { id } = await customer();
  await operate(id, 'cancel', { at: core.clock.in(DAY) });
  await operate(id, 'withdraw', {});
  await oldBump(id, 'quantity = 5');
  expect((await scheduleOf(id)).phases).toMatchObject([{ quantity: 5 }]);
});

test('it cannot count a quota that was restarted or topped up, nor undo a restart', async () => {
  const [restarted, toppedUp] = [await customer({ resetQuotas: true }), await customer()];
  await topUp(toppedUp);
  await expect(oldUsage(restarted, 10)).rejects.toThrow(/only a newer release/);
  await expect(oldUsage(toppedUp, 10)).rejects.toThrow(/only a newer release/);
  await expect(oldBump(restarted.id, 'quantity = 5')).rejects.toThrow(/only a newer release/);
});

test('it cannot change the catalog while a company has a term that it would miss, though a hand can', async () => {
  const { id, key } = await customer({ paidUntil: core.clock.in(DAY) });
  const edit = `update packages set name = 'Renamed' where key = '${key}'`;
  const oldEdit = () => core.sql(`select pg_advisory_xact_lock(7260002, 0); ${edit}`);
  await operate(id, 'change', { packageKey: key, at: 'period_end', paidUntil: null });
  await expect(oldEdit()).rejects.toThrow(/only a newer release/);
  await core.sql(edit);
  await operate(id, 'withdraw', {});
});

test('the migration gives way to a transaction that takes its tables in another order', async () => {
  const released = Object.fromEntries(Object.entries(migrations).filter(([name]) => name < '0010'));
  const url = await createDatabase({ empty: true });
  await migrate({ url }, released);
  const replica = await holdLock(url, 'select from addons');
  const migrated = migrate({ url }, migrations);
  await replica.waiters();
  await replica.client.query('select from company_entitlement_versions, usage_counters');
  await replica.release();
  expect(await migrated).toContain('0010-schedules');
});

test('the database refuses phases that overlap', async () => {
  const { id } = await customer();
  await operate(id, 'change', { packageKey: 'basic', at: core.clock.in(DAY), paidUntil: null });
  const lengthen = `update company_entitlement_versions set schedule = jsonb_set(schedule, '{phases,0,endsAt}', $2)
    where company_id = $1`;
  for (const endsAt of [core.clock.in(DAY + 1), null]) {
    await expect(core.sql(lengthen, [id, JSON.stringify(endsAt)])).rejects.toThrow(/phases_do_not_overlap/);
  }
});

test('the database refuses two packages in force, but not a swap in one statement', async () => {
  const { id } = await customer();
  await core.basic(id, { packageKey: 'basic' });
  await expect(oldBump(id, `status = 'active', in_force_since = core_now()`)).rejects.toThrow(/one_package_in_force/);
  await oldBump(id, 'in_force_since = case when in_force_since is null then core_now() end');
});
