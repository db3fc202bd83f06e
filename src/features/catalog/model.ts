import type { z } from 'zod';
import { found, invalid } from '../../platform/errors.ts';
import { choice } from '../../platform/input/fields.ts';
import { groupBy, memoised } from '../../platform/values/objects.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { CatalogEntry, Revised } from './entry.ts';
import type { Resource, Rule } from './resources.ts';

export const moduleType = choice('ModuleType', 'Which products may give a module.', {
  base: 'Only packages.',
  addon: 'Add-ons and packages.',
});

export const billingInterval = choice('BillingInterval', 'How often a price is charged.', {
  monthly: 'Every month.',
  quarterly: 'Every three months.',
  yearly: 'Every year.',
  one_time: 'Once.',
});

export type BillingInterval = z.output<typeof billingInterval>;

/** How many months each interval that recurs is. */
export const MONTHS_IN: Partial<Record<BillingInterval, number>> = { monthly: 1, quarterly: 3, yearly: 12 };

export interface Module extends CatalogEntry {
  type: z.output<typeof moduleType>;
  isActive: boolean;
}

export interface RegionPrice {
  region: string;
  currency: string;
  priceMinor: number;
}

/** What one unit of a product costs. */
export interface Price {
  priceMinor: number;
  currency: string | null;
  billingInterval: BillingInterval | null;
}

/** An entry of a product's price list. */
export interface ListPrice extends Price {
  /** Null is for every region. */
  region: string | null;
}

export const productKind = choice('ProductKind', 'The two kinds of product.', {
  package: 'A base package.',
  addon: 'An add-on.',
});

export const lifecycleStatus = choice(
  'LifecycleStatus',
  'Where a package is in its life. Only an active one is newly assigned.',
  {
    draft: 'Not sold yet.',
    active: 'On sale.',
    inactive: 'Off sale for now. Holders keep it.',
    deprecated: 'Off sale for good. Holders keep it.',
    archived: 'Retired, and held by nobody.',
  },
);

export const commercialType = choice('CommercialType', 'What sort of offer a package is. It changes no rule.', {
  base: 'The usual starting bundle.',
  vertical: 'Aimed at one kind of business.',
  premium: 'A base tier with more modules.',
  internal: "For the platform's own use.",
  migration: 'For companies brought over from another system.',
});

export const visibility = choice(
  'PackageVisibility',
  'Whom a frontend should offer a package to. Core enforces it only on operations from `self_service`.',
  {
    public: 'Everyone.',
    admin_only: 'Staff.',
    migration_only: 'Migrations.',
    internal_only: 'Nobody outside the platform.',
  },
);

export type ProductKind = z.output<typeof productKind>;
export type LifecycleStatus = z.output<typeof lifecycleStatus>;

/** Says which product a payment provider's price, or its product, sells. */
export interface BillingProduct extends Revised {
  entityType: ProductKind;
  entityKey: string;
  provider: string;
  providerProductId: string | null;
  providerPriceId: string | null;
}

/** Something that a company can buy: a base package or an add-on. */
export interface Product extends CatalogEntry {
  kind: ProductKind;
  isActive: boolean;
  priceMinor: number | null;
  currency: string | null;
  billingInterval: BillingInterval | null;
  taxCode: string | null;
  taxInclusive: boolean | null;
  trialDays: number | null;
  graceDays: number;
  regionPricing: RegionPrice[];
  prices: ListPrice[];
  /** Sorted, and including inactive modules. */
  moduleKeys: string[];
  rules: Rule[];
  billingProducts: BillingProduct[];
  requiresBasePackage: boolean;
  // An add-on has the defaults of the rest. A null list allows everything.
  isFallback: boolean;
  /** When it was last marked. Null if it is not marked, or was marked by hand. */
  fallbackSince: Instant | null;
  lifecycleStatus: LifecycleStatus;
  commercialType: z.output<typeof commercialType>;
  visibility: z.output<typeof visibility>;
  allowedAddons: string[] | null;
  upgradeTargets: string[] | null;
  downgradeTargets: string[] | null;
}

/** The whole catalog at one moment. Each map is by key, in key order. It is never changed. */
export interface Catalog {
  stamp: Uuid;
  module: ReadonlyMap<string, Module>;
  package: ReadonlyMap<string, Product>;
  addon: ReadonlyMap<string, Product>;
  resource: ReadonlyMap<string, Resource>;
}

export function findById<Entry extends CatalogEntry>(entries: ReadonlyMap<string, Entry>, id: Uuid): Entry | undefined {
  return [...entries.values()].find((entry) => entry.id === id);
}

export function productByKey(catalog: Catalog, kind: ProductKind, key: string): Product {
  return found(catalog[kind].get(key), kind);
}

/** A module that may be newly mapped or granted. */
export function givableModule(catalog: Catalog, key: string): Module {
  const module = found(catalog.module.get(key), 'module', key);
  if (!module.isActive) throw invalid(`moduleKeys has the inactive module ${key}, which cannot be newly given`);
  return module;
}

export function allowsAddon(base: Product | undefined, addonKey: string): boolean {
  return base?.allowedAddons?.includes(addonKey) ?? true;
}

/** The package that companies get while they have no other. */
export function fallbackOf(catalog: Catalog): Product | undefined {
  return markedIn(catalog.package)[0];
}

const markedIn = memoised((packages: Catalog['package']) =>
  [...packages.values()].filter(({ isFallback }) => isFallback),
);

export function allProducts(catalog: Catalog): Product[] {
  return [...catalog.package.values(), ...catalog.addon.values()];
}

const byModule = memoised((products: ReadonlyMap<string, Product>) =>
  groupBy(
    [...products.values()].flatMap((product) => product.moduleKeys.map((key) => ({ key, product }))),
    ({ key }) => key,
  ),
);

/** The products that map a module, by key. */
export function productsMapping(catalog: Catalog, kind: ProductKind, { key }: Module): Product[] {
  return (
    byModule(catalog[kind])
      .get(key)
      ?.map(({ product }) => product) ?? []
  );
}

/** Where each kind of product keeps its rows. */
export const TABLES = {
  package: {
    products: 'packages',
    mappings: 'packageModules',
    rules: 'packageRules',
    productId: 'packageId',
  },
  addon: {
    products: 'addons',
    mappings: 'addonModules',
    rules: 'addonRules',
    productId: 'addonId',
  },
} as const;
