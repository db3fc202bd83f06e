import { beforeAll, describe, expect, test } from 'vitest';
import { useCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';
import { holdLock } from '../support/locks.ts';
import { customer } from '../support/stories.ts';
import { answeredOrOvertaken, holdCompany } from './helpers.ts';

const core = useCore({ withClock: true, withWorker: false });

describe('a count across companies', () => {
  const filtered = async (filter) => (await core.query(`{ companies(${filter}) { totalCount } }`)).companies.totalCount;
  const COUNTS = {
    'the filter by add-on': ({ addon }) => filtered(`addonKey: "${addon.key}"`),
    'the filter by module': ({ module }) => filtered(`moduleKey: "${module.key}"`),
    async 'the dashboard'({ addon }) {
      const { dashboard } = await core.query('{ dashboard { byAddon { key count } } }');
      return dashboard.byAddon.find(({ key }) => key === addon.key).count;
    },
  };

  /** Sells a new add-on to this many companies, and lets all their terms end. */
  async function endedTogether(count) {
    const module = await core.create('module');
    const addon = await core.create('addon', { moduleKeys: [module.key] });
    const addons = [{ key: addon.key, endsAt: core.clock.in(DAY) }];
    const rows = Array.from({ length: count }, () => ({ id: crypto.randomUUID(), displayName: 'Holder', addons }));
    for (let from = 0; from < count; from += 250)
      await core.post('/company-imports', { rows: rows.slice(from, from + 250) });
    await core.clock.pass(DAY);
    return { module, addon, ids: rows.map(({ id }) => id) };
  }

  test('leaves out 400 terms that have ended, while another request is still recording that', async () => {
    const sold = await endedTogether(400);
    // Rows can still be read and locked, but not written.
    const lock = await holdLock(core.databaseUrl, 'lock table company_entitlement_versions in share mode');
    const first = COUNTS['the dashboard'](sold);
    await Promise.race([first, lock.waiters()]);
    const others = Promise.all(Object.values(COUNTS).map((count) => count(sold)));
    await answeredOrOvertaken(core, others);
    await lock.release();
    expect([await first, ...(await others)]).toEqual([0, 0, 0, 0]);
  });

  test.each(Object.keys(COUNTS))('%s leaves out an ended term of a company that is being written to', async (name) => {
    const sold = await endedTogether(1);
    const lock = await holdCompany(core, sold.ids[0]);
    const count = COUNTS[name](sold);
    await answeredOrOvertaken(core, count);
    await lock.release();
    expect(await count).toBe(0);
  });
});

describe('a read while the quantity changes', () => {
  const [GATE, TURN] = [1, 2];
  /** More than a read takes, and few enough for one that starts again after each write. */
  const STOPS = 5;

  // While the gate is held, one statement that asks for the time waits there, and the others pass it.
  beforeAll(() =>
    core.sql(`
      create or replace function core_now() returns timestamptz language plpgsql volatile as $$ begin
        if pg_try_advisory_lock(${TURN}) then
          perform pg_advisory_lock(${GATE});
          perform pg_advisory_unlock(${TURN}), pg_advisory_unlock(${GATE});
        end if;
        return (select now from test_clock);
      end $$`),
  );

  /** Stops the read each time that it asks for the time, and commits a write before letting it go on. */
  async function readAmidWrites(path, write) {
    const gate = await holdLock(core.databaseUrl, `select pg_advisory_lock(${GATE})`);
    const read = core.get(path);
    const isStopped = () => Promise.race([read.then(() => false), gate.waiters()]);
    for (let stop = 0; stop < STOPS && (await isStopped()); stop++) {
      await write();
      await gate.client.query(`select pg_advisory_unlock(${GATE}), pg_advisory_lock(${GATE})`);
    }
    await gate.client.query(`select pg_advisory_unlock(${GATE})`);
    return read;
  }

  async function buyingSeats() {
    const seats = await core.create('resource', { type: 'limit' });
    const plan = await core.create('package', { rules: [{ resourceKey: seats.key, value: 1, perUnit: true }] });
    const acme = await customer(core);
    let quantity = 1;
    await acme.start(plan.key, { quantity });
    return { ...acme, addSeat: () => acme.change(undefined, { quantity: ++quantity }) };
  }

  test('the summary has the quantity of its version', async () => {
    const acme = await buyingSeats();
    const first = await acme.version();
    const { entitlementVersion, items } = await readAmidWrites(`${acme.path}/subscription-summary`, acme.addSeat);
    expect(items[0].quantity).toBe(1 + entitlementVersion - first);
  });

  test('an allowance has the limit that its sources give', async () => {
    const acme = await buyingSeats();
    const [{ limit, sources }] = (await readAmidWrites(`${acme.path}/allowances`, acme.addSeat)).allowances;
    expect(sources.map(({ value }) => value)).toEqual([limit]);
  });
});
