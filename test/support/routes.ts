import { FULL_COMPANY } from './operations.ts';

const GRANT = { reason: 'other', moduleKeys: ['ai'], rules: [{ resourceKey: 'seats', value: 5, perUnit: false }] };

const BLOCK = { reason: 'Chargeback', moduleKeys: ['ai'], endsAt: '2999-01-01' };

const USAGE = { resourceKey: 'seats', quantity: 1, idempotencyKey: 'to-refund' };
const mapping = () => ({ entityType: 'addon', entityKey: 'ai', providerPriceId: crypto.randomUUID() });
const SALE = { packageKey: 'basic', at: 'now', paidUntil: '2999-01-01', quantity: 2 };

/** Every route that the OpenAPI document lists. */
export function routesOf(openApi) {
  return Object.entries(openApi.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
}

export function fillPath(path, idOf) {
  return path.replace(/\{(\w+)\}/g, (_, name) => idOf(name));
}

const COMPANY_ROWS = ['companyId', 'grantId', 'blockId', 'addressId', 'socialLinkId', 'documentId', 'businessUnitId'];
const CATALOG_KINDS = { resourceId: 'resource', moduleId: 'module', packageId: 'package', addonId: 'addon' };
const DELIVERIES = ['queuedDeliveryId', 'failedDeliveryId'];
export const ROW_NAMES = [...COMPANY_ROWS, ...Object.keys(CATALOG_KINDS), 'billingProductId', ...DELIVERIES];

/** The path parameters of a route. */
export function rowNamesOf({ path }) {
  return ROW_NAMES.filter((name) => path.includes(`{${name}}`));
}

/** One new row for each path parameter. In a loop, name those needed: each catalog entry slows every later edit. */
export async function createRows(core, route, names = ROW_NAMES) {
  const isWanted = (name) => names.includes(name);
  await core.send('POST', '/catalog/resources', { key: 'seats', name: 'Seats', type: 'limit' });
  const rows = COMPANY_ROWS.some(isWanted) ? await createCompanyRows(core) : {};
  for (const [name, kind] of Object.entries(CATALOG_KINDS).filter(([name]) => isWanted(name))) {
    const { id, key } = await core.create(kind, kind === 'resource' ? { type: 'limit' } : {});
    if (kind === 'addon' && route?.path.endsWith('{companyId}/addons/{addonId}')) await core.addon(rows.companyId, key);
    rows[name] = id;
  }
  if (isWanted('billingProductId'))
    rows.billingProductId = (await core.post('/catalog/billing-products', mapping())).id;
  if (DELIVERIES.some(isWanted)) Object.assign(rows, await createDeliveries(core));
  if (rows.companyId && route?.path.endsWith('/erase')) rows.companyId = await core.company({ status: 'archived' });
  if (rows.companyId && /subscription\/(?!start)/.test(route?.path))
    await core.basic(rows.companyId, { endsAt: '2990-01-01' });
  if (rows.companyId && route?.path.endsWith('/refunds')) await core.post(`/companies/${rows.companyId}/usage`, USAGE);
  return rows;
}

async function createDeliveries(core) {
  await core.company();
  const [queued] = (await core.get('/deliveries/queued?limit=1')).items;
  const [failed] = await core.sql(
    `insert into failed_deliveries (task, destination, payload, attempts, last_error)
     select task_identifier, $1, $2, 14, 'refused' from platform_core_queue.jobs where task_identifier ~ '^webhook:' limit 1
     returning id`,
    [queued.destination, { eventId: queued.eventId, event: { type: queued.eventType, data: queued.data } }],
  );
  return { queuedDeliveryId: queued.id, failedDeliveryId: failed.id };
}

async function createCompanyRows(core) {
  const bundle = await core.post('/companies', { ...FULL_COMPANY, stripeCustomerId: `cus_${crypto.randomUUID()}` });
  const companyId = bundle.company.id;
  return {
    companyId,
    grantId: (await core.post(`/companies/${companyId}/grants`, GRANT)).id,
    blockId: (await core.post(`/companies/${companyId}/blocks`, BLOCK)).id,
    addressId: bundle.addresses[0].id,
    socialLinkId: bundle.socialLinks[0].id,
    documentId: bundle.documents[0].id,
    businessUnitId: (await core.post(`/companies/${companyId}/business-units`, { name: 'Unit' })).id,
  };
}

/** A body that the route accepts. */
export function validBody({ method, requestBody }) {
  if (method === 'GET' || !requestBody) return undefined;
  const key = `key-${crypto.randomUUID()}`;
  const named = { name: 'Name' };
  const bodies = {
    CreateModuleInput: { key, ...named, type: 'addon' },
    CreatePackageInput: { key, ...named, moduleKeys: ['basic'] },
    CreateAddonInput: { key, ...named, moduleKeys: ['ai'] },
    CreateResourceInput: { key, ...named, type: 'quota', resetPeriod: 'daily' },
    ProductRulesInput: { rules: GRANT.rules },
    CreateBillingProductInput: mapping(),
    UpdateBillingProductInput: mapping(),
    GrantInput: GRANT,
    BlockInput: BLOCK,
    MoveHoldersInput: { toPackageKey: 'basic', reprice: false },
    UsageInput: { resourceKey: 'seats', quantity: 1, idempotencyKey: key },
    ModuleMappingInput: { moduleKeys: ['ai'] },
    CreateCompanyInput: FULL_COMPANY,
    UpdateCompanyInput: FULL_COMPANY,
    CompanyProfileInput: FULL_COMPANY.profile,
    AddressInput: FULL_COMPANY.addresses[0],
    SocialLinkInput: FULL_COMPANY.socialLinks[0],
    DocumentInput: FULL_COMPANY.documents[0],
    SubscriptionInput: { status: 'active' },
    StartSubscriptionInput: SALE,
    ChangeSubscriptionInput: SALE,
    RenewSubscriptionInput: { paidUntil: '2999-01-01' },
    CancelSubscriptionInput: { at: 'period_end' },
    PauseSubscriptionInput: { resumesAt: '2980-01-01' },
    ResumeSubscriptionInput: {},
    WithdrawSubscriptionInput: {},
    UsageRefundInput: { idempotencyKey: USAGE.idempotencyKey },
    ImportCompaniesInput: { rows: [{ oldId: key, displayName: 'Acme', package: { key: 'basic' } }] },
    ApplyCatalogInput: { catalog: { modules: [{ key, ...named, type: 'addon' }] } },
    CompanyAddonInput: { addonKey: 'ai', status: 'active' },
  };
  const type = requestBody.content['application/json'].schema.$ref?.split('/').at(-1);
  return type ? (bodies[type] ?? named) : {};
}
