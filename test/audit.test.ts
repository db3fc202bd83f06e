import { getNamedType, isLeafType } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../src/api/graphql/schema.ts';
import { JANUARY, payer, startBilling, useBilling } from './support/billing.ts';
import { queueDrained, waitingDeliveries, webhookSettings } from './support/deliveries.ts';
import { item } from './support/fake-stripe.ts';
import { startReceiver } from './support/receiver.ts';
import { countForOneAndTen } from './support/statements.ts';
import { customer, feb, jan, mar } from './support/stories.ts';

const world = useBilling();
const { core } = world;

const entries = async (query) => (await core.get(`/audit?limit=100&${query}`)).items;
const latest = async ({ id }) => (await entries(`companyId=${id}`))[0];
const hidden = (field) => ({ field, before: null, after: null });

/** They have a log of their own. */
const USAGE = ['recordUsage', 'refundUsage'];

test('every mutation of the schema writes one entry, and its preview none', async () => {
  const gone = await startReceiver((response) => response.writeHead(410).end());
  const { core, stripe } = await startBilling({ settings: webhookSettings(gone) });
  const mutations = schema.getMutationType().getFields();
  const tried = new Set(USAGE);

  async function call(name, variables) {
    const { args, type } = mutations[name];
    const list = (format) => (args.length > 0 ? `(${args.map(format)})` : '');
    const named = getNamedType(type);
    const selection = isLeafType(named) ? '' : `{ ${'id' in named.getFields() ? 'id' : '__typename'} }`;
    const query = `mutation ${list((arg) => `$${arg.name}: ${arg.type}`)} {
      result: ${name}${list((arg) => `${arg.name}: $${arg.name}`)} ${selection} }`;
    const { data, errors, headers } = await core.graphql(query, variables);
    expect(errors, name).toBeUndefined();
    tried.add(name);
    const written = await core.sql('select action from audit_logs where request_id = $1', [
      headers.get('x-request-id'),
    ]);
    return { id: data.result.id, actions: written.map(({ action }) => action) };
  }
  async function write(name, variables) {
    const preview = `preview${name[0].toUpperCase()}${name.slice(1)}`;
    if (preview in mutations) expect((await call(preview, variables)).actions, preview).toEqual([]);
    const { id, actions } = await call(name, variables);
    expect(actions, name).toEqual([name]);
    return id;
  }
  async function life(type, input, change, owner = {}) {
    const id = await write(`create${type}`, { ...owner, input });
    await write(`update${type}`, { ...owner, id, input: change });
    await write(type === 'BusinessUnit' ? 'deactivateBusinessUnit' : `delete${type}`, { ...owner, id });
  }

  const companyId = await write('createCompany', { input: { displayName: 'Acme', addresses: [{ city: 'Oslo' }] } });
  const [company, own] = [{ id: companyId }, { companyId }];
  const stripeCustomerId = stripe.customer();
  await write('updateCompany', { ...company, input: { stripeCustomerId, addresses: [], profile: { phone: '1' } } });
  await write('replaceCompanyProfile', { ...own, input: {} });
  for (const verb of ['approve', 'reject', 'activate', 'deactivate']) await write(`${verb}Company`, company);
  const [renamed, url] = [{ name: 'Other' }, 'https://example.com'];
  await life('Address', { city: 'Oslo' }, { city: 'Bergen' }, own);
  await life('SocialLink', { platform: 'x', url }, { label: 'X' }, own);
  await life('Document', { name: 'Deed', url }, renamed, own);
  await life('BusinessUnit', { name: 'North' }, renamed, own);

  const entry = { key: 'new', name: 'New' };
  await life('Module', { ...entry, type: 'ADDON' }, renamed);
  await life('Resource', { ...entry, type: 'LIMIT' }, renamed);
  await life(
    'BillingProduct',
    { entityType: 'ADDON', entityKey: 'ai', providerPriceId: 'a' },
    { providerPriceId: 'b' },
  );
  await core.create('resource', { key: 'seats', type: 'limit' });
  for (const type of ['Package', 'Addon']) {
    await life(type, entry, renamed);
    const { id } = await core.create(type.toLowerCase(), entry);
    await (type === 'Addon'
      ? core.addon(await core.company(), 'new')
      : core.basic(await core.company(), { packageKey: 'new' }));
    await write(`set${type}Modules`, { id, input: { moduleKeys: ['ai'], applyTo: 'NEW_ASSIGNMENTS' } });
    await write(`migrate${type}Holders`, { id });
    await write(`set${type}Rules`, { id, input: { rules: [{ resourceKey: 'seats', value: 1 }] } });
  }

  const operations = {
    start: { packageKey: 'basic', paidUntil: feb(1) },
    change: { quantity: 2 },
    renew: { paidUntil: mar(1) },
    pause: {},
    resume: {},
    cancel: { at: 'period_end' },
    withdraw: {},
    upsert: { status: 'CANCELLED' },
  };
  for (const [verb, input] of Object.entries(operations)) await write(`${verb}Subscription`, { ...own, input });
  await write('upsertCompanyAddon', { ...own, input: { addonKey: 'ai', status: 'ACTIVE' } });
  await write('removeCompanyAddon', { ...own, addonId: (await core.query('{ addon(key: "ai") { id } }')).addon.id });
  const grant = await write('createGrant', { ...own, input: { reason: 'OTHER', moduleKeys: ['ai'] } });
  await write('revokeGrant', { ...own, id: grant });
  await write('liftBlock', { ...own, id: await write('createBlock', { ...own, input: { reason: 'Chargeback' } }) });
  const retired = await core.create('package');
  await core.basic(await core.company(), { packageKey: retired.key });
  await write('movePackageHolders', { id: retired.id, input: { toPackageKey: 'basic' } });
  await write('repairEntitlements', own);
  stripe.subscribe(stripeCustomerId, [item('basic', JANUARY)]);
  await write('syncBilling', own);

  await queueDrained(core.databaseUrl);
  const { failedDeliveries } = await core.query('{ failedDeliveries { nodes { id } } }');
  await write('retryDelivery', failedDeliveries.nodes[0]);
  await write('retryAllDeliveries');
  await queueDrained(core.databaseUrl);
  gone.respond = (response) => response.writeHead(503, { 'retry-after': '600' }).end();
  await Promise.all([core.company(), core.company()]);
  const [waiting] = await waitingDeliveries(core, 2);
  await write('retryQueuedDelivery', { id: waiting.id });
  await write('retryAllQueuedDeliveries');
  await write('importCompanies', { input: { rows: [{ oldId: 'a', displayName: 'Acme' }] } });
  await write('applyCatalog', {
    input: {
      catalog: {
        packages: [
          { key: 'one', name: 'One' },
          { key: 'two', name: 'Two' },
        ],
      },
    },
  });
  await write('eraseCompany', { id: await core.company({ status: 'archived' }) });
  expect([...tried].sort()).toEqual(Object.keys(mutations).sort());
});

