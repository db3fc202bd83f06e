import { expect, test } from 'vitest';
import { useCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';
import { customer, named } from '../support/stories.ts';

const core = useCore({ withClock: true });

const inDays = (days) => core.clock.in(days * DAY);
const passDays = (days) => core.clock.pass(days * DAY);

async function pausedForTenDays() {
  const acme = await customer(core);
  await acme.start('basic');
  await acme.pause({ resumesAt: inDays(10) });
  await passDays(1);
  return acme;
}

test('an early resume withdraws the one that the pause had booked', async () => {
  const acme = await pausedForTenDays();
  const { bookings, withdrawn } = await acme.resume();
  expect({ bookings, withdrawn: named(withdrawn) }).toEqual({ bookings: [], withdrawn: ['resume basic'] });
});

test('a pause after an early resume outlasts the end of the first pause', async () => {
  const acme = await pausedForTenDays();
  await acme.resume();
  await passDays(1);
  await acme.pause();
  await passDays(20);
  expect((await acme.entitlements()).basePackage).toBeNull();
});

test.each([0, 3])(
  'a term with %i days of grace is not among the ending terms while a move replaces it before its period ends',
  async (graceDays) => {
    const [acme, plan] = [await customer(core), await core.create('package', { graceDays })];
    async function ending() {
      const { items } = await core.get(`/ending-terms?to=${inDays(365)}`);
      return items.filter(({ companyId }) => companyId === acme.id).map(({ key, endsAt }) => [key, endsAt]);
    }
    const endingSoon = async () =>
      (await core.query('{ dashboard { endingSoon(withinDays: 365) } }')).dashboard.endingSoon;
    const listed = [[plan.key, inDays(300 + graceDays)]];
    await acme.start(plan.key, { paidUntil: inDays(300) });
    const counted = await endingSoon();

    await acme.change('basic', { at: 'period_end', paidUntil: null });
    expect(await ending()).toEqual(listed);

    await acme.change('basic', { at: inDays(10), paidUntil: null });
    expect(await ending()).toEqual([]);
    expect(await endingSoon()).toBe(counted - 1);

    await acme.withdraw();
    expect(await ending()).toEqual(listed);
    expect(await endingSoon()).toBe(counted);
  },
);
