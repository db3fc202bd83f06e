import { expect, test } from 'vitest';
import { UNKNOWN_ID } from '../support/client.ts';
import { countForOneAndTen, countStatements } from '../support/statements.ts';
import { apr, customer, dec, feb, jan, mar, useStories } from '../support/stories.ts';

const core = useStories();

const list = async (query) => (await core.as('reader').get(`/terms?${query}`)).items;
const termsOf = (acme, query = '') => list(`companyId=${acme.id}&${query}`);
const keysOf = async (acme, query) => (await termsOf(acme, query)).map(({ key }) => key);

test('a term has the same fields in REST and GraphQL', async () => {
  const acme = await customer(core, { displayName: 'Harbour' });
  await acme.start('pro', { quantity: 3, paidUntil: feb(1) });
  const { items, ...paging } = await core.get(`/terms?companyId=${acme.id}`);
  expect(paging).toEqual({ hasNextPage: false, endCursor: expect.any(String) });
  expect(items).toEqual([
    {
      id: expect.any(String),
      companyId: acme.id,
      kind: 'package',
      key: 'pro',
      state: 'in_force',
      isTrial: false,
      owner: 'staff',
      startsAt: jan(10),
      endsAt: feb(1),
      paidUntil: feb(1),
      quantity: 3,
      price: { priceMinor: 199, currency: 'USD', billingInterval: 'monthly' },
      region: null,
      isInGrace: false,
      isLeaving: false,
      endedAt: null,
      endReason: null,
    },
  ]);
  const page = '{ totalCount nodes { id state owner company { displayName } product { key } } }';
  const { terms, company } = await core.query(
    `{ terms(companyId: "${acme.id}") ${page} company(id: "${acme.id}") { terms ${page} } }`,
  );
  const node = { id: items[0].id, state: 'IN_FORCE', owner: 'STAFF', company: { displayName: 'Harbour' } };
  expect(terms).toEqual({ totalCount: 1, nodes: [{ ...node, product: { key: 'pro' } }] });
  expect(company.terms).toEqual(terms);
});

test('terms are listed in every state, by start', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: mar(1) });
  await core.clock.set(jan(11));
  await acme.upsert({
    addonKey: 'ai',
    status: 'paused',
    startsAt: jan(11),
    source: 'billing_sync',
    externalReference: 'sub_1',
  });
  await core.clock.set(jan(12));
  await acme.change('max', { trial: true });
  await acme.start(undefined, { addonKey: 'venue', at: feb(1) });
  expect(await termsOf(acme)).toMatchObject([
    { key: 'pro', state: 'covered', isTrial: false },
    { key: 'ai', state: 'paused', owner: 'provider' },
    { key: 'max', state: 'in_force', isTrial: true },
    { key: 'venue', state: 'booked', price: null },
  ]);
  const expected = {
    'state=covered&state=booked': ['pro', 'venue'],
    'kind=addon': ['ai', 'venue'],
    'key=MAX&key=ai': ['ai', 'max'],
    'key=ai&kind=package': [],
    'isTrial=true': ['max'],
    'isTrial=false&kind=package': ['pro'],
    'key=&state=&isTrial=&endedFrom=': ['pro', 'ai', 'max', 'venue'],
  };
  for (const [query, keys] of Object.entries(expected)) expect(await keysOf(acme, query), query).toEqual(keys);
  expect(await list(`companyId=${UNKNOWN_ID}`)).toEqual([]);
});

