import { expect, test } from 'vitest';
import { useCore } from '../support/core.ts';
import { DAY } from '../support/database.ts';
import { customer } from '../support/stories.ts';

const core = useCore({ withClock: true });

const NEVER_BOUGHT = { isEnabled: false, reason: 'never_bought', cause: null, endedAt: null };
const inDays = (days) => core.clock.in(days * DAY);
const passDays = (days) => core.clock.pass(days * DAY);
const explainAi = async ({ path }) => (await core.get(`${path}/entitlements/explain?moduleKey=ai`)).modules[0];
const packageWithAi = () => core.create('package', { moduleKeys: ['basic', 'ai'] });
const takeAiOut = ({ id }) => core.put(`/catalog/packages/${id}/modules`, { moduleKeys: ['basic'] });
const ended = ({ key }, endedAt) => ({ isEnabled: false, reason: 'ended', cause: { kind: 'package', key }, endedAt });

async function expectNeverBought(acme) {
  expect(await explainAi(acme)).toMatchObject(NEVER_BOUGHT);
  await passDays(20);
  expect(await explainAi(acme), 'after it would have begun').toMatchObject(NEVER_BOUGHT);
}

test('a package whose start was withdrawn was never bought', async () => {
  const [acme, plan] = [await customer(core), await packageWithAi()];
  await acme.start(plan.key, { at: inDays(10) });
  await passDays(1);
  await acme.withdraw();
  await expectNeverBought(acme);
});

test('a package to which a move was withdrawn was never bought', async () => {
  const [acme, plan] = [await customer(core), await packageWithAi()];
  await acme.start('basic');
  await acme.change(plan.key, { at: inDays(10), paidUntil: inDays(15) });
  await passDays(1);
  await acme.withdraw();
  await expectNeverBought(acme);
});

test('a grant that was revoked before its start gave nothing', async () => {
  const acme = await customer(core);
  const grant = await core.post(`${acme.path}/grants`, { reason: 'other', moduleKeys: ['ai'], startsAt: inDays(10) });
  await passDays(1);
  await core.post(`${acme.path}/grants/${grant.id}/revoke`, {});
  await expectNeverBought(acme);
});

test('a module that was taken out of the package yesterday ended then', async () => {
  const [acme, plan] = [await customer(core), await packageWithAi()];
  await acme.start(plan.key);
  await passDays(5);
  const takenOutAt = inDays(0);
  await takeAiOut(plan);
  await passDays(1);
  expect(await explainAi(acme)).toMatchObject(ended(plan, takenOutAt));
  await acme.cancel();
  expect(await explainAi(acme), 'after the package has ended too').toMatchObject(ended(plan, takenOutAt));
});

test('a module that was taken out after the package had ended, ended with the package', async () => {
  const [acme, plan] = [await customer(core), await packageWithAi()];
  const paidUntil = inDays(5);
  await acme.start(plan.key, { paidUntil });
  await passDays(10);
  await takeAiOut(plan);
  await passDays(1);
  expect(await explainAi(acme)).toMatchObject(ended(plan, paidUntil));
});

test('a term that is imported as cancelled ended at its own end', async () => {
  const [id, plan] = [crypto.randomUUID(), await packageWithAi()];
  const term = { key: plan.key, status: 'cancelled', startsAt: inDays(-400), endsAt: inDays(-35) };
  await core.post('/company-imports', { rows: [{ id, displayName: 'Acme', package: term }] });
  expect(await explainAi({ path: `/companies/${id}` })).toMatchObject(ended(plan, term.endsAt));
});
