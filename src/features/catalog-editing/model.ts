import { z } from 'zod';
import {
  amount,
  choice,
  clearable,
  currencyCode,
  distinctBy,
  input,
  integer,
  keyReference,
  list,
  longText,
  newKey,
  text,
} from '../../platform/input/fields.ts';
import {
  billingInterval,
  commercialType,
  lifecycleStatus,
  moduleType,
  productKind,
  visibility,
} from '../catalog/model.ts';
import { priceFields, regionName } from '../catalog/prices.ts';
import { resetPeriod, resourceType, rulesInput, stacking } from '../catalog/resources.ts';

const newEntry = {
  key: newKey.describe('A lowercase slug with - or _. It never changes.'),
  name: text().describe('The name to show.'),
  description: clearable(longText).describe('What it is for.'),
};

const guard = {
  expectedRevision: integer(1).nullish().describe('Fail with a conflict unless this is still its `revision`.'),
};

const entryPatch = {
  ...guard,
  key: keyReference.optional().describe('It may be repeated, but not changed.'),
  name: newEntry.name.optional(),
  description: newEntry.description,
};

function patchInput<Shape extends z.ZodRawShape>(name: string, shape: Shape): z.ZodObject<Shape> {
  return input(name, 'An omitted field keeps its value, and null clears it.', shape).refine(
    (patch) => Object.keys(patch).some((field) => !(field in guard)),
    'at least one field is required',
  );
}

const moduleIsActive = z
  .boolean()
  .optional()
  .describe('An inactive module is enabled for nobody. A new one is active.');
const type = moduleType.describe('Which products may give it.');

export const createModuleInput = input('CreateModuleInput', 'A new module.', {
  ...newEntry,
  type,
  isActive: moduleIsActive,
});
export const updateModuleInput = patchInput('UpdateModuleInput', {
  ...entryPatch,
  type: type.optional(),
  isActive: moduleIsActive,
});

const regionPrice = input('RegionPriceInput', 'The price of a product in one region.', {
  region: regionName.describe('The region, usually a country code.'),
  currency: currencyCode.describe('A three-letter currency code.'),
  priceMinor: amount.describe('A decimal amount, such as 129.00.'),
});

const listPrice = input('ListPriceInput', 'A price at which a product is sold.', {
  ...priceFields,
  region: clearable(regionName).describe('The region that it is for. Without one, it is for every region.'),
});

const moduleKeys = list(keyReference).describe('The modules that it gives. The list replaces the mapping.');

const rules = rulesInput
  .superRefine((sent, context) => {
    for (const field of ['oneTime', 'override'] as const) {
      const index = sent.findIndex((rule) => rule[field]);
      if (index >= 0) context.addIssue({ code: 'custom', path: [index, field], message: 'is only for a grant' });
    }
  })
  .describe('The limits and quotas that it gives. The list replaces its rules.');

export const applyTo = choice('ApplyTo', 'Who gets a changed mapping.', {
  all: 'Every holder, those left on an earlier mapping included.',
  new_assignments: 'Only companies that are assigned the product from now on.',
});

export const reach = { applyTo: applyTo.nullish().describe('Who gets a changed mapping. The default is all.') };

const packageFields = {
  isFallback: z
    .boolean()
    .optional()
    .describe(
      'Give its modules and rules to every company that has no package in force. At most one package is marked.',
    ),
  lifecycleStatus: lifecycleStatus.optional().describe('If `isActive` is sent too, the one that changes wins.'),
  commercialType: commercialType.optional().describe('What sort of offer it is. The default is base.'),
  visibility: visibility.optional().describe('Whom to offer it to. The default is public.'),
  allowedAddons: list(keyReference)
    .nullish()
    .describe('The keys of the add-ons that may be held with it. Null allows all.'),
  upgradeTargets: list(keyReference)
    .nullish()
    .describe('The keys of higher packages. With both lists null, any move is allowed.'),
  downgradeTargets: list(keyReference).nullish().describe('The keys of lower packages.'),
};