test('a price change says who, when and what, once for all its holders', async () => {
  const { id, key } = await core.create('package', { priceMinor: 10, currency: 'USD' });
  for (const acme of [await customer(core), await customer(core)]) await acme.start(key);
  const headers = { 'x-actor-id': 'staff-7', 'x-request-id': 'price-1' };
  for (let repeat = 0; repeat < 2; repeat++)
    await core.patch(`/catalog/packages/${id}`, { priceMinor: 12.5, moduleKeys: ['ai'] }, headers);
  expect(await entries('actor=staff-7')).toEqual([
    {
      id: expect.any(String),
      at: jan(10),
      actor: 'staff-7',
      caller: 'internal',
      requestId: 'price-1',
      action: 'updatePackage',
      entityType: 'package',
      entityId: id,
      entityKey: key,
      companyId: null,
      reason: null,
      tier: 'critical',
      changes: [
        { field: 'priceMinor', before: 10, after: 12.5 },
        { field: 'moduleKeys', before: [], after: ['ai'] },
      ],
    },
  ]);
});

test('of personal data it records only that it changed', async () => {
  const acme = await customer(core, { addresses: [{ city: 'Oslo' }] });
  const [{ id }] = (await core.get(acme.path)).addresses;
  const patch = {
    email: 'a@example.com',
    status: 'active',
    profile: { phone: '1' },
    addresses: [{ id, city: 'Bergen' }],
  };
  await core.patch(acme.path, { ...patch, reason: 'They moved' });
  await core.patch(acme.path, patch);
  await core.expectFailure('PATCH', acme.path, { slug: 'x', addresses: [{ id: acme.id }] }, 400, /is not one of/);
  const [changed, created, ...others] = await entries(`companyId=${acme.id}`);
  expect([changed.reason, created.action, others]).toEqual(['They moved', 'createCompany', []]);
  expect(changed.changes).toEqual([
    { field: 'status', before: 'draft', after: 'active' },
    hidden('email'),
    hidden('profile.phone'),
    hidden(`addresses[${id}].city`),
  ]);
  expect(JSON.stringify(created)).not.toMatch(/Acme|Oslo/);
});

