import { expect, test } from 'vitest';
import { UNKNOWN_ID, uniqueKey } from './support/client.ts';
import { useCore } from './support/core.ts';
import { FULL_COMPANY } from './support/operations.ts';

const core = useCore();

test('a full company comes back as sent, and what was read can be sent back', async () => {
  const { profile, addresses, socialLinks, documents, ...company } = FULL_COMPANY;
  const created = await core.post('/companies', FULL_COMPANY);
  const path = `/companies/${created.company.id}`;
  expect(created).toMatchObject({
    company: { ...company, isActive: true },
    profile,
    addresses,
    socialLinks,
    documents,
  });
  expect(await core.get(path)).toEqual(created);

  const edited = await core.patch(path, { ...created, company: { ...created.company, phone: 'ask reception' } });
  expect(edited).toMatchObject({
    company: { phone: 'ask reception' },
    addresses: created.addresses,
    documents: created.documents,
  });
});

test('create needs a name, has defaults, and refuses what must be unique', async () => {
  await core.expectFailure('POST', '/companies', { displayName: ' ' }, 400, 'displayName or legalName is required');
  expect(await core.post('/companies', { legalName: 'Solo Ltd' })).toMatchObject({
    company: { displayName: 'Solo Ltd', status: 'draft', createdSource: 'admin', isActive: false },
    profile: null,
    addresses: [],
  });
  const unique = { id: crypto.randomUUID(), slug: uniqueKey(), oldId: uniqueKey() };
  const { company } = await core.post('/companies', { name: 'Shop', createdVia: 'self_serve', ...unique });
  expect(company).toMatchObject({ ...unique, displayName: 'Shop', status: 'pending_payment' });
  for (const [field, value] of Object.entries(unique)) {
    await core.expectFailure(
      'POST',
      '/companies',
      { name: 'Twin', [field]: value },
      409,
      `company ${field} already exists`,
    );
  }
});

test('a nested list updates, inserts, deletes and keeps the order sent', async () => {
  const created = await core.post('/companies', {
    ...FULL_COMPANY,
    addresses: [{ city: 'A', address1: 'kept' }, { city: 'B' }],
  });
  const path = `/companies/${created.company.id}`;
  const [first] = created.addresses;
  const synced = await core.patch(path, { addresses: [{ city: 'C' }, { id: first.id, city: 'A2' }], documents: [] });
  expect(synced.addresses).toMatchObject([{ city: 'C' }, { id: first.id, city: 'A2', line1: 'kept' }]);
  expect([synced.socialLinks, synced.documents]).toEqual([created.socialLinks, []]);
});

