import { found } from '../../../platform/errors.ts';
import { mapValues } from '../../../platform/values/objects.ts';
import type { ListRoute } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { deleted, type Route, route } from '../route.ts';

export function keysOf(entries: { key: string }[]): string[] {
  return entries.map(({ key }) => key);
}

function product(entry: op.PackageFieldsFragment | op.AddonFieldsFragment): object {
  const modules = keysOf(entry.modules);
  if (!('allowedAddons' in entry)) return { ...entry, modules };
  const { allowedAddons, upgradeTargets, downgradeTargets } = entry;
  const lists = { allowedAddons, upgradeTargets, downgradeTargets };
  return { ...entry, modules, ...mapValues(lists, (list) => list && keysOf(list)) };
}

export function writtenProduct({ entry }: { entry: op.PackageFieldsFragment | op.AddonFieldsFragment }): object {
  return product(entry);
}

export function catalogRoutes(list: ListRoute): Route[] {
  return [
    list('/modules', {
      name: 'modules',
      summary: 'List modules',
      whole: [op.ListModulesDocument, ({ entries }) => entries],
      paged: [op.PageOfModulesDocument, ({ page }) => page],
      item: (module) => module,
    }),
    route('POST', '/modules', op.CreateModuleDocument, {
      summary: 'Create a module',
      status: 201,
      data: ({ entry }) => entry,
    }),
    route('GET', '/modules/{moduleId}', op.GetModuleDocument, {
      summary: 'Read a module',
      data: ({ entry }) => found(entry, 'module'),
    }),
    route('PATCH', '/modules/{moduleId}', op.UpdateModuleDocument, {
      summary: 'Change a module',
      data: ({ entry }) => entry,
    }),
    route('DELETE', '/modules/{moduleId}', op.DeleteModuleDocument, { summary: 'Delete a module', data: deleted }),

    list('/packages', {
      name: 'packages',
      summary: 'List packages',
      whole: [op.ListPackagesDocument, ({ entries }) => entries],
      paged: [op.PageOfPackagesDocument, ({ page }) => page],
      item: product,
    }),
    route('POST', '/packages', op.CreatePackageDocument, {
      summary: 'Create a package',
      status: 201,
      data: writtenProduct,
    }),
    route('GET', '/packages/{packageId}', op.GetPackageDocument, {
      summary: 'Read a package',
      data: ({ entry }) => product(found(entry, 'package')),
    }),
    route('PATCH', '/packages/{packageId}', op.UpdatePackageDocument, {
      summary: 'Change a package',
      data: writtenProduct,
    }),
    route('DELETE', '/packages/{packageId}', op.DeletePackageDocument, { summary: 'Delete a package', data: deleted }),
    route('PUT', '/packages/{packageId}/modules', op.SetPackageModulesDocument, {
      summary: 'Replace the modules of a package',
      data: writtenProduct,
    }),

    list('/addons', {
      name: 'addons',
      summary: 'List add-ons',
      whole: [op.ListAddonsDocument, ({ entries }) => entries],
      paged: [op.PageOfAddonsDocument, ({ page }) => page],
      item: product,
    }),
    route('POST', '/addons', op.CreateAddonDocument, {
      summary: 'Create an add-on',
      status: 201,
      data: writtenProduct,
    }),
    route('GET', '/addons/{addonId}', op.GetAddonDocument, {
      summary: 'Read an add-on',
      data: ({ entry }) => product(found(entry, 'addon')),
    }),
    route('PATCH', '/addons/{addonId}', op.UpdateAddonDocument, { summary: 'Change an add-on', data: writtenProduct }),
    route('DELETE', '/addons/{addonId}', op.DeleteAddonDocument, { summary: 'Delete an add-on', data: deleted }),
    route('PUT', '/addons/{addonId}/modules', op.SetAddonModulesDocument, {
      summary: 'Replace the modules of an add-on',
      data: writtenProduct,
    }),
  ];
}