test('a new primary address records the demotion of the old', async () => {
  const acme = await customer(core);
  const old = await core.post(`${acme.path}/addresses`, { isPrimary: true });
  await core.post(`${acme.path}/addresses`, { isPrimary: true });
  expect((await latest(acme)).changes).toContainEqual({
    field: `addresses[${old.id}].isPrimary`,
    before: true,
    after: false,
  });
});

test('a move is one entry for the new term, with what it did to the old', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('max', { reason: 'Upgrade', externalReference: 'order 5' });
  const move = await latest(acme);
  expect(move).toMatchObject({ action: 'changeSubscription', entityType: 'subscription', reason: 'Upgrade' });
  expect(move.changes).toEqual(
    expect.arrayContaining([
      { field: 'package[pro].status', before: 'active', after: 'inactive' },
      { field: 'key', before: null, after: 'max' },
      hidden('externalReference'),
    ]),
  );
  await acme.cancel({ at: jan(20) });
  await core.clock.set(feb(2));
  await acme.cancel();
  expect((await latest(acme)).changes).toEqual([
    { field: 'endsAt', before: feb(1), after: jan(20) },
    { field: 'bookings', before: [], after: [{ operation: 'cancel', at: jan(20) }] },
  ]);
});

test('writes that share a commit each keep their own author', async () => {
  const ids = await Promise.all(Array.from({ length: 12 }, () => core.company()));
  const upsert = (id) => core.post(`/companies/${id}/basic`, { status: 'active', reason: id }, { 'x-actor-id': id });
  await Promise.all(ids.map(upsert));
  for (const id of ids)
    expect(await latest({ id })).toMatchObject({ actor: id, reason: id, action: 'upsertSubscription' });
});

test("a sync of Stripe's is one entry, with the activation", async () => {
  const acme = await payer(world, { createdSource: 'self_serve' });
  await acme.subscribe([item('pro', JANUARY)]);
  const [sync, ...earlier] = await entries(`companyId=${acme.id}`);
  expect([sync.action, sync.actor, earlier.length]).toEqual(['syncBilling', 'system', 1]);
  expect(sync.changes).toContainEqual({ field: 'company.status', before: 'pending_payment', after: 'active' });
});

test('a write whose entry cannot be stored does not happen, and an entry cannot be changed', async () => {
  const acme = await customer(core);
  await core.sql(`alter table audit_logs add constraint broken check (company_id <> '${acme.id}') not valid`);
  await core.expectFailure('PATCH', acme.path, { displayName: 'Lost' }, 500, /./);
  await core.expectFailure('POST', `${acme.path}/basic`, { status: 'active' }, 500, /./);
  await core.sql('alter table audit_logs drop constraint broken');
  expect([(await core.get(acme.path)).company.displayName, await acme.version()]).toEqual(['Acme', 1]);
  for (const statement of [`update audit_logs set actor = 'x'`, 'delete from audit_logs', 'truncate audit_logs'])
    await expect(core.sql(statement)).rejects.toThrow('append-only');
});

test('it is filtered and paged, for the platform and for each company', async () => {
  const acme = await customer(core);
  for (const [day, kind] of [
    [11, 'addresses'],
    [12, 'business-units'],
    [13, 'addresses'],
  ]) {
    await core.clock.set(jan(day));
    await core.post(`${acme.path}/${kind}`, kind === 'addresses' ? { city: 'Oslo' } : { name: 'North' });
  }
  const days = async (query) => (await entries(`companyId=${acme.id}&${query}`)).map(({ at }) => at);
  expect(await days('entityType=address')).toEqual([jan(13), jan(11)]);
  expect(await days('entityType=company&entityType=business_unit')).toEqual([jan(12), jan(10)]);
  expect(await days(`from=${jan(11)}&to=${jan(13)}`)).toEqual([jan(12), jan(11)]);
  const { endCursor } = await core.as('reader').get(`/audit?companyId=${acme.id}&limit=3`);
  expect(await days(`after=${endCursor}`)).toEqual([jan(10)]);
  await core.expectFailure('GET', '/audit?entityType=addresses', undefined, 400, /must be one of subscription, /);

  const feed = 'auditEntries(entityType: "address", first: 1) { totalCount nodes { at company { id } } }';
  expect((await core.query(`{ company(id: "${acme.id}") { ${feed} } }`)).company.auditEntries).toEqual({
    totalCount: 2,
    nodes: [{ at: jan(13), company: { id: acme.id } }],
  });
  const [one, ten] = await countForOneAndTen(core, feed, (id) => core.post(`/companies/${id}/addresses`, {}));
  expect(ten).toBe(one);
});
