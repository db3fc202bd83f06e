import { expect, test } from 'vitest';
import { countStatements } from '../support/statements.ts';
import { apr, feb, jan, mar } from '../support/stories.ts';
import { rules, shopper, useShop } from './shop.ts';

const core = useShop();
const NOTHING = { modulesGained: [], modulesLost: [], limitsChanged: [], warnings: [] };
const codesOf = ({ effects }) => effects.warnings.map(({ code }) => code);

async function onPro(term, fields) {
  const acme = await shopper(core, fields);
  await acme.start('pro', { paidUntil: feb(1), ...term });
  return Object.assign(acme, {
    tries: (name, body) => core.post(`${acme.path}/subscription/${name}?dryRun=true`, body),
  });
}

test('a booked downgrade says what goes then, and that more seats are in use', async () => {
  const acme = await onPro();
  await acme.use('seats', 8);
  await acme.use('reports', 90);
  await acme.block();
  const move = { packageKey: 'free', at: 'period_end', paidUntil: null };
  const effects = {
    at: feb(1),
    modulesGained: ['venue'],
    modulesLost: ['finance'],
    limitsChanged: [
      { resourceKey: 'reports', before: 100, after: 5 },
      { resourceKey: 'seats', before: 10, after: 2 },
      { resourceKey: 'storage', before: 50, after: 1 },
    ],
    warnings: [{ code: 'over_limit', message: '8 seats are in use, and the new limit is 2' }],
  };
  expect((await acme.tries('change', move)).effects).toEqual(effects);
  expect((await acme.change('free', move)).effects).toEqual(effects);
  expect((await acme.withdraw()).effects).toMatchObject({
    at: feb(1),
    modulesGained: [],
    modulesLost: ['basic', 'venue'],
  });
});

test('a renewal is compared with the expiry that it prevents, or with now if it is late', async () => {
  await core.edit('free', { isFallback: true });
  const acme = await onPro();
  const kept = { modulesGained: ['finance'], modulesLost: ['venue'], warnings: [] };
  expect((await acme.renew({ paidUntil: mar(1) })).effects).toMatchObject({ at: feb(1), ...kept });
  expect((await acme.renew({ paidUntil: mar(1) })).effects).toEqual({ at: mar(1), ...NOTHING });
  await core.clock.set(mar(5));
  expect((await acme.renew({ paidUntil: apr(1) })).effects).toMatchObject({ at: mar(5), ...kept });
});

test('an operation that changes nothing has no effects', async () => {
  const acme = await shopper(core);
  expect((await acme.cancel({ at: 'period_end' })).effects).toEqual({ at: jan(10), ...NOTHING });
  expect((await acme.withdraw()).effects).toEqual({ at: jan(10), ...NOTHING });
});

test.each([
  ['cancel', {}, ['paid_time_lost']],
  ['cancel', { at: 'period_end' }, []],
  ['change', { packageKey: 'max', periods: 1 }, ['paid_time_lost']],
  ['change', { packageKey: 'max' }, []],
  ['change', { packageKey: 'max', paidUntil: null }, []],
  ['change', { packageKey: 'max', trial: true }, []],
  ['pause', {}, []],
  ['change', { price: { priceMinor: 1, currency: 'EUR', billingInterval: 'monthly' } }, ['currency_changed']],
  ['start', { addonKey: 'finance' }, ['redundant_addon']],
  ['start', { addonKey: 'ai' }, []],
])('with a year of Pro paid, %s with %j warns of %j', async (name, body, codes) => {
  const acme = await onPro({ paidUntil: '2031-01-10' });
  expect(codesOf(await acme.tries(name, body))).toEqual(codes);
});

test('cancelling loses the paid time of a booked term, and an open term has none', async () => {
  const acme = await onPro();
  await acme.change('max', { at: 'period_end', paidUntil: apr(1) });
  expect((await acme.cancel({ at: 'period_end' })).effects.warnings).toEqual([
    { code: 'paid_time_lost', message: `the base package was paid until ${apr(1)}, and now only until ${feb(1)}` },
  ]);
  expect(codesOf(await (await onPro({ paidUntil: null })).cancel())).toEqual([]);
});

