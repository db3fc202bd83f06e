import type { z } from 'zod';
import { builder } from '../../platform/graphql/builder.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { choice } from '../../platform/input/fields.ts';
import { AddonRef } from '../catalog/graphql.ts';
import { fromCatalog } from '../catalog/loaders.ts';
import { allowsAddon, type Catalog, type Product } from '../catalog/model.ts';
import { CompanyRef } from '../companies/graphql.ts';
import type { Ownership } from '../ledger/model/resolve.ts';
import { loadEntitlements } from '../ledger/read.ts';

const catalogRule = choice('CatalogRule', 'A rule of the catalog that a company can come to break.', {
  allowed_addons: "The add-on is not on the package's list.",
  requires_base_package: 'The add-on needs a package, and none is in force.',
});

interface Violation {
  rule: z.output<typeof catalogRule>;
  addon: Product;
}

/** The `breaksRule` filter finds the same companies in SQL. */
function violationsOf({ base, addons }: Ownership, catalog: Catalog): Violation[] {
  return addons.flatMap(({ key }): Violation[] => {
    const addon = catalog.addon.get(key);
    if (!addon) return [];
    if (base) return allowsAddon(catalog.package.get(base.key), key) ? [] : [{ rule: 'allowed_addons', addon }];
    return addon.requiresBasePackage ? [{ rule: 'requires_base_package', addon }] : [];
  });
}

const ViolationRef = builder.objectRef<Violation>('RuleViolation').implement({
  description: 'An add-on in force that the company could not be assigned today. The company keeps it.',
  fields: (t) => ({
    rule: t.expose('rule', { type: enumOf(catalogRule), description: 'The rule that it breaks.' }),
    addon: t.expose('addon', { type: AddonRef, description: 'The add-on.' }),
  }),
});

builder.objectField(CompanyRef, 'ruleViolations', (t) =>
  t.field({
    type: [ViolationRef],
    description: 'Where what it has in force no longer conforms to the catalog.',
    resolve: async ({ id }, _, context) => {
      const { owned } = await loadEntitlements(context, id);
      return fromCatalog(context, (catalog) => violationsOf(owned, catalog));
    },
  }),
);