test('each ended term says when and why, even after its product is sold again', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: jan(12) });
  await core.clock.set(jan(13));
  await acme.start('pro', { paidUntil: dec(1) });
  await core.clock.set(jan(14));
  await acme.change('max');
  await core.clock.set(jan(15));
  await acme.cancel({ at: 'now' });
  await acme.start('basic');
  await acme.change('pro', { at: apr(1), paidUntil: null });
  await core.clock.set(jan(16));
  await acme.withdraw();
  await core.clock.set(jan(17));
  await acme.upsert({ packageKey: 'basic', status: 'inactive' });

  expect((await termsOf(acme, 'state=ended')).map(({ key, endedAt, endReason }) => [key, endedAt, endReason])).toEqual([
    ['pro', jan(12), 'expired'],
    ['pro', jan(14), 'replaced'],
    ['max', jan(15), 'cancelled'],
    ['basic', jan(17), 'switched_off'],
    ['pro', jan(16), 'withdrawn'],
  ]);
  expect(await keysOf(acme, `endedFrom=${jan(15)}`)).toEqual(['max', 'pro', 'basic']);
  expect(await keysOf(acme, `endedFrom=${jan(14)}&endedTo=${jan(16)}`)).toEqual(['pro', 'max']);
  expect(await keysOf(acme, 'endReason=cancelled')).toEqual(['max']);
});

test('switching off what was never held leaves no term, but an open term and a recorded past are terms', async () => {
  const acme = await customer(core);
  await acme.upsert({ packageKey: 'pro', status: 'cancelled' });
  await acme.upsert({ addonKey: 'ai', status: 'inactive' });
  expect(await termsOf(acme)).toEqual([]);

  await core.clock.set(jan(11));
  await acme.upsert({ addonKey: 'ai', status: 'active' });
  await acme.upsert({ addonKey: 'venue', status: 'expired', startsAt: jan(1), endsAt: jan(5) });
  await core.clock.set(jan(12));
  await acme.upsert({ addonKey: 'ai', status: 'inactive' });
  expect(await termsOf(acme)).toMatchObject([
    { key: 'ai', startsAt: null, endedAt: jan(12), endReason: 'switched_off' },
    { key: 'venue', endedAt: jan(5), endReason: 'expired' },
  ]);
});

test('a term is in grace from its paid end until it expires or is renewed', async () => {
  const { key } = await core.create('package', { graceDays: 5 });
  const [late, paying] = [await customer(core), await customer(core)];
  for (const acme of [late, paying]) await acme.start(key, { paidUntil: feb(1) });
  const inGrace = async () => (await list(`key=${key}&isInGrace=true`)).map(({ companyId }) => companyId);
  expect(await inGrace()).toEqual([]);
  await core.clock.set(feb(1));
  expect(await inGrace()).toHaveLength(2);
  await paying.renew({ paidUntil: null });
  expect(await inGrace()).toEqual([late.id]);
  expect(await list(`key=${key}&isInGrace=false`)).toMatchObject([{ companyId: paying.id }]);
  await core.clock.set(feb(6));
  expect(await termsOf(late)).toMatchObject([{ state: 'ended', isInGrace: false, paidUntil: feb(1), endedAt: feb(6) }]);
});

test('a term is leaving while a cancellation is booked, and not for a booked move', async () => {
  const acme = await customer(core);
  await acme.start('pro', { paidUntil: feb(1) });
  await acme.change('basic', { at: 'period_end', paidUntil: null });
  expect(await keysOf(acme, 'isLeaving=true')).toEqual([]);
  await acme.cancel({ at: 'period_end' });
  expect(await keysOf(acme, 'isLeaving=true')).toEqual(['pro']);
  await acme.withdraw();
  expect(await keysOf(acme, 'isLeaving=true')).toEqual([]);
  await acme.cancel({ at: 'period_end' });
  await core.clock.set(feb(1));
  expect(await termsOf(acme, 'key=pro')).toMatchObject([{ isLeaving: false, endReason: 'cancelled' }]);
});

test('a bought trial stops being a trial when its days are over, even while paused', async () => {
  const [pausing, leaving] = [await customer(core), await customer(core)];
  for (const acme of [pausing, leaving]) await acme.start('max', { trial: true, paidUntil: mar(1) });
  await pausing.pause();
  await leaving.cancel({ at: jan(17) });
  expect(await termsOf(pausing)).toMatchObject([{ state: 'paused', isTrial: true }]);
  await core.clock.set(jan(17));
  expect(await termsOf(pausing)).toMatchObject([{ state: 'paused', isTrial: false }]);
  expect(await termsOf(leaving)).toMatchObject([{ state: 'ended', isTrial: true }]);
});