test('one bad row fails the whole sync', async () => {
  const created = await core.post('/companies', FULL_COMPANY);
  const other = await core.post('/companies', FULL_COMPANY);
  const path = `/companies/${created.company.id}`;
  const { id } = created.documents[0];
  for (const [documents, message] of [
    [[{ id: UNKNOWN_ID }], /^documents\[0\]\.id .* is not one of this company's/],
    [[{ id: other.documents[0].id }], /^documents\[0\]\.id .* is not one of this company's/],
    [[{ id }, { id }], 'documents[1].id is repeated'],
    [[{ id }, { name: 'No link' }], 'documents[1].url is required'],
  ]) {
    await core.expectFailure(
      'PATCH',
      path,
      { displayName: 'Lost', status: 'suspended', addresses: [], documents },
      400,
      message,
    );
  }
  expect(await core.get(path)).toEqual(created);
  expect(await core.history(created.company.id)).toEqual([]);
});

test('at most one address is primary', async () => {
  const path = `/companies/${await core.company({ addresses: [{ city: 'A', isPrimary: true }] })}`;
  const primaries = async () => (await core.get(`${path}/addresses`)).addresses.map((row) => row.isPrimary);
  await core.expectFailure(
    'PATCH',
    path,
    { addresses: [{ isPrimary: true }, { isPrimary: true }] },
    400,
    /^addresses\[1\]\.isPrimary/,
  );
  const added = await core.post(`${path}/addresses`, { type: 'billing', isPrimary: true });
  expect(await primaries()).toEqual([false, true]);
  await core.patch(path, { addresses: [{ id: added.id }, { isPrimary: true }, { type: 'primary' }] });
  expect(await primaries()).toEqual([false, true, false]);
  await Promise.all([1, 2, 3, 4].map(() => core.post(`${path}/addresses`, { isPrimary: true })));
  expect((await primaries()).filter(Boolean)).toHaveLength(1);
});

test('a nested profile merges, PUT replaces, and metadata is replaced whole', async () => {
  const path = `/companies/${await core.company({ metadata: { a: 1 } })}`;
  expect(await core.get(`${path}/profile`)).toBeNull();
  await core.patch(path, { profile: { industry: 'Music', phone: '1' } });
  const merged = await core.patch(path, { profile: { phone: '' }, metadata: { b: 2 } });
  expect([merged.profile.industry, merged.profile.phone, merged.company.metadata]).toEqual(['Music', null, { b: 2 }]);
  expect(await core.put(`${path}/profile`, { phone: '2' })).toMatchObject({ industry: null, phone: '2' });
});

test.each([
  ['addresses', 'addresses', { city: 'Oslo' }],
  ['social-links', 'socialLinks', { label: 'Other' }],
  ['documents', 'documents', { sizeBytes: 2 ** 40 }],
])('%s are added, read, changed and deleted one at a time', async (segment, field, change) => {
  const list = `/companies/${await core.company()}/${segment}`;
  const [sent] = FULL_COMPANY[field];
  const row = await core.post(list, sent);
  expect(await core.get(list)).toEqual({ [field]: [row] });
  expect(await core.patch(`${list}/${row.id}`, change)).toMatchObject({ ...sent, ...change });
  expect(await core.get(`${list}/${row.id}`)).toMatchObject(change);
  await core.expectFailure(
    'DELETE',
    `/companies/${await core.company()}/${segment}/${row.id}`,
    undefined,
    404,
    /not found/,
  );
  expect(await core.delete(`${list}/${row.id}`)).toEqual({ id: row.id, deleted: true });
  expect(await core.get(list)).toEqual({ [field]: [] });
});

test('business units are unique in their company, and deleting one deactivates it', async () => {
  const [companyId, otherId] = [await core.company(), await core.company()];
  const list = `/companies/${companyId}/business-units`;
  const fields = { name: 'Finance', code: 'FIN', slug: 'finance' };
  const unit = await core.post(list, fields);
  await core.post(`/companies/${otherId}/business-units`, fields);
  await core.expectFailure('POST', list, { ...fields, slug: 'x' }, 409, 'business unit code already exists');
  await core.expectFailure('POST', list, { ...fields, code: 'x' }, 409, 'business unit slug already exists');
  for (const [method, body] of [['GET'], ['PATCH', fields], ['DELETE']]) {
    await core.expectFailure(
      method,
      `/companies/${otherId}/business-units/${unit.id}`,
      body,
      404,
      'business unit not found',
    );
  }
  expect(await core.patch(`/business-units/${unit.id}`, { ...unit, name: 'Money' })).toMatchObject({
    companyId,
    name: 'Money',
  });
  expect(await core.delete(`${list}/${unit.id}`)).toMatchObject({ id: unit.id, isActive: false });
  expect((await core.get(list)).businessUnits).toMatchObject([{ code: 'FIN', isActive: false }]);
});

test('a status change is history, with no bump and no effect on what is owned', async () => {
  const id = await core.company({ status: 'active' });
  await core.basic(id);
  const before = await core.entitlements(id);
  await core.patch(`/companies/${id}`, { status: 'Suspended', reason: 'Review' }, { 'x-actor-id': 'staff-7' });
  await core.patch(`/companies/${id}`, { status: 'suspended' });
  expect(await core.entitlements(id)).toEqual(before);
  expect((await core.get(`/companies/${id}/subscription-summary`)).companyStatus).toBe('suspended');
  expect(await core.history(id)).toMatchObject([
    {
      changeType: 'company_status_changed',
      previousStatus: 'active',
      newStatus: 'suspended',
      changedBy: 'staff-7',
      caller: 'internal',
      reason: 'Review',
      entitlementVersion: 2,
    },
    { changeType: 'basic_activated', changedBy: 'internal' },
  ]);
});

test('the list pages newest first, filters, and searches for text as text', async () => {
  const tag = uniqueKey();
  for (const name of ['100% Öl', '100x', 'a_b\\'])
    await core.company({ displayName: `${tag} ${name}`, status: name === '100x' ? 'active' : 'draft' });
  const names = async (query) => {
    const { items } = await core.get(`/companies?${new URLSearchParams(query)}`);
    return items.map(({ company }) => company.displayName.slice(tag.length + 1));
  };
  expect(await names({ search: tag })).toEqual(['a_b\\', '100x', '100% Öl']);
  expect(await names({ search: tag, page: 2, limit: 2 })).toEqual(['100% Öl']);
  expect(await names({ search: tag, status: 'ACTIVE' })).toEqual(['100x']);
  expect(await names({ search: `${tag} 100%` })).toEqual(['100% Öl']);
  expect(await names({ search: '_B\\' })).toEqual(['a_b\\']);
  expect(await names({ search: '% öL' })).toEqual(['100% Öl']);
  expect(await core.get(`/companies?search=${tag}&page=x&limit=0`)).toMatchObject({ total: 3, page: 1, limit: 20 });
  expect(await core.get('/companies?limit=999&page=99999999999')).toMatchObject({ items: [], limit: 100 });
});
