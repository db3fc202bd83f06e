import { FULL_COMPANY } from './operations.ts';

const GRANT = { reason: 'other', moduleKeys: ['ai'], rules: [{ resourceKey: 'seats', value: 5, perUnit: false }] };

/** Every route that the OpenAPI document lists. */
export function routesOf(openApi) {
  return Object.entries(openApi.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
}

export function fillPath(path, idOf) {
  return path.replace(/\{(\w+)\}/g, (_, name) => idOf(name));
}

/** One new row for each path parameter. */
export async function createRows(core, route) {
  const bundle = await core.post('/companies', FULL_COMPANY);
  const companyId = bundle.company.id;
  const addon = await core.create('addon');
  if (route?.path.endsWith('{companyId}/addons/{addonId}')) await core.addon(companyId, addon.key);
  await core.send('POST', '/catalog/resources', { key: 'seats', name: 'Seats', type: 'limit' });
  return {
    companyId,
    resourceId: (await core.create('resource', { type: 'limit' })).id,
    grantId: (await core.post(`/companies/${companyId}/grants`, GRANT)).id,
    addressId: bundle.addresses[0].id,
    socialLinkId: bundle.socialLinks[0].id,
    documentId: bundle.documents[0].id,
    businessUnitId: (await core.post(`/companies/${companyId}/business-units`, { name: 'Unit' })).id,
    moduleId: (await core.create('module')).id,
    packageId: (await core.create('package')).id,
    addonId: addon.id,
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
    GrantInput: GRANT,
    UsageInput: { resourceKey: 'seats', quantity: 1, idempotencyKey: key },
    ModuleMappingInput: { moduleKeys: ['ai'] },
    CreateCompanyInput: FULL_COMPANY,
    UpdateCompanyInput: FULL_COMPANY,
    CompanyProfileInput: FULL_COMPANY.profile,
    AddressInput: FULL_COMPANY.addresses[0],
    SocialLinkInput: FULL_COMPANY.socialLinks[0],
    DocumentInput: FULL_COMPANY.documents[0],
    SubscriptionInput: { status: 'active' },
    CompanyAddonInput: { addonKey: 'ai', status: 'active' },
  };
  const type = requestBody.content['application/json'].schema.$ref?.split('/').at(-1);
  return type ? (bodies[type] ?? named) : {};
}