test('a range of paid ends sorts by them, and a cursor belongs to its order', async () => {
  const { key } = await core.create('package');
  for (const paidUntil of [feb(3), mar(1), feb(1), null, feb(2), jan(31), feb(2)])
    await (await customer(core)).start(key, { paidUntil });
  const february = `key=${key}&paidUntilFrom=${feb(1)}&paidUntilTo=${mar(1)}`;
  const endsOf = (items) => items.map(({ paidUntil }) => paidUntil);
  const { items, endCursor } = await core.get(`/terms?${february}&limit=2`);
  expect(endsOf(items)).toEqual([feb(1), feb(2)]);
  expect(endsOf(await list(`${february}&after=${endCursor}`))).toEqual([feb(2), feb(3)]);
  expect(endsOf(await list(`key=${key}&paidUntilFrom=${feb(4)}&after=${endCursor}`))).toEqual([mar(1)]);
  const refusal = 'after is not a cursor of this list in this order';
  for (const other of [`key=${key}`, `endedTo=${mar(1)}`])
    await core.expectFailure('GET', `/terms?${other}&after=${endCursor}`, undefined, 400, refusal);
});

test("a company's terms settle that company alone, and page past terms that have no start", async () => {
  const [acme, other] = [await customer(core), await customer(core)];
  for (const each of [acme, other]) await each.start('pro', { paidUntil: jan(11) });
  for (const addonKey of ['ai', 'venue']) await acme.upsert({ addonKey, status: 'active' });
  await core.clock.set(jan(11));
  const query = `query ($after: String) { company(id: "${acme.id}") {
    terms(first: 1, after: $after) { nodes { state } pageInfo { hasNextPage endCursor } }
    ended: terms(state: ENDED) { totalCount } } }`;
  const states = [];
  for (let pageInfo = { hasNextPage: true }; pageInfo.hasNextPage; ) {
    const { terms, ended } = (await core.query(query, { after: pageInfo.endCursor })).company;
    states.push(terms.nodes[0].state);
    pageInfo = terms.pageInfo;
    expect(ended.totalCount).toBe(1);
  }
  expect(states).toEqual(['IN_FORCE', 'IN_FORCE', 'ENDED']);
  expect(await core.sql('select state from company_terms where company_id = $1', [other.id])).toEqual([
    { state: 'in_force' },
  ]);
});

test('pages of terms take a constant number of statements', async () => {
  const { key } = await core.create('package');
  const page = '{ totalCount nodes { company { displayName } product { name } } }';
  const [forOne, forTen] = await countForOneAndTen(core, `terms ${page}`, async (id) => {
    await core.basic(id, { packageKey: key });
    await core.addon(id, 'ai');
  });
  expect(forTen).toBe(forOne);
  const countFor = (first) =>
    countStatements(core, () => core.query(`{ terms(key: "${key}", first: ${first}) ${page} }`));
  await countFor(1);
  expect(await countFor(10)).toBe(await countFor(1));
});

test.each([
  ['state=active', 'state must be one of booked, covered, ended, in_force, paused'],
  ['kind=grant', 'kind must be one of addon, package'],
  ['companyId=acme', 'invalid companyId'],
  ['isLeaving=yes', /^isLeaving must be true or false/],
  ['paidUntilTo=soon', /^paidUntilTo must be an ISO 8601 time/],
  ['paidUntilFrom=2030-02-01&paidUntilTo=2030-01-01', 'paidUntilFrom must not be after paidUntilTo'],
  ['endedFrom=2030-02-01&endedTo=2030-01-01', 'endedFrom must not be after endedTo'],
])('%s is refused', (query, message) => core.expectFailure('GET', `/terms?${query}`, undefined, 400, message));

test('a role that cannot read companies cannot read terms', async () => {
  expect((await core.as('auth').send('GET', '/terms')).status).toBe(403);
  expect((await core.as('auth').graphql('{ terms { totalCount } }')).errors[0].extensions.code).toMatch(/forbidden/i);
});
