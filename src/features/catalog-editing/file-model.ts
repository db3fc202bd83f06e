import { z } from 'zod';
import { clearable, distinctBy, input, list } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { compareText, mapValues, pick } from '../../platform/values/objects.ts';
import type { Catalog, Product } from '../catalog/model.ts';
import * as inputs from './model.ts';

const { entityType, entityKey, ...mappingFields } = inputs.createBillingProductInput.shape;

const billingProducts = list(input('FileBillingProductInput', "A payment provider's price or product.", mappingFields))
  .nullish()
  .describe('How payment providers sell it. The list is replaced whole.');

const ENTRIES = {
  modules: inputs.createModuleInput,
  resources: inputs.createResourceInput,
  packages: input('FilePackageInput', 'A package.', { ...inputs.createPackageInput.shape, billingProducts }),
  addons: input('FileAddonInput', 'An add-on.', { ...inputs.createAddonInput.shape, billingProducts }),
};

function entries<Entry extends z.ZodType<{ key: string }>>(
  entry: Entry,
): z.ZodOptional<z.ZodNullable<z.ZodArray<Entry>>> {
  return list(entry, LIMITS.catalogFileEntries)
    .superRefine(distinctBy('key', ({ key }: { key: string }) => key))
    .nullish()
    .describe('By key. An omitted field keeps its value.');
}

const catalogFile = input('CatalogFileInput', 'The catalog, or a part of it. A list that is omitted is left alone.', {
  modules: entries(ENTRIES.modules),
  resources: entries(ENTRIES.resources),
  packages: entries(ENTRIES.packages),
  addons: entries(ENTRIES.addons),
});

export const applyCatalogInput = input('ApplyCatalogInput', 'What the catalog is to be.', {
  catalog: catalogFile.describe('The entries.'),
  prune: z.boolean().nullish().describe('Deletes the entries that its lists leave out.'),
  ...inputs.reach,
  expectedStamp: clearable().describe("Fail with a conflict unless the catalog is still as at a preview's `stamp`."),
});

export type ApplyCatalogInput = z.output<typeof applyCatalogInput>;
export type FileProduct = z.output<typeof ENTRIES.packages>;

const KIND_OF_LIST = { modules: 'module', resources: 'resource', packages: 'package', addons: 'addon' } as const;

export function mappingsOf({ billingProducts }: Product): object[] {
  return billingProducts
    .map((mapping) => pick(mapping, ['provider', 'providerProductId', 'providerPriceId']))
    .sort((a, b) => compareText(JSON.stringify(a), JSON.stringify(b)));
}

/** The catalog in the shape that `applyCatalog` takes. */
export function fileOf(catalog: Catalog): Record<string, Record<string, unknown>[]> {
  return mapValues(KIND_OF_LIST, (kind, name) =>
    [...catalog[kind].values()].map((entry) => {
      const read = (field: string) =>
        field === 'billingProducts' && 'kind' in entry ? mappingsOf(entry) : Reflect.get(entry, field);
      // A package's `lifecycleStatus` says the same.
      const fields = Object.keys(ENTRIES[name].shape).filter((field) => kind !== 'package' || field !== 'isActive');
      return Object.fromEntries(fields.map((field) => [field, read(field)]));
    }),
  );
}