test('an add-on that also has rules is not redundant', async () => {
  const acme = await onPro();
  const { key: addonKey } = await core.create('addon', { moduleKeys: ['ai'], rules: rules({ seats: 1 }) });
  await acme.start(undefined, { addonKey });
  expect(codesOf(await acme.tries('change', { packageKey: 'max' }))).toEqual([]);
  await acme.start(undefined, { addonKey: 'ai' });
  expect(codesOf(await acme.tries('change', { packageKey: 'max' }))).toEqual(['redundant_addon']);
});

test('a term that begins or resumes for a suspended company is warned of', async () => {
  const acme = await onPro({}, { status: 'suspended' });
  expect(codesOf(await acme.tries('change', { packageKey: 'max' }))).toEqual(['company_not_active']);
  expect(codesOf(await acme.tries('renew', { periods: 1 }))).toEqual([]);
  expect(codesOf(await acme.tries('change', { quantity: 2 }))).toEqual([]);
  expect(codesOf(await acme.pause())).toEqual([]);
  expect(codesOf(await acme.resume())).toEqual(['company_not_active']);
  await core.clock.set(feb(2));
  expect(codesOf(await acme.renew({ periods: 1 }))).toEqual(['company_not_active']);
});

test('effects cost a statement only when a limit falls', async () => {
  const acme = await onPro();
  const statements = (body) => countStatements(core, () => acme.tries('change', body));
  expect(await statements({ packageKey: 'free' })).toBe((await statements({ quantity: 2 })) + 1);
});

test('a reader may try an operation but not make it, and only a reader sees who booked and why', async () => {
  const acme = await onPro();
  const [reader, path] = [core.as('reader'), `${acme.path}/subscription/cancel`];
  expect((await reader.post(`${path}?dryRun=true`, {})).effects.modulesLost).toEqual(['basic', 'finance']);
  await reader.expectFailure('POST', path, {}, 403, /reader role/);
  await reader.expectFailure('POST', `${path}?dryRun=false`, {}, 403, /reader role/);
  await core.as('meter').expectFailure('POST', `${path}?dryRun=true`, {}, 403, /meter role/);
  await reader.expectFailure('PATCH', `${await core.pathOf('pro')}?dryRun=true`, { name: 'x' }, 403, /reader role/);

  await core.post(path, { at: 'period_end', reason: 'Too dear' }, { 'x-actor-id': 'staff-7' });
  expect((await reader.get(`${acme.path}/schedule`)).bookings).toMatchObject([
    { author: 'staff-7', reason: 'Too dear' },
  ]);
  const { errors } = await core
    .as('auth')
    .graphql(`{ subscriptionSummary(companyId: "${acme.id}") { bookings { reason } } }`);
  expect(errors[0].extensions.code).toBe('forbidden');
});

test('a catalog dry run warns, and refuses nothing', async () => {
  const { id, key } = await core.create('package', { moduleKeys: ['basic'] });
  for (const addonKey of ['ai', 'ai', 'venue']) {
    const acme = await shopper(core);
    await acme.start(key);
    await acme.start(undefined, { addonKey });
  }
  const path = `/catalog/packages/${id}`;
  const edit = { allowedAddons: ['venue'], moduleKeys: [], commercialType: 'migration' };
  expect((await core.patch(`${path}?dryRun=true`, edit)).warnings).toEqual([
    { code: 'no_modules', key, message: `package ${key} gives no modules` },
    { code: 'public_internal_package', key, message: expect.stringContaining('migration') },
    { code: 'incompatible_addon', key, message: expect.stringMatching(/^2 holders .* add-on ai/) },
  ]);
  expect((await core.patch(path, edit)).allowedAddons).toEqual(['venue']);
  expect((await core.patch(`${await core.pathOf('pro')}?dryRun=true`, { name: 'Other' })).warnings).toEqual([]);
});
