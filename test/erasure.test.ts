import { expect, test } from 'vitest';
import { eventsDone, JANUARY, payer, post, startBilling, updated } from './support/billing.ts';
import { startCore, useCore } from './support/core.ts';
import { startSmtp, webhookSettings } from './support/deliveries.ts';
import { item } from './support/fake-stripe.ts';
import { startReceiver } from './support/receiver.ts';
import { dumpOf } from './support/sql.ts';
import { customer, feb, jan } from './support/stories.ts';

const core = useCore({ withClock: true });

const MARK = 'zzmarked';
const marked = (...fields) => Object.fromEntries(fields.map((field) => [field, `${MARK} ${field}`]));
const [email, url, metadata] = [`${MARK}@example.com`, `https://${MARK}.example`, { metadata: marked('note') }];

const PERSONAL = {
  ...marked('displayName', 'legalName', 'slug', 'oldId', 'businessId', 'phone'),
  ...metadata,
  email,
  billingEmail: email,
  website: url,
  profile: { ...marked('phone', 'industry', 'description', 'referencesAgents'), ...metadata, email, logoUrl: url },
  addresses: [marked('line1', 'line2', 'city', 'state', 'postalCode', 'country')],
  socialLinks: [{ ...marked('platform', 'label'), url }],
  documents: [{ ...marked('name', 'type', 'storageKey'), ...metadata, url }],
};

test('afterwards no table has its names, contacts or free text, and the facts stay', async () => {
  let refusal = 550;
  const smtp = await startSmtp(undefined, {
    onRcptTo: ({ address }, _, done) => done(Object.assign(new Error(`no ${address}`), { responseCode: refusal })),
  });
  const failing = await startReceiver((response) => response.writeHead(500).end());
  const { core, stripe } = await startBilling({ settings: { ...smtp.settings, ...webhookSettings(failing) } });
  const keyed = () => ({ 'idempotency-key': `${MARK} ${crypto.randomUUID()}`, 'x-actor-id': email.toUpperCase() });
  const stripeCustomerId = stripe.customer(`cus_${MARK}`);
  const { id } = (await core.post('/companies', { ...PERSONAL, stripeCustomerId }, keyed())).company;
  const send = (path, body) => core.post(`/companies/${id}/${path}`, body, keyed());
  const failures = () => core.sql('select last_error from failed_deliveries');
  await expect.poll(failures).toEqual([{ last_error: expect.stringContaining(email) }]);
  refusal = 450;

  const why = marked('reason', 'source', 'externalReference');
  await core.create('resource', { key: 'seats', type: 'limit' });
  const address = await send('addresses', marked('city'));
  await core.delete(`/companies/${id}/addresses/${address.id}`);
  const unit = await send('business-units', { ...marked('name', 'code', 'slug'), ...metadata });
  await send('subscription/start', { ...why, ...marked('region'), packageKey: 'basic', paidUntil: feb(1) });
  await send('subscription/change', { ...why, packageKey: 'basic', at: jan(25) });
  await send('blocks', { ...marked('reason'), moduleKeys: ['ai'] });
  await send('subscription/cancel', { ...why, at: jan(20) });
  await send('addons', { ...why, addonKey: 'ai', status: 'active', endsAt: jan(20) });
  const rules = [{ resourceKey: 'seats', value: 5 }];
  await send('grants', { ...marked('description'), reason: 'other', rules, endsAt: jan(20) });
  await send('usage', { resourceKey: 'seats', quantity: 2, idempotencyKey: MARK, businessUnitId: unit.id });
  await send('usage/refunds', { idempotencyKey: MARK });
  await post(core, updated(stripe.subscribe(stripeCustomerId, [item('gold', JANUARY)])));
  await eventsDone(core);
  const other = await customer(core, { displayName: 'Bystander' });
  await core.clock.set(feb(2));
  await core.patch(`/companies/${id}`, { ...marked('reason'), status: 'archived' }, { 'x-actor-id': 'staff-7' });
  await expect
    .poll(() => core.sql(`select from platform_core_queue.jobs where last_error ~ '${MARK}'`))
    .not.toEqual([]);

  const facts = async () => ({
    now: await core.entitlements(id),
    earlier: await core.get(`/companies/${id}/entitlements?at=${jan(15)}`),
    terms: await core.query(`{ company(id: "${id}") { subscriptions { id status endsAt } grants { id status } } }`),
    history: (await core.history(id))
      .filter(({ changeType }) => changeType !== 'company_erased')
      .map(({ changeType, newStatus, createdAt, payload }) => [changeType, newStatus, createdAt, payload.endsAt]),
  });
  const before = await facts();
  const erased = await core.post(
    `/companies/${id}/erase`,
    { reason: 'Ticket 88' },
    { 'idempotency-key': 'erase', 'x-actor-id': email },
  );
  expect(erased).toMatchObject({ company: { id, displayName: 'Erased company', erasedAt: feb(2) }, addresses: [] });
  const dump = await dumpOf(core.databaseUrl);
  expect(dump.match(new RegExp(`.{0,60}${MARK}.{0,20}`, 'gi'))).toBeNull();
  expect(await facts()).toEqual(before);
  expect((await core.get(other.path)).company.displayName).toBe('Bystander');
  expect((await core.get(`/audit?companyId=${id}&limit=2`)).items).toMatchObject([
    { action: 'eraseCompany', reason: 'Ticket 88' },
    { action: 'updateCompany', actor: 'staff-7', reason: null },
  ]);
  expect(dump).toContain('company.erased');
});

