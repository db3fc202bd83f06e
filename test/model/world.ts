import { spell } from '../support/database.ts';
import { dayOf, msOf } from './reference/calendar.ts';
import { newCompany } from './reference/company.ts';

export const MODULES = ['m1', 'm2', 'm3', 'm4'];
export const PACKAGES = ['lite', 'max', 'pro'];
export const ADDONS = ['ai', 'vault'];

const RESOURCES = [
  { key: 'reports', type: 'quota', resetPeriod: 'monthly', stacking: 'additive' },
  { key: 'seats', type: 'limit', stacking: 'additive' },
];
const MONTHLY = { currency: 'USD', billingInterval: 'monthly', graceDays: 0 };
/** None repeats a product's default or regional price, so any of them may be its `prices`. */
export const PRICES = [
  { billingInterval: 'monthly', currency: 'EUR', priceMinor: 11 },
  { billingInterval: 'yearly', currency: 'EUR', priceMinor: 12 },
  { billingInterval: 'yearly', currency: 'USD', priceMinor: 13 },
  { billingInterval: 'quarterly', currency: 'EUR', priceMinor: 14 },
  { billingInterval: 'quarterly', currency: 'SGD', priceMinor: 15, region: 'SG' },
  { billingInterval: 'monthly', currency: 'USD', priceMinor: 16, region: 'SG' },
  { billingInterval: 'monthly', currency: 'EUR', priceMinor: 17, region: 'FR' },
];
const PRODUCTS = {
  // With no price of its own, it is sold with none outside its regions.
  lite: { ...MONTHLY, prices: PRICES.slice(4) },
  max: { ...MONTHLY, priceMinor: 499, trialDays: 10, billingInterval: 'quarterly', prices: PRICES.slice(0, 5) },
  pro: {
    ...MONTHLY,
    priceMinor: 199,
    trialDays: 5,
    graceDays: 5,
    regionPricing: [{ region: 'SG', currency: 'SGD', priceMinor: 250 }],
    prices: PRICES,
  },
  ai: { ...MONTHLY, priceMinor: 20, trialDays: 10, prices: PRICES.slice(2) },
  vault: { ...MONTHLY, priceMinor: 30, graceDays: 3 },
};
const KEYS = [...MODULES, ...PACKAGES, ...ADDONS, ...RESOURCES.map(({ key }) => key)];
const DAY_FIELDS = ['at', 'paidUntil', 'resumesAt', 'startsAt', 'endsAt'];

/** Speaks the reference's language to Core: days for instants, and short keys for this world's unique ones. */
function translatorOf(core, suffix) {
  function outward(name, value) {
    if (typeof value === 'number' && DAY_FIELDS.includes(name)) return spell(msOf(value));
    return KEYS.includes(value) ? value + suffix : value;
  }
  const inward = (_, value) =>
    /^\d{4}-.*Z$/.test(typeof value === 'string' ? value : '') ? dayOf(Date.parse(value)) : value;
  return async (method, path, body) => {
    const { status, text } = await core.send(method, path, body && JSON.stringify(body, outward));
    return { status, ...JSON.parse(text.replaceAll(suffix, ''), inward) };
  };
}

/** A catalog and two companies on day 0, in Core and in the reference. */
export async function createWorld(core) {
  const setClock = (day) => core.clock.set(spell(msOf(day)));
  await setClock(0);
  const suffix = `-w${crypto.randomUUID().slice(0, 8)}`;
  const send = translatorOf(core, suffix);
  const paths = {};
  async function create(kind, fields) {
    const { data, error } = await send('POST', `/catalog/${kind}s`, { name: kind, ...fields });
    if (error) throw new Error(error.message);
    paths[fields.key] = `/catalog/${kind}s/${data.id}`;
    return { ...fields, kind, isActive: true };
  }

  const world = {
    today: 0,
    modules: {},
    resources: {},
    products: {},
    companies: [newCompany(ADDONS), newCompany(ADDONS)],
  };
  for (const key of MODULES) world.modules[key] = await create('module', { key, type: 'addon' });
  for (const resource of RESOURCES) world.resources[resource.key] = await create('resource', resource);
  for (const [index, [key, fields]] of Object.entries(PRODUCTS).entries()) {
    const rules = RESOURCES.map((resource) => ({
      resourceKey: resource.key,
      value: index + 2,
      perUnit: index % 2 === 0,
    }));
    const modules = [MODULES[index % MODULES.length]];
    world.products[key] = await create(PACKAGES.includes(key) ? 'package' : 'addon', {
      key,
      ...fields,
      modules,
      rules,
    });
  }
  const companyIds = [await core.company(), await core.company()];
  return {
    world,
    send,
    setClock,
    paths,
    companyIds,
    past: [],
    metersUsage: core.metersUsage ?? true,
    unique: (key) => key + suffix,
  };
}
