import type { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { choice } from '../../platform/input/fields.ts';
import { allowsAddon, type Product } from '../catalog/model.ts';
import { countHoldingTogether } from '../ledger/companies-where.ts';
import type { Outcome } from './outcome.ts';

export const catalogWarningCode = choice('CatalogWarningCode', 'What may be unintended about a catalog change.', {
  incompatible_addon: 'Holders of the package have an add-on in force that `allowedAddons` would no longer allow.',
  no_modules: 'The package gives no modules.',
  public_internal_package: 'A migration or internal package is public.',
});

export interface CatalogWarning {
  code: z.output<typeof catalogWarningCode>;
  key: string;
  message: string;
}

/** Only the packages that an edit creates or changes are looked at, so that an old oddity is not reported with every edit. */
export async function warningsAbout(context: Context, { before, after, changes }: Outcome): Promise<CatalogWarning[]> {
  const edited = changes.flatMap(({ entityType, key }) => (entityType === 'package' && after.package.get(key)) || []);
  const warnings = edited.flatMap(odditiesOf);
  for (const product of edited) {
    const { key } = product;
    const old = before.package.get(key);
    const forbidden = [...before.addon.keys()].filter(
      (addon) => old && allowsAddon(old, addon) && !allowsAddon(product, addon),
    );
    for (const { addonKey, companies } of forbidden.length > 0
      ? await countHoldingTogether(context, key, forbidden)
      : []) {
      const who = companies === 1 ? `1 holder of package ${key} has` : `${companies} holders of package ${key} have`;
      warnings.push({
        code: 'incompatible_addon',
        key,
        message: `${who} add-on ${addonKey}, which allowedAddons would not allow`,
      });
    }
  }
  return warnings;
}

function odditiesOf({ key, moduleKeys, commercialType, visibility }: Product): CatalogWarning[] {
  const warnings: CatalogWarning[] = [];
  if (moduleKeys.length === 0) warnings.push({ code: 'no_modules', key, message: `package ${key} gives no modules` });
  if (visibility === 'public' && (commercialType === 'migration' || commercialType === 'internal')) {
    const message = `package ${key} is public, though its commercialType is ${commercialType}`;
    warnings.push({ code: 'public_internal_package', key, message });
  }
  return warnings;
}