test('only an archived company that holds nothing and has no legal hold is erased', async () => {
  const acme = await customer(core);
  const refuse = (message) => core.expectFailure('POST', `${acme.path}/erase`, {}, 409, message);
  await refuse('the company is draft; only an archived one can be erased');
  await core.patch(acme.path, { status: 'archived' });
  await acme.start('basic', { at: feb(1) });
  await refuse(/still holds package basic/);
  await acme.cancel();
  const grant = await core.post(`${acme.path}/grants`, { reason: 'other', moduleKeys: ['ai'] });
  await refuse(/still holds grant/);
  await core.post(`${acme.path}/grants/${grant.id}/revoke`);
  await core.patch(acme.path, { legalHold: true });
  await refuse(/legal hold/);
  expect((await core.get('/companies?legalHold=true')).total).toBe(1);
  await core.patch(acme.path, { legalHold: false });
  const erased = await core.post(`${acme.path}/erase`);
  await core.sql('update companies set email = $1 where id = $2', [email, acme.id]);
  expect(await core.post(`${acme.path}/erase`)).toEqual(erased);
});

test('an erased company takes no more data, and a checkout does not link it', async () => {
  const world = await startBilling();
  const { core } = world;
  const acme = await customer(core, { status: 'archived' });
  await core.post(`${acme.path}/erase`);
  const writes = [
    ['PATCH', '', { status: 'active' }],
    ['POST', '/addresses', { city: 'Oslo' }],
    ['POST', '/business-units', { name: 'North' }],
    ['POST', '/usage', { resourceKey: 'seats', quantity: 1, idempotencyKey: MARK }],
    ['POST', '/basic', { status: 'active' }],
    ['POST', '/grants', { reason: 'other', moduleKeys: ['ai'] }],
  ];
  for (const [method, path, body] of writes)
    await core.expectFailure(method, acme.path + path, body, 409, /has been erased/);
  await (await payer(world)).subscribe([item('basic', JANUARY)], { metadata: { companyId: acme.id } });
  expect((await core.get(acme.path)).company.stripeCustomerId).toBeNull();
});

test("a mail that fails after the erasure does not bring back the company's address", async () => {
  let refuse: () => void;
  const smtp = await startSmtp(undefined, {
    onRcptTo({ address }, _, done) {
      refuse = () => done(Object.assign(new Error(`no ${address}`), { responseCode: 550 }));
    },
  });
  const core = await startCore({ settings: smtp.settings });
  const id = await core.company({ email, status: 'archived' });
  await expect.poll(() => refuse).toBeDefined();
  await core.post(`/companies/${id}/erase`);
  refuse();
  await expect.poll(() => core.logs.some(({ msg }) => msg === 'delivery failed')).toBe(true);
  await core.stop();
  expect(await core.sql('select last_error from failed_deliveries')).toEqual([]);
});
