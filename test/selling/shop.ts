import { beforeAll, beforeEach } from 'vitest';
import { customer, useStories } from '../support/stories.ts';

export const rules = (amounts, more) =>
  Object.entries(amounts).map(([resourceKey, value]) => ({ resourceKey, value, ...more }));

/** The Core of `useStories`, with limits and quotas on `pro` and `max`, and a package `free` that each test finds unmarked. */
export function useShop(settings) {
  const core = useStories(settings);
  core.pathOf = async (key) =>
    `/catalog/packages/${(await core.query(`{ package(key: "${key}") { id } }`)).package.id}`;
  core.edit = async (key, fields) => core.patch(await core.pathOf(key), fields);
  beforeAll(async () => {
    await core.create('resource', { key: 'seats', type: 'limit' });
    await core.create('resource', { key: 'storage', type: 'limit', stacking: 'replace' });
    await core.create('resource', { key: 'reports', type: 'quota', resetPeriod: 'monthly' });
    await core.create('package', {
      key: 'free',
      moduleKeys: ['basic', 'venue'],
      rules: rules({ seats: 2, reports: 5, storage: 1 }),
    });
    await core.edit('pro', { rules: rules({ seats: 10, reports: 100, storage: 50 }) });
    await core.edit('max', { rules: rules({ seats: 30, reports: 500 }) });
  });
  beforeEach(() => core.edit('free', { isFallback: false }));
  return core;
}

export async function shopper(core, fields) {
  const acme = await customer(core, fields);
  const allowances = async () => (await core.get(`${acme.path}/allowances`)).allowances;
  return Object.assign(acme, {
    modules: async () => (await acme.entitlements()).enabledModules,
    allowance: async (wanted) => (await allowances()).find(({ resourceKey }) => resourceKey === wanted),
    limits: async () => Object.fromEntries((await allowances()).map(({ resourceKey, limit }) => [resourceKey, limit])),
    use: (resourceKey, quantity, idempotencyKey) =>
      core.post(`${acme.path}/usage`, { resourceKey, quantity, idempotencyKey }),
    grant: (body) => core.post(`${acme.path}/grants`, { reason: 'other', ...body }),
    block: (body) => core.post(`${acme.path}/blocks`, { reason: 'Chargeback', ...body }),
    changeTypes: async () => (await core.history(acme.id)).map(({ changeType }) => changeType).reverse(),
    isListedBy: async (filter) => (await core.get(`/companies?search=${acme.id}&${filter}`)).total === 1,
  });
}

export async function reasonOf(response) {
  const { status, error } = await response;
  return `${status} ${error?.reason}`;
}
