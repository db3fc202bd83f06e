import { expect, test } from 'vitest';
import { feb, jan } from '../support/stories.ts';
import { shopper, useShop } from './shop.ts';

const core = useShop();

test('moving a lapsed term leaves a term of the new package that expired later to be renewed', async () => {
  const acme = await shopper(core);
  await acme.start('pro', { paidUntil: jan(12), quantity: 2 });
  await acme.start('max', { at: jan(13), paidUntil: jan(20), quantity: 7 });
  await core.clock.set(jan(21));

  const move = { toPackageKey: 'max', companyIds: [acme.id] };
  expect(await core.post(`${await core.pathOf('pro')}/move-holders`, move)).toMatchObject({ moved: 1 });
  expect((await core.history(acme.id))[0], 'the bump has its history').toMatchObject({
    changeType: 'basic_updated',
    entitlementVersion: await acme.version(),
    payload: { operation: 'move_holders' },
  });
  expect((await core.get(`/terms?companyId=${acme.id}`)).items.map(({ key }) => key)).toEqual(['max', 'max']);

  const { phases } = await acme.renew({ packageKey: 'max', periods: 1 });
  expect(phases).toMatchObject([{ key: 'max', quantity: 7, paidUntil: feb(20), price: { priceMinor: 499 } }]);
});

test('a former key that two ended terms answer to renews the term that ended last', async () => {
  const acme = await shopper(core);
  const move = async (toPackageKey) =>
    core.post(`${await core.pathOf('pro')}/move-holders`, { toPackageKey, companyIds: [acme.id] });
  await acme.start('pro', { paidUntil: feb(1) });
  await move('free');
  await acme.change('pro', { paidUntil: jan(20) });
  await move('max');
  await core.clock.set(jan(21));

  const { phases } = await acme.renew({ packageKey: 'pro', periods: 1 });
  expect(phases).toMatchObject([{ key: 'max', paidUntil: feb(20) }]);
});
