import { expect, test } from 'vitest';
import { customer, feb, mar, useStories } from './support/stories.ts';

const core = useStories();
const gift = { reason: 'promotional', moduleKeys: ['ai'] };

test("a grant with the caller's id is given once, and can be read by it", async () => {
  const [acme, other] = [await customer(core), await customer(core)];
  const body = { ...gift, id: crypto.randomUUID(), endsAt: feb(1) };
  const give = () => core.post(`${acme.path}/grants`, body);
  const [first, second] = await Promise.all([give(), give()]);
  expect([second, await core.get(`${acme.path}/grants/${body.id}`)]).toEqual([first, first]);
  expect([first.id, await acme.version()]).toEqual([body.id, 2]);
  await core.expectFailure('POST', `${acme.path}/grants`, { ...body, endsAt: mar(1) }, 409, /a different grant/);
  await core.expectFailure('POST', `${other.path}/grants`, body, 409, /a different grant/);
  await core.expectFailure('GET', `${other.path}/grants/${body.id}`, undefined, 404, 'grant not found');
  await core.clock.set(feb(1));
  expect((await give()).status).toBe('expired');
});

test('grants are among the ending terms, unless revoked', async () => {
  const acme = await customer(core);
  const give = () => core.post(`${acme.path}/grants`, { ...gift, endsAt: mar(2) });
  const [kept, revoked] = [await give(), await give()];
  await core.post(`${acme.path}/grants/${revoked.id}/revoke`);
  await acme.start('pro', { paidUntil: mar(1) });
  const keys = async (query = '') =>
    (await core.get(`/ending-terms?from=${mar(1)}&to=${mar(3)}${query}`)).items.map(({ kind, key }) => [kind, key]);
  expect(await keys()).toEqual([
    ['package', 'pro'],
    ['grant', kept.id],
  ]);
  expect(await keys('&kind=package')).toEqual([['package', 'pro']]);
  const period = `(from: "${mar(1)}", to: "${mar(3)}")`;
  expect(
    await core.query(
      `{ endingTerms${period} { nodes { product { key } } } endings${period} { nodes { origin { grant { id } } } } }`,
    ),
  ).toEqual({
    endingTerms: { nodes: [{ product: { key: 'pro' } }] },
    endings: { nodes: [{ origin: { grant: null } }, { origin: { grant: { id: kept.id } } }] },
  });
});

test('the cap on grants counts only live ones', async () => {
  const acme = await customer(core);
  await core.sql(
    `insert into company_grants (company_id, module_keys, rules, reason, status, created_by, created_at, updated_at)
     select $1, '{ai}', '[]', 'other', case when n < 1000 then 'active' else 'revoked' end, 'test', now(), now() from generate_series(1, 1100) n`,
    [acme.id],
  );
  const last = await core.post(`${acme.path}/grants`, gift);
  await core.expectFailure('POST', `${acme.path}/grants`, gift, 400, /limit of 1000 active grants/);
  await core.post(`${acme.path}/grants/${last.id}/revoke`);
  expect((await core.post(`${acme.path}/grants`, gift)).status).toBe('active');
});

test('the cap on business units counts only active ones, and reactivating needs room', async () => {
  const acme = await customer(core);
  const units = `${acme.path}/business-units`;
  await core.sql(`insert into business_units (company_id, name) select $1, 'Unit' from generate_series(1, 999)`, [
    acme.id,
  ]);
  const closed = await core.post(units, { name: 'Closed' });
  await core.expectFailure('POST', units, { name: 'Extra' }, 400, /limit of 1000 active business units/);
  await core.delete(`${units}/${closed.id}`);
  await core.post(units, { name: 'Extra' });
  await core.expectFailure('PATCH', `${units}/${closed.id}`, { isActive: true }, 400, /limit of 1000/);
});