const productFields = {
  isActive: z.boolean().optional().describe('Whether it can be newly assigned. A new one can.'),
  priceMinor: amount.nullish().describe('The price as a decimal amount, such as 199.00. It needs a currency.'),
  currency: clearable(currencyCode).describe('The three-letter currency of the price.'),
  billingInterval: billingInterval.nullish().describe('How often the price is charged.'),
  taxCode: clearable().describe('Its tax classification.'),
  taxInclusive: z.boolean().nullish().describe('Whether the price includes tax.'),
  trialDays: integer(0, 3650).nullish().describe('The length of a trial that names no end.'),
  graceDays: integer(0, 3650)
    .nullish()
    .describe(
      'How long a term stays in force unpaid. The default is 0. Terms keep what they were sold or renewed with.',
    ),
  regionPricing: list(regionPrice)
    .superRefine(distinctBy('region', ({ region, currency }: z.output<typeof regionPrice>) => `${region} ${currency}`))
    .nullish()
    .describe('Prices that differ by region. The list is replaced whole.'),
  prices: list(listPrice)
    .nullish()
    .describe('Prices beside its own and those of `regionPricing`. The list is replaced whole.'),
  moduleKeys: moduleKeys.nullish(),
  rules: rules.nullish(),
  requiresBasePackage: z
    .boolean()
    .optional()
    .describe('An add-on cannot be assigned without a package. A package can be reached only by a move.'),
};

export const createPackageInput = input('CreatePackageInput', 'A new package.', {
  ...newEntry,
  ...productFields,
  ...packageFields,
});
export const createAddonInput = input('CreateAddonInput', 'A new add-on.', { ...newEntry, ...productFields });
export const updatePackageInput = patchInput('UpdatePackageInput', {
  ...entryPatch,
  ...productFields,
  ...packageFields,
  ...reach,
});
export const updateAddonInput = patchInput('UpdateAddonInput', { ...entryPatch, ...productFields, ...reach });
export const mappingInput = input('ModuleMappingInput', 'The modules of a product.', {
  moduleKeys,
  ...reach,
  ...guard,
});

export const productRulesInput = input('ProductRulesInput', 'The limits and quotas of a product.', {
  rules,
  ...reach,
  ...guard,
});

const resourceFields = {
  unit: clearable().describe('What one of it is called, such as `seat`.'),
  type: resourceType.describe('How its use is counted. It is fixed once there is usage.'),
  stacking: stacking.optional().describe('How several rules for it combine. The default is additive.'),
  resetPeriod: resetPeriod
    .nullish()
    .describe('Required for a quota, and only for one. It is fixed once there is usage.'),
};

export const createResourceInput = input('CreateResourceInput', 'A new resource.', { ...newEntry, ...resourceFields });
export const updateResourceInput = patchInput('UpdateResourceInput', {
  ...entryPatch,
  ...resourceFields,
  type: resourceFields.type.optional(),
});

export type CreateResourceInput = z.output<typeof createResourceInput>;
export type ResourcePatch = z.output<typeof updateResourceInput>;
export type ApplyTo = z.output<typeof applyTo>;
export type CreateModuleInput = z.output<typeof createModuleInput>;
export type ModulePatch = z.output<typeof updateModuleInput>;
export type CreateProductInput = z.output<typeof createPackageInput>;
export type ProductPatch = z.output<typeof updatePackageInput>;

const billingProduct = {
  entityType: productKind.describe('Which kind of product it sells.'),
  entityKey: keyReference.describe('The key of the package or add-on.'),
  provider: keyReference
    .refine((name) => name === 'stripe', 'must be stripe')
    .optional()
    .describe('`stripe`, which is the default.'),
  providerProductId: clearable(text().regex(/^(?!price_)/, 'is a price; send it as providerPriceId')).describe(
    "The provider's product. Without a price, all its prices are meant.",
  ),
  providerPriceId: clearable(text().regex(/^(?!prod_)/, 'is a product; send it as providerProductId')).describe(
    "The provider's price, which beats a mapping of its product.",
  ),
};

export const createBillingProductInput = input('CreateBillingProductInput', 'A new billing product.', billingProduct);
export const updateBillingProductInput = patchInput('UpdateBillingProductInput', {
  ...billingProduct,
  ...guard,
  entityType: billingProduct.entityType.optional(),
  entityKey: billingProduct.entityKey.optional(),
});

export type CreateBillingProductInput = z.output<typeof createBillingProductInput>;
export type BillingProductPatch = z.output<typeof updateBillingProductInput>;
