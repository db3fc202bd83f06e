const byKey = (entries) => new Map(entries.map((entry) => [entry.key, { id: `id of ${entry.key}`, ...entry }]));

const PRODUCT = {
  isActive: true,
  lifecycleStatus: 'active',
  visibility: 'public',
  priceMinor: null,
  currency: null,
  billingInterval: null,
  trialDays: null,
  graceDays: 0,
  regionPricing: [],
  prices: [],
  isFallback: false,
  fallbackSince: null,
  moduleKeys: [],
  rules: [],
  billingProducts: [],
  requiresBasePackage: false,
  allowedAddons: null,
  upgradeTargets: null,
  downgradeTargets: null,
};

/** A catalog as the ledger's rules see it, with a module for each key that a product maps. */
export function catalogOf({ packages = [], addons = [], resources = [] }) {
  const productsOf = (kind, entries) => byKey(entries.map((entry) => ({ ...PRODUCT, kind, ...entry })));
  const moduleKeys = [...packages, ...addons].flatMap((product) => product.moduleKeys ?? []);
  return {
    stamp: 'stamp',
    module: byKey(moduleKeys.map((key) => ({ key, type: 'addon', isActive: true }))),
    package: productsOf('package', packages),
    addon: productsOf('addon', addons),
    resource: byKey(resources),
  };
}

export function withProduct(catalog, { kind, key }, fields) {
  return { ...catalog, [kind]: new Map(catalog[kind]).set(key, { ...catalog[kind].get(key), ...fields }) };
}

const DEFAULTS = { package: PRODUCT, addon: PRODUCT, module: { type: 'addon', isActive: true } };

/** Adds or replaces an entry of any kind. */
export function withEntry(catalog, kind, fields) {
  const entry = { id: `id of ${fields.key}`, ...DEFAULTS[kind], kind, ...fields };
  return { ...catalog, [kind]: new Map(catalog[kind]).set(entry.key, entry) };
}
